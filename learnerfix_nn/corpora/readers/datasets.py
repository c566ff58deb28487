"""What the `datasets` library reads: Parquet, a `save_to_disk` folder, or a data set on the Hub."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from datasets import Dataset, DatasetDict, load_dataset, load_from_disk

from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.readers.pairs import pair_documents
from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files.pairs import COLUMNS

Columns = Mapping[str, str | None]  # The data set's own names for `before`, `after`, `text` and `id`.
_SPLIT_NAMES = {"train": ("train",), "dev": ("validation", "dev", "valid"), "test": ("test",)}


def is_dataset(path: Path) -> bool:
    """Whether a path is a Parquet file, or a folder that `datasets` saved."""
    markers = (path / "dataset_info.json", path / "dataset_dict.json")
    return path.suffix.lower() == ".parquet" or (path.is_dir() and any(map(Path.is_file, markers)))


def open_local(path: Path) -> Dataset | DatasetDict:
    """Open a Parquet file or a saved folder."""
    from pyarrow import ArrowException, parquet

    try:
        # `load_dataset` would take brackets in the name for a pattern, and keep a copy of the file.
        return load_from_disk(str(path)) if path.is_dir() else Dataset(parquet.read_table(path))
    except (OSError, ValueError, KeyError, ArrowException) as error:
        raise InputError(f"{path}: not a readable data set ({first_line(error)})") from None


def open_hub(name: str, subset: str | None) -> DatasetDict:
    """Open a data set on the Hugging Face Hub."""
    try:
        return load_dataset(name, subset)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot load the data set '{name}': {first_line(error)}") from None


def split_of(opened: Dataset | DatasetDict, split: str) -> Dataset | None:
    """Find one of our splits in a data set, under any of its usual names."""
    if isinstance(opened, Dataset):
        return opened
    return next((opened[name] for name in _SPLIT_NAMES[split] if name in opened), None)


def read_dataset(rows: Dataset, name: str, columns: Columns, noise: NoiseFilter) -> Iterator[Record]:
    """Pairs, or texts with `edits` as we store them, or texts alone."""
    for role, column in columns.items():
        if column and column not in rows.column_names:
            raise InputError(f"{name}: has no column '{column}' for {role}, only {', '.join(rows.column_names)}")
    usual = {**COLUMNS, "text": ("text",), "id": ("id",)}
    found = {
        role: columns.get(role) or next((c for c in rows.column_names if c.lower() in usual[role]), None)
        for role in usual
    }
    before, after, text = found["before"] or found["text"], found["after"], found["text"]
    named = ((_row_name(row, found["id"], f"{name}:{number}"), row) for number, row in enumerate(rows, 1))
    if before and after:
        return pair_documents(_pairs(named, before, after, noise), noise)
    if text:
        return _texts(named, text, noise)
    raise InputError(
        f"{name}: say which of its columns ({', '.join(rows.column_names)}) to read, "
        "as in data.columns.before=NAME data.columns.after=NAME"
    )


def _row_name(row: dict[str, Any], column: str | None, place: str) -> str:
    return str(row[column]) if column and row[column] is not None else place


def _pairs(
    rows: Iterator[tuple[str, Any]], before: str, after: str, noise: NoiseFilter
) -> Iterator[tuple[str, str, str]]:
    for name, row in rows:
        corrected = next(iter(row[after]), None) if isinstance(row[after], list) else row[after]  # The first annotator.
        if isinstance(row[before], str) and isinstance(corrected, str):
            yield name, row[before], corrected
        else:
            noise.dropped["with a side that is not text"] += 1


def _texts(rows: Iterator[tuple[str, Any]], text: str, noise: NoiseFilter) -> Iterator[Record]:
    for name, row in rows:
        if not isinstance(row[text], str):
            noise.dropped["with no text"] += 1
            continue
        try:
            edits = [(e["start"], e["end"], e["replacement"], e.get("kind") or "") for e in row.get("edits") or ()]
            yield record(name, row[text], edits)
        except (KeyError, TypeError, ValueError):
            raise InputError(f"{name}: each of its `edits` needs a start, an end and a replacement that fit") from None
