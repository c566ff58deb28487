"""How a task brings a corpus format that only it understands."""

from collections.abc import Callable, Container, Iterator
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.corpora.schema import Record


class CorpusFile(NamedTuple):
    path: Path
    lines: Container[int] | None = None  # Those that belong to the split, if not all do.
    gold: Path | None = None  # The corrections, where they lie apart from the texts.


class CorpusFormat(NamedTuple):
    # The files that reading the source would open, or none if it is not in this format.
    files: Callable[[CorpusFile], list[Path]]
    # (the source, a list that gets what the user should know) -> its documents
    read: Callable[[CorpusFile, list[str]], Iterator[Record]]
