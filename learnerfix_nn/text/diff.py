"""Relating a text to its corrected version."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from rapidfuzz.distance import Indel

from learnerfix_nn.text.edits import Correction, Edit, splice
from learnerfix_nn.text.token_edits import align

TYPED = "typed"  # The kind of an edit that a person made.

_WORD = re.compile(r"\w+(?:['’]\w+)*|\S")
_PIECE = re.compile(rf"{_WORD.pattern}|\s+")


def diff(before: str, after: str) -> list[Edit]:
    """Find whole-word edits that turn `before` into exactly `after`."""
    pieces = _PIECE.findall(before)
    offsets = [0, *accumulate(map(len, pieces))]
    return [
        Edit(offsets[start], offsets[end], "".join(pieces[start:end]), "".join(words))
        for start, end, words in align(pieces, _PIECE.findall(after), is_junk=str.isspace)
    ]


def carried_back(correction: Correction, earlier: str) -> list[Edit]:
    """Give a correction as edits of an earlier version of its text, together with what has been typed since."""
    typing = OffsetMap(diff(correction.text, earlier))
    edits: list[Edit] = []
    retyped: list[Edit] = []  # Edits of what was typed, which become a part of it.
    done = done_earlier = 0

    def add_typing(end: int, end_earlier: int) -> None:
        typed = splice(correction.text[done:end], (edit.shifted(-done) for edit in retyped))
        changes = diff(earlier[done_earlier:end_earlier], typed)
        edits.extend(replace(change.shifted(done_earlier), kind=TYPED) for change in changes)
        retyped.clear()

    for edit in correction.edits:
        if typing.touching(edit.start, edit.end):
            retyped.append(edit)
            continue
        carried = edit.shifted(typing.start(edit.start) - edit.start)
        add_typing(edit.start, carried.start)
        edits.append(carried)
        done, done_earlier = edit.end, carried.end
    add_typing(len(correction.text), len(earlier))
    return edits


def count_changes(before: str, after: str) -> tuple[int, int]:
    """How many words were inserted and how many deleted. A replaced word counts once in each."""
    operations = [step.tag for step in Indel.editops(_WORD.findall(before), _WORD.findall(after))]
    return operations.count("insert"), operations.count("delete")


class OffsetMap:
    """Carries spans of a text over to the result of splicing `edits` into it."""

    def __init__(self, edits: Sequence[Edit]) -> None:
        self._starts = [edit.start for edit in edits]
        self._ends = [edit.end for edit in edits]
        self._growth = [0, *accumulate(len(edit.replacement) - (edit.end - edit.start) for edit in edits)]

    def touching(self, start: int, end: int) -> range:
        """The indices of the edits that overlap or adjoin the span."""
        return range(bisect_left(self._ends, start), bisect_right(self._starts, end))

    def start(self, offset: int) -> int:
        """Find where what began at `offset` begins in the corrected text, after anything inserted there."""
        return offset + self._growth[bisect_right(self._ends, offset)]

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The span in the corrected text, widened to hold every edit that touches it."""
        touching = self.touching(start, end)
        if touching:
            start, end = min(start, self._starts[touching[0]]), max(end, self._ends[touching[-1]])
        return start + self._growth[touching.start], end + self._growth[touching.stop]
