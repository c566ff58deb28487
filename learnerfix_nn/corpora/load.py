"""The one loader: from a `data` config to datasets of `Record`s."""

import json
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from datasets import Dataset, concatenate_datasets

from learnerfix_nn.corpora import readers
from learnerfix_nn.corpora.cache import cached, digest, source_digest
from learnerfix_nn.corpora.catalogue import CORPORA, corpus_files
from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.readers.pairs import parallel_target
from learnerfix_nn.corpora.schema import RECORD, Record
from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.storage import cache_root, write_json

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
    crowd: bool = False

    def load(self, split: str) -> Dataset:
        """A split's documents. With no dev files, a fixed part of train serves as dev."""
        if split not in SPLITS:
            raise unknown("split", split, SPLITS)
        holding_out = split != "test" and not self.paths("dev")
        source = "train" if holding_out else split
        if not (paths := self.paths(source)):
            raise InputError(f"the data has no {source} split: choose another split, or give data.{source}=FILE")
        documents = concatenate_datasets([load_path(path, self.crowd) for path in paths])
        if not holding_out:
            return documents
        if len(documents) < 2:
            raise InputError(f"{paths[0]}: one document is too few to set a dev set aside; add more, or give data.dev")
        order = np.random.default_rng(0).permutation(len(documents))
        cut = max(1, round(len(documents) * _HELD_OUT_SHARE))
        return documents.select(sorted(order[:cut] if split == "dev" else order[cut:]), keep_in_memory=True)

    def paths(self, split: str) -> list[Path]:
        own = getattr(self, split) or []
        named = [path for name in self.corpora for path in corpus_files(name, split, self.root)]
        return named + [Path(path).expanduser() for path in ([own] if isinstance(own, str) else own)]

    def credits(self) -> list[str]:
        """A line for each source, for the model card."""
        named = [f"{CORPORA[name].title}. Terms: {CORPORA[name].terms}." for name in self.corpora]
        return named + (["The trainer's own files, on their own terms."] if self.train else [])


def load_path(path: Path, crowd: bool = False) -> Dataset:
    """The documents of a file, or of all the corpus files below a folder."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    files = sorted(f for f in path.rglob("*") if f.suffix.lower() in readers.SUFFIXES) if path.is_dir() else [path]
    inputs = files + [parallel_target(file) for file in files if file.suffix.lower() == ".src"]
    code = source_digest(Path(readers.__file__).parent)
    key = digest(code, crowd, [(file.name, digest(file.read_bytes())) for file in inputs])
    report = cache_root() / "corpora" / f"{key}.json"

    def rows() -> Iterator[Record]:
        noise = NoiseFilter(crowd)
        for file in files:
            yield from readers.read(file, noise)
        write_json(report, noise.dropped)

    documents = cached("corpora", key, RECORD, rows)
    if dropped := json.loads(report.read_text(encoding="utf-8")):
        log.info("%s: dropped corrections: %s", path, ", ".join(f"{count} {why}" for why, count in dropped.items()))
    if not len(documents):
        raise InputError(f"{path}: holds no documents")
    return documents
