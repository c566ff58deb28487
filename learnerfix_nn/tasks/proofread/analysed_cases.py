"""Cases, analysed and embedded. The embeddings are computed once, and kept in the cache."""

import sqlite3
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from torch import distributed
from tqdm import tqdm

from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.storage import cache_root, digest
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.retriever import VECTOR_WIDTH, Span
from learnerfix_nn.tasks.proofread.rules import Rule, find_rules, split_edits
from learnerfix_nn.text.edits import Edit, splice

FOLDS = 10
UNSEEN_FOLDS = range(3)  # The retriever never trains on these, so that the scorer learns how far to trust it.

Embedder = Callable[[Sequence[tuple[Parse, Sequence[Span]]]], list[NDArray[np.float16]]]

_CHUNK = 512
_SECONDS_TO_WAIT = 120


class AnalysedCase(NamedTuple):
    case: Case
    before: Parse
    after: Parse
    edits: list[Edit]
    rules: list[Rule]

    @classmethod
    def of(cls, case: Case) -> "AnalysedCase":
        """Parse both sides of a case, and find its edits and their rules."""
        before, after = Parse(kana.standard(case.before)), Parse(kana.standard(case.after))
        edits = split_edits(before, after)
        return cls(case, before, after, edits, find_rules(before, after, edits))

    @property
    def fold(self) -> int:
        """Cases with one corrected sentence give each other away, so they share a fold."""
        return zlib.crc32(self.case.after.encode()) % FOLDS

    def places(self) -> list[tuple[Parse, list[Span]]]:
        """The site of each rule, before and after correction."""
        return [(self.before, [r.site.span for r in self.rules]), (self.after, [r.corrected for r in self.rules])]

    def right_results(self) -> set[str]:
        """What one right edit can make of the sentence: any run of the editor's edits."""
        text, count = self.before.text, len(self.edits)
        return {splice(text, self.edits[i:j]) for i in range(count) for j in range(i + 1, count + 1)}


class EmbeddingCache:
    """Values that one model computed, by a digest of their inputs. The file can be deleted at any time."""

    def __init__(self, model: str) -> None:
        # A file for each process of a run: SQLite's locks cannot be trusted on a cluster's disks.
        rank = distributed.get_rank() if distributed.is_available() and distributed.is_initialized() else 0
        self._path = cache_root() / "cases" / (f"{model}.{rank}.sqlite" if rank else f"{model}.sqlite")

    def __call__(self, keys: Sequence[str], compute: Callable[[list[int]], Sequence[bytes]]) -> list[bytes]:
        """`compute` gets the indices of the keys that have no value yet."""
        with self._open() as store:
            query = f"SELECT key, value FROM kept WHERE key IN ({','.join('?' * len(keys))})"
            found = dict(store.execute(query, keys))
        if missing := [index for index, key in enumerate(keys) if key not in found]:
            new = dict(zip((keys[index] for index in missing), compute(missing), strict=True))
            with self._open() as store:
                store.executemany("INSERT OR REPLACE INTO kept VALUES (?, ?)", new.items())
            found |= new
        return [found[key] for key in keys]

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with closing(sqlite3.connect(self._path, _SECONDS_TO_WAIT)) as store, store:
                store.execute("CREATE TABLE IF NOT EXISTS kept (key TEXT PRIMARY KEY, value BLOB)")
                yield store
        except sqlite3.Error as error:
            raise InputError(f"{self._path}: {error}; it is only a cache, and can be deleted") from None


class EmbeddedCase(NamedTuple):
    analysed: AnalysedCase
    vectors: NDArray[np.float16]  # Of each rule's site, before and after correction: [2, rules, VECTOR_WIDTH]


def embed_cases(cases: Sequence[Case], embed: Embedder, cache: EmbeddingCache) -> list[EmbeddedCase]:
    """Analyse cases and embed their places, or take the embeddings from the cache."""
    embedded: list[EmbeddedCase] = []
    with tqdm(desc="Parse the history", total=len(cases), unit=" cases", leave=False, delay=3, disable=None) as bar:
        for start in range(0, len(cases), _CHUNK):
            embedded += _embed_chunk([AnalysedCase.of(case) for case in cases[start : start + _CHUNK]], embed, cache)
            bar.update(len(embedded) - bar.n)
    return embedded


def _embed_chunk(cases: Sequence[AnalysedCase], embed: Embedder, cache: EmbeddingCache) -> Iterator[EmbeddedCase]:
    places = [case.places() for case in cases]

    def compute(indices: list[int]) -> list[bytes]:
        vectors = embed([place for index in indices for place in places[index]])
        return [a.tobytes() + b.tobytes() for a, b in zip(vectors[::2], vectors[1::2], strict=True)]

    keys = [digest([(parse.text, spans) for parse, spans in sides]) for sides in places]
    for analysed, stored in zip(cases, cache(keys, compute), strict=True):
        yield EmbeddedCase(analysed, np.frombuffer(stored, np.float16).reshape(2, len(analysed.rules), VECTOR_WIDTH))
