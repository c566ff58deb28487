"""M2 as a corpus. The format marks no documents, so each sentence is one."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.files.m2 import GoldEdit, parse_m2

_UNCORRECTED = ("UNK", "Um")


def read_m2(content: str, path: Path) -> Iterator[Record]:
    """Read each sentence as a document, with its first annotator's edits."""
    for line, words, annotators in parse_m2(content, str(path)):
        if words:
            yield record(f"{path.name}:{line}", " ".join(words), [_in_characters(words, e) for e in annotators[0]])


def _in_characters(words: list[str], edit: GoldEdit) -> tuple[int, int, str | None, str]:
    starts = [0, *accumulate(len(word) + 1 for word in words)]
    length, new = starts[-1] - 1, None if edit.kind in _UNCORRECTED else edit.corrections[0]
    if edit.start == len(words):
        return length, length, new and f" {new}", edit.kind
    if edit.start == edit.end:
        return starts[edit.start], starts[edit.start], new and f"{new} ", edit.kind
    # A deletion takes its following space along.
    return starts[edit.start], min(starts[edit.end] - (new != ""), length), new, edit.kind
