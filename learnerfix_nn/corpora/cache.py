"""Datasets computed once and kept as memory-mapped Arrow files, named by a digest of what they came from."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from datasets import Dataset, Features, concatenate_datasets
from datasets.arrow_writer import ArrowWriter
from filelock import Timeout
from pyarrow import ArrowException
from tqdm import tqdm

from learnerfix_nn.locks import locked
from learnerfix_nn.storage import atomic, cache_root, digest

SHARD_ROWS = 128
_END_OF_STREAM = b"\xff\xff\xff\xff\0\0\0\0"

Rows = Iterable[Mapping[str, Any]]


def cached(kind: str, key: str, features: Features, rows: Callable[[], Rows], wait: bool = True) -> Dataset:
    """The dataset stored under `key`. `rows` is called only if no process has stored it yet."""
    path = cache_root() / kind / f"{key}.arrow"
    if (stored := _open(path)) is not None:
        return stored
    path.parent.mkdir(parents=True, exist_ok=True)
    with locked(path.with_suffix(".lock"), wait):
        if (stored := _open(path)) is not None:
            return stored
        with atomic(path) as draft, ArrowWriter(features=features, path=str(draft)) as writer:
            for row in rows():
                writer.write(dict(row))
            writer.finalize()
    return Dataset.from_file(str(path))


def _open(path: Path) -> Dataset | None:
    """None if the file is missing, or a crash has left it empty or cut off."""
    try:
        with path.open("rb") as file:
            file.seek(-len(_END_OF_STREAM), os.SEEK_END)
            return Dataset.from_file(str(path)) if file.read() == _END_OF_STREAM else None
    except (OSError, ArrowException):
        return None


def shards(source: Dataset) -> Iterator[list[Any]]:
    """Give a dataset's rows in runs of `SHARD_ROWS`."""
    table = source.with_format("arrow")  # Once, since it copies the whole index.
    return (_shard(table, start) for start in range(0, len(source), SHARD_ROWS))


def _shard(table: Dataset, start: int) -> list[Any]:
    return table[start : start + SHARD_ROWS].to_pylist()


def derive(
    source: Dataset,
    compute: Callable[[list[Any]], Rows],
    features: Features,
    kind: str,
    key: Any,
    columns: Sequence[str] | None = None,
) -> Dataset:
    """Map `compute` over shards of `source`'s `columns`. `key` holds all else that the result depends on.

    Each shard is stored alone, so a stopped job loses one shard at most, and processes share out the work.
    """
    table = (source.select_columns(list(columns)) if columns else source).with_format("arrow")

    def shard(start: int, wait: bool) -> Dataset:
        rows = _shard(table, start)
        return cached(kind, digest(key, rows), features, lambda: compute(rows), wait)

    starts = range(0, max(len(source), 1), SHARD_ROWS)
    done = {}
    for start in tqdm(starts, desc=f"Preparing {kind}", unit="shard", leave=False, delay=1, disable=None):
        with suppress(Timeout):  # Another process is on this one.
            done[start] = shard(start, wait=False)
    return concatenate_datasets([done[start] if start in done else shard(start, wait=True) for start in starts])
