"""The one loader: from a `data` config to datasets of `Record`s."""

import json
import logging
from collections import deque
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from datasets import Dataset, DatasetDict, concatenate_datasets

from learnerfix_nn.console import printable
from learnerfix_nn.corpora import readers
from learnerfix_nn.corpora.cache import cached, shards
from learnerfix_nn.corpora.catalogue import CORPORA, corpus_files
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.readers.datasets import Columns, is_dataset, open_hub, open_local, read_dataset, split_of
from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.schema import CorpusFile, CorpusFormat, Record
from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.files.tables import listed
from learnerfix_nn.storage import cache_root, digest, source_digest, write_json

log = logging.getLogger(__name__)

SPLITS = ("train", "dev", "test")
_HELD_OUT_SHARE = 0.15


@dataclass(frozen=True)
class Data:
    """Named corpora under `root`, and the user's own files or folders."""

    root: Path
    corpora: Sequence[str] = ()
    train: str | Sequence[str] | None = None
    dev: str | Sequence[str] | None = None
    test: str | Sequence[str] | None = None
    limit: int | None = None
    crowd: bool = False
    hub: str | None = None
    subset: str | None = None
    columns: Columns = field(default_factory=dict)
    formats: Sequence[CorpusFormat] = ()  # The task's.

    def load(self, split: str, whole: bool = False) -> Dataset:
        """Load a split's documents.

        With no dev files, a fixed part of train serves as dev, unless train is wanted `whole`.
        """
        if split not in SPLITS:
            raise unknown("split", split, SPLITS)
        holding_out = split != "test" and not whole and not (self._parts("dev") or self._dataset_parts("dev"))
        source = "train" if holding_out else split
        loaded = [
            _within(load_path(path, self.crowd, gold, self.formats), lines) for path, lines, gold in self._parts(source)
        ]
        loaded += [_load_rows(rows, name, self.columns, self.crowd) for name, rows in self._dataset_parts(source)]
        if not loaded:
            raise InputError(f"the data has no {source} split: choose another split, or give data.{source}=FILE")
        documents = concatenate_datasets(loaded)
        if source == "train" and self.limit is not None:
            if type(self.limit) is not int or self.limit < 1:
                raise InputError(f"data.limit must be a number of documents, not '{self.limit}'")
            documents = documents.select(range(min(self.limit, len(documents))))
        return hold_out(documents)[split == "dev"] if holding_out else documents

    @property
    def is_starter(self) -> bool:
        return bool(self.corpora) and all(CORPORA[name].folder is None for name in self.corpora)

    def paths(self, split: str) -> list[Path]:
        """The user's own files and folders for a split."""
        given = getattr(self, split) or []
        return [Path(str(path)).expanduser() for path in (given if isinstance(given, list | tuple) else [given])]

    def _parts(self, split: str) -> list[CorpusFile]:
        named = [source for name in self.corpora for source in corpus_files(name, split, self.root)]
        return named + [CorpusFile(path) for path in self.paths(split) if not is_dataset(path)]

    def _dataset_parts(self, split: str) -> list[tuple[str, Dataset]]:
        """A saved set of splits that is given as train supplies dev and test too, unless they are given."""
        opened = [(path, open_local(path)) for path in self.paths(split) or self.paths("train") if is_dataset(path)]
        sets = [(path.name, found) for path, found in opened if self.paths(split) or isinstance(found, DatasetDict)]
        if self.hub and not self.paths(split):
            sets.append((self.hub, self._from_hub))
        return [(name, rows) for name, found in sets if (rows := split_of(found, split)) is not None]

    @cached_property
    def _from_hub(self) -> DatasetDict:
        return open_hub(str(self.hub), self.subset)

    def credits(self) -> list[str]:
        """A line for each source, for the model card."""
        named = [f"{CORPORA[name].title}. Terms: {CORPORA[name].terms}." for name in self.corpora]
        named += [f"{self.hub}, on its own terms."] if self.hub else []
        return named + (["The trainer's own files, on their own terms."] if self.train else [])


def fingerprint(*splits: Dataset) -> str:
    """Digest the texts and all that is marked in them, wherever their files lie."""
    return digest([[digest(list(map(_content, shard))) for shard in shards(split)] for split in splits])


def _content(document: dict[str, Any]) -> dict[str, Any]:
    """A run's state holds the fingerprint, so data with no proposals keeps the one it had before there were any."""
    left_out = ("id",) if document["proposals"] else ("id", "proposals")
    return {column: value for column, value in document.items() if column not in left_out}


def hold_out(documents: Dataset) -> tuple[Dataset, Dataset]:
    """Train and dev."""
    if len(documents) < 2:
        raise InputError("one document is too few to set a dev set aside: add more, or give data.dev")
    order = np.random.default_rng(0).permutation(len(documents))
    cut = max(1, round(len(documents) * _HELD_OUT_SHARE))
    train, dev = (documents.select(sorted(part), keep_in_memory=True) for part in (order[cut:], order[:cut]))
    return train, dev


def _within(documents: Dataset, lines: Container[int] | None) -> Dataset:
    if lines is None:
        return documents
    chosen = [index for index, name in enumerate(documents["id"]) if int(name.rpartition(":")[2]) in lines]
    return documents.select(chosen, keep_in_memory=True)


def load_path(
    path: Path, crowd: bool = False, gold: Path | None = None, formats: Sequence[CorpusFormat] = ()
) -> Dataset:
    """The documents of a file, or of all the corpus files below a folder. A task's `formats` are tried first."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    sources, found = [CorpusFile(path, gold=gold)], []
    if path.is_dir() and not _format_of(sources[0], formats):
        found = [file for file in sorted(path.rglob("*")) if file.is_file() and not _is_aside(file)]
        sources = [CorpusFile(file) for file in found if file.suffix.lower() in readers.SUFFIXES]
    parts = [(source, _format_of(source, formats)) for source in sources]
    inputs: list[Path] = []
    for source, form in parts:
        inputs += form.files(source) if form else readers.files_of(source.path)
    if unread := [file.name for file in found if file not in inputs]:
        log.warning(printable(f"{path}: no corpus format that a folder may hold, and not read: {listed(unread)}"))
    contents = [(file.parent.name, file.name, digest(file.read_bytes())) for file in inputs]

    def read(noise: NoiseFilter, notes: list[str]) -> Iterator[Record]:
        for source, form in parts:
            yield from form.read(source, notes) if form else readers.read(source.path, noise, notes)

    return _stored(str(path), [[form.read.__module__ for _, form in parts if form], contents], crowd, read)


def _load_rows(rows: Dataset, name: str, columns: Columns, crowd: bool) -> Dataset:
    key = [name, dict(columns), [digest(repr(shard)) for shard in shards(rows)]]
    return _stored(name, key, crowd, lambda noise, _: read_dataset(rows, name, columns, noise))


def _stored(name: str, key: object, crowd: bool, read: Callable[[NoiseFilter, list[str]], Iterator[Record]]) -> Dataset:
    """What `read` leaves out is stored too, and is named at every load."""
    report = cache_root() / "corpora" / f"{digest(source_digest(), crowd, key)}.json"

    def rows() -> Iterator[Record]:
        noise = NoiseFilter(crowd)
        notes: list[str] = []
        yield from read(noise, notes)
        if noise.dropped:
            notes.append("dropped corrections: " + ", ".join(f"{n} {why}" for why, n in noise.dropped.items()))
        write_json(report, notes)

    documents = cached("corpora", report.stem, RECORD, rows)
    try:
        notes = json.loads(report.read_bytes())
    except (OSError, ValueError):  # Lost in a crash. Reading again writes it again.
        deque(rows(), maxlen=0)
        notes = json.loads(report.read_bytes())
    for note in notes:
        log.warning(printable(f"{name}: {note}"))
    if not len(documents):
        raise InputError(f"{name}: holds no documents")
    return documents


def _format_of(source: CorpusFile, formats: Sequence[CorpusFormat]) -> CorpusFormat | None:
    return next((form for form in formats if form.files(source)), None)


def _is_aside(file: Path) -> bool:
    return file.name.lower().startswith(("readme", "licen", "."))
