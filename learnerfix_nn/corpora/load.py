"""The one loader: from a `data` config to datasets of `Record`s."""

import inspect
import json
import logging
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from datasets import Dataset, concatenate_datasets

from learnerfix_nn import files, text
from learnerfix_nn.corpora import readers
from learnerfix_nn.corpora.cache import cached, shards
from learnerfix_nn.corpora.catalogue import CORPORA, corpus_files
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.formats import CorpusFormat, Source
from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError, unknown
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
    formats: Sequence[CorpusFormat] = ()  # The task's.

    def load(self, split: str, whole: bool = False) -> Dataset:
        """With no dev files, a fixed part of train serves as dev, unless train is wanted `whole`."""
        if split not in SPLITS:
            raise unknown("split", split, SPLITS)
        holding_out = split != "test" and not whole and not self._parts("dev")
        source = "train" if holding_out else split
        if not (parts := self._parts(source)):
            raise InputError(f"the data has no {source} split: choose another split, or give data.{source}=FILE")
        loaded = [_within(load_path(path, self.crowd, gold, self.formats), lines) for path, lines, gold in parts]
        documents = concatenate_datasets(loaded)
        if source == "train" and self.limit is not None:
            if type(self.limit) is not int or self.limit < 1:
                raise InputError(f"data.limit must be a number of documents, not '{self.limit}'")
            documents = documents.select(range(min(self.limit, len(documents))))
        return hold_out(documents)[split == "dev"] if holding_out else documents

    @property
    def is_starter(self) -> bool:
        return bool(self.corpora) and all(CORPORA[name].folder is None for name in self.corpora)

    def _parts(self, split: str) -> list[Source]:
        given = getattr(self, split) or []
        paths = given if isinstance(given, list | tuple) else [given]
        named = [source for name in self.corpora for source in corpus_files(name, split, self.root)]
        return named + [Source(Path(str(path)).expanduser()) for path in paths]

    def credits(self) -> list[str]:
        """A line for each source, for the model card."""
        named = [f"{CORPORA[name].title}. Terms: {CORPORA[name].terms}." for name in self.corpora]
        return named + (["The trainer's own files, on their own terms."] if self.train else [])


def fingerprint(*splits: Dataset) -> str:
    """Of the texts and all that is marked in them, wherever their files lie."""
    return digest([[digest(shard) for shard in shards(split.remove_columns("id"))] for split in splits])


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
    sources = [Source(path, gold=gold)]
    if path.is_dir() and not _format_of(sources[0], formats):
        sources = [Source(file) for file in sorted(path.rglob("*")) if _is_corpus(file)]
    parts = [(source, _format_of(source, formats)) for source in sources]
    inputs: list[Path] = []
    for source, form in parts:
        inputs += form.files(source) if form else readers.files_of(source.path)
    code = source_digest(*(Path(inspect.getfile(reader)).parent for reader in (readers, files, text)))
    task_code = [digest(Path(inspect.getfile(form.read)).read_bytes()) for _, form in parts if form]
    key = digest(code, task_code, crowd, [(file.parent.name, file.name, digest(file.read_bytes())) for file in inputs])
    report = cache_root() / "corpora" / f"{key}.json"

    def rows() -> Iterator[Record]:
        noise = NoiseFilter(crowd)
        notes: list[str] = []
        for source, form in parts:
            yield from form.read(source, notes) if form else readers.read(source.path, noise)
        if noise.dropped:
            notes.append("dropped corrections: " + ", ".join(f"{n} {why}" for why, n in noise.dropped.items()))
        write_json(report, notes)

    documents = cached("corpora", key, RECORD, rows)
    for note in json.loads(report.read_text(encoding="utf-8")):
        log.warning("%s: %s", path, note)
    if not len(documents):
        raise InputError(f"{path}: holds no documents")
    return documents


def _format_of(source: Source, formats: Sequence[CorpusFormat]) -> CorpusFormat | None:
    return next((form for form in formats if form.files(source)), None)


def _is_corpus(file: Path) -> bool:
    return file.suffix.lower() in readers.SUFFIXES and not file.name.lower().startswith(("readme", "licen", "."))
