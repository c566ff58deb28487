"""Results in the form that the page draws."""

from dataclasses import asdict
from itertools import accumulate
from typing import Any

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.feedback.catalogue import example, translated
from learnerfix_nn.japanese.words import analyse
from learnerfix_nn.reports.changes import WORTH_SHOWING, worth_showing
from learnerfix_nn.tasks.proofread.cases import CaseEdit, Proofreading
from learnerfix_nn.tasks.slash.slashing import Slashing
from learnerfix_nn.text.edits import Correction, Edit

_CONTEXT = 20  # Characters on each side, by which Japanese is cut into words.
_NO_NOTE = dict.fromkeys(("note", "note_id", "note_ja", "example"), "")


def suggestions(result: Correction) -> list[dict[str, Any]]:
    """Give each place's choices, the likeliest first. An unsure one is never applied unless it is chosen."""
    unsure = result.undecided if isinstance(result, Proofreading) else []
    edits = sorted([*result.edits, *unsure], key=lambda edit: (edit.start, edit.end))
    return [{"choices": _choices(edit, result.text), "isUnsure": edit in unsure} for edit in edits]


def slashes(result: Slashing) -> list[tuple[int, str]]:
    """Give the offset at which each group ends, with its mark. A sentence ends in two slashes."""
    marks = {}
    for start in result.breaks:
        while start and result.text[start - 1].isspace():
            start -= 1
        marks[start] = "/"
    marks.update((sentence[-1].end, "//") for sentence in split_sentences(result.text))
    return sorted(marks.items())


def _choices(edit: Edit, text: str) -> list[dict[str, Any]]:
    if isinstance(edit, CaseEdit):
        others = [other for other in edit.candidates if other.confidence >= WORTH_SHOWING]
        return [_fields(choice) | _rest_of_words(choice, text) for choice in (edit, *others)]
    return [_fields(edit), *(_fields(edit) | asdict(other) | _NO_NOTE for other in worth_showing(edit))]


def _fields(edit: Edit) -> dict[str, Any]:
    names = ("start", "end", "original", "replacement", "confidence", "note", "note_id", "category")
    fields = {name: getattr(edit, name) for name in names}
    if not edit.note_id:
        return fields
    return fields | {
        "note": translated(edit, "en").note,
        "note_ja": translated(edit, "ja").note,
        "example": example(edit),
    }


def _rest_of_words(edit: Edit, text: str) -> dict[str, str]:
    """What makes whole words of both sides of an edit: 送り → 送信し, and not り → 信し."""
    before, after = text[max(0, edit.start - _CONTEXT) : edit.start], text[edit.end : edit.end + _CONTEXT]
    lead = trail = 0
    for middle in (edit.original, edit.replacement):
        bounds = list(accumulate((len(word.text) for word in analyse(before + middle + after).words), initial=0))
        start, end = len(before), len(before + middle)
        lead = max(lead, min(start - bound for bound in bounds if bound <= start))
        trail = max(trail, min(bound - end for bound in bounds if bound >= end))
    return {"lead": before[len(before) - lead :], "trail": after[:trail]}
