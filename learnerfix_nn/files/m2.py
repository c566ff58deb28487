"""The M2 format: tokenised sentences, each with the token edits of one or more annotators."""

from collections.abc import Iterator
from typing import NamedTuple

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import split_lines


class GoldEdit(NamedTuple):
    start: int
    end: int
    corrections: tuple[str, ...]  # Any one of them is right.
    kind: str


class M2Sentence(NamedTuple):
    line: int
    words: list[str]
    annotators: list[list[GoldEdit]]  # Never empty, though an annotator may have no edits.


def parse_m2(content: str, name: str) -> Iterator[M2Sentence]:
    """Read each sentence of an M2 file, with each annotator's edits."""
    words: list[str] | None = None
    annotators: dict[int, list[GoldEdit]] = {}
    opened = 0
    for number, line in enumerate([*split_lines(content), "S"], 1):
        if line.split(" ", 1)[0] == "S":
            if words is not None:
                yield M2Sentence(opened, words, [annotators[key] for key in sorted(annotators)] or [[]])
            words, annotators, opened = line.split()[1:], {}, number
        elif line.strip():
            try:
                span, kind, corrections, *_, annotator = line.removeprefix("A ").split("|||")
                start, end = map(int, span.split())
                edits = annotators.setdefault(int(annotator), [])
                if words is None or not -1 <= start <= end <= len(words):
                    raise ValueError
            except ValueError:
                raise InputError(f"{name}:{number}: not an M2 edit of the sentence above") from None
            if start >= 0 and kind != "noop":
                options = tuple("" if option == "-NONE-" else option.strip() for option in corrections.split("||"))
                edits.append(GoldEdit(start, end, options, kind))
