"""M2: tokenised sentences with token edits. It marks no documents, so each sentence is one."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.text.decode import split_lines

_TokenEdit = tuple[int, int, str | None, str]
_UNCORRECTED = ("UNK", "Um")


def read_m2(content: str, path: Path) -> Iterator[Record]:
    words: list[str] | None = None
    annotators: dict[str, list[_TokenEdit]] = {}
    opened = 0
    for number, line in enumerate([*split_lines(content), "S"], 1):
        if line.split(" ", 1)[0] == "S":
            if words:
                yield _sentence(f"{path.name}:{opened}", words, next(iter(annotators.values()), []))
            words, annotators, opened = line.split()[1:], {}, number
        elif line.strip():
            try:
                span, kind, new, *_, annotator = line.removeprefix("A ").split("|||")
                start, end = map(int, span.split())
                if words is None or not -1 <= start <= end <= len(words):
                    raise ValueError
            except ValueError:
                raise InputError(f"{path}:{number}: not an M2 edit of the sentence above") from None
            edits = annotators.setdefault(annotator.strip(), [])
            if start >= 0:
                new = new.split("||")[0].replace("-NONE-", "")
                edits.append((start, end, None if kind in _UNCORRECTED else new, kind))


def _sentence(name: str, words: list[str], edits: list[_TokenEdit]) -> Record:
    text = " ".join(words)
    starts = [0, *accumulate(len(word) + 1 for word in words)]

    def in_characters(first: int, last: int, new: str | None, kind: str) -> _TokenEdit:
        if first == len(words):
            return len(text), len(text), new and f" {new}", kind
        if first == last:
            return starts[first], starts[first], new and f"{new} ", kind
        # A deletion takes its following space along.
        return starts[first], min(starts[last] - (new != ""), len(text)), new, kind

    return record(name, text, [in_characters(*edit) for edit in edits])
