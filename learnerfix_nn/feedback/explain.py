"""Giving each edit its category and its one note."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.feedback.catalogue import Note, note, noted
from learnerfix_nn.feedback.changes import Change
from learnerfix_nn.feedback.comparing import compared
from learnerfix_nn.feedback.joining import joined
from learnerfix_nn.feedback.reasons import (
    marks,
    modifiers,
    nouns,
    prepositions,
    pronouns,
    spelling,
    tenses,
    verbs,
    words,
)
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction, Edit

# The first that applies is given, so the more particular come first.
_REASONS = [
    reason
    for chapter in (marks, words, modifiers, verbs, tenses, nouns, pronouns, prepositions)
    for reason in chapter.REASONS
]
_OF_SPELLING = ("SPELL", "ORTH", "CONTR", "NOUN:INFL", "VERB:INFL")


def explained(readings: Sequence[Reading], results: Sequence[Correction], analyzer: Analyzer) -> list[Correction]:
    """Join the edits that are one correction, and give each its category and note."""
    return [
        result.with_edits([_explained(*both) for both in joined(result.text, changes)])
        for result, changes in zip(results, compared(readings, results, analyzer), strict=True)
    ]


def _explained(edit: Edit, change: Change) -> Edit:
    """Spelling and tense know their own categories, and the parser's tags for a misspelt word are guesses."""
    is_spelling = edit.kind == "spell" and bool(edit.note_id)
    if is_spelling and (edit.note_id == "variety" or not all(english().knows(word.lower) for word in change.old)):
        return edit
    reason = next(_reasons(change), None)
    if is_spelling and not reason:
        return edit
    category = edit.category if edit.category and "tense" in edit.kind else category_of(edit, change)
    return noted(replace(edit, category=category), reason or _plain_note(edit, change, category))


def category_of(edit: Edit, change: Change) -> str:
    """Name an edit's category. One of several kinds takes that of its first part."""
    if edit.original.split() == edit.replacement.split():
        return "ORTH"
    if change.category != "OTHER":
        return change.category
    parts = [part.category for part in change.parts()]
    return parts[0] if len(parts) > 1 and "OTHER" not in parts else "OTHER"


def _reasons(change: Change) -> Iterator[Note]:
    for part in [change] if change.category == "WO" else [change, *change.parts()]:  # A move's parts are no errors.
        yield from filter(None, (reason(part) for reason in _REASONS))


def _plain_note(edit: Edit, change: Change, category: str) -> Note:
    """Say only what to do."""
    if not (edit.original + edit.replacement).strip():
        return note("spacing")
    if (
        category in _OF_SPELLING
        and change.old
        and change.new
        and spelling.is_respelling(edit.original, edit.replacement)
    ):
        return spelling.feedback(edit.original.strip(), edit.replacement.strip())[1]
    if category == "NOUN:NUM" and change.added:
        return note("number", number="plural" if change.added.tag in ("NNS", "NNPS") else "singular")
    if category == "WO":
        return note("reorder")
    plain = "remove" if not edit.replacement.strip() else "replace" if edit.original.strip() else "add"
    return tenses.named(change) or marks.named(change) or note(plain)
