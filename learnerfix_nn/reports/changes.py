"""An edit in words, the same in every report."""

import re

from learnerfix_nn.feedback.catalogue import category_titles
from learnerfix_nn.feedback.choosing import is_hint
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.reports.wording import say
from learnerfix_nn.text.edits import Edit, RunnerUp
from learnerfix_nn.text.language import could_be

WORTH_SHOWING = 0.02

_CONTEXT = 160
_SENTENCE_BREAK = re.compile(r"""[.!?]["'”’)]*\s+|[。！？]|\n\s*\n""")


def describe(edit: Edit) -> str:
    """Say in a few words what an edit does."""
    notes = edit.note_language
    old, new = quoted(edit.original, notes), quoted(edit.replacement, notes)
    if is_hint(edit):
        return old if edit.original else say(notes, "Here")
    if not edit.original or (edit.original.isspace() and edit.replacement.strip()):
        return say(notes, "Add {words}", words=new)
    if not edit.replacement or (edit.replacement.isspace() and edit.original.strip()):
        return say(notes, "Remove {words}", words=old)
    return f"{old} → {new}"


def quoted(text: str, notes: str) -> str:
    """Put words in quotation marks, or name the white space that they are."""
    if text.strip():
        return say(notes, "“{words}”", words=" ".join(text.split()))
    return say(notes, "nothing" if not text else "a space" if len(text) == 1 else "spaces")


def certainty(edit: Edit) -> str:
    """Say how sure an edit is."""
    return say(edit.note_language, "{share} sure", share=f"{edit.confidence:.0%}")


def category_title(edit: Edit) -> str:
    """Name an edit's category for a learner. Japanese has none, and gets ""."""
    return category_titles(edit.note_language).get(edit.category, edit.category)


def explain(edit: Edit) -> str:
    """The note, under its category."""
    return ": ".join(part for part in (category_title(edit), edit.note) if part)


def in_full(edit: Edit) -> str:
    """Describe an edit with its note, for where it is not shown in its sentence."""
    return " ".join(say(edit.note_language, "{change}. {note}", change=describe(edit), note=explain(edit)).split())


def worth_showing(edit: Edit) -> list[RunnerUp]:
    """Keep the runners-up that are likely enough to offer."""
    return [other for other in edit.runners_up if other.confidence >= WORTH_SHOWING]


def why_unchecked(essay: Essay, language: str, notes: str = "en") -> str:
    """Say why a text was not checked, since "no corrections" would be false praise. Empty if it was."""
    if not essay.text.strip():
        return say(notes, "it is empty")
    return "" if could_be(language, essay.text) else say(notes, f"it does not look like {language}")


def sentence_around(text: str, edit: Edit) -> tuple[str, str]:
    """Give the rest of an edit's sentence, before it and after it."""
    before = _SENTENCE_BREAK.split(text[max(0, edit.start - _CONTEXT) : edit.start])[-1]
    after = text[edit.end : edit.end + _CONTEXT]
    stop = _SENTENCE_BREAK.search(after)
    return before.lstrip(), after[: stop.end() if stop else None].rstrip()
