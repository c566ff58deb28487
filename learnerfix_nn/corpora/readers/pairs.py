"""Text before and after correction: JSONL, a table, or two parallel files."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import read_text, split_lines
from learnerfix_nn.files.pairs import read_pairs
from learnerfix_nn.text.diff import diff

TARGET_SUFFIXES = (".tgt", ".trg", ".cor", ".ref")

_NO_BREAK_SPACE = re.compile("[\u00a0\u2007\u202f]")

_Row = tuple[str, str, str]  # Document, before, after.


def join_pairs(name: str, pairs: Iterable[tuple[str, str]]) -> Record:
    """Make one document, with a pair on each line."""
    text = ""
    edits = []
    for before, after in pairs:
        text += "\n" if text else ""
        edits += [(len(text) + edit.start, len(text) + edit.end, edit.replacement, "") for edit in diff(before, after)]
        text += before
    return record(name, text, edits)


def read_paired(path: Path, noise: NoiseFilter, notes: list[str]) -> Iterator[Record]:
    """Read documents from a table or JSON lines of texts before and after correction."""
    name, blank = f"{path.parent.name}/{path.name}", 0

    def rows() -> Iterator[_Row]:
        nonlocal blank
        for pair in read_pairs(path):
            before, after = (_NO_BREAK_SPACE.sub(" ", text).strip() for text in (pair.before, pair.after))
            blank += not after  # Teachers leave a correct row blank.
            yield pair.id or f"{name}:{pair.line}", before, after or before

    yield from pair_documents(rows(), noise)
    if blank:
        notes.append(f"rows with nothing under 'after', which are taken as correct: {blank}")


def parallel_target(source: Path) -> Path:
    """Find the file of corrections that lies beside a file of sources."""
    for suffix in TARGET_SUFFIXES:
        if source.with_suffix(suffix).exists():
            return source.with_suffix(suffix)
    raise InputError(f"{source}: its corrections must lie beside it, in {source.with_suffix('.tgt').name}")


def read_parallel(content: str, path: Path, noise: NoiseFilter) -> Iterator[Record]:
    """Blank lines separate documents. In a file with none, each line is a document."""
    target = parallel_target(path)
    sources, targets = split_lines(content), split_lines(read_text(target))
    if len(sources) != len(targets):
        raise InputError(f"{path} has {len(sources)} lines, but {target} has {len(targets)}")
    grouped = not all(line.strip() for line in split_lines(content.strip()))

    def rows() -> Iterator[_Row]:
        opened = 1
        for number, (before, after) in enumerate(zip(sources, targets, strict=True), 1):
            if before.strip():
                yield f"{path.name}:{opened if grouped else number}", before, after
            else:
                opened = number + 1

    return pair_documents(rows(), noise)


def pair_documents(rows: Iterable[_Row], noise: NoiseFilter) -> Iterator[Record]:
    """Join neighbouring pairs that share a name into documents, less the noisy ones."""
    for name, group in groupby(rows, key=lambda row: row[0]):
        if pairs := [(before, after) for _, before, after in group if not noise.crowd or noise.accepts(before, after)]:
            yield join_pairs(name, pairs)
