"""Files of text before and after correction: JSONL, or a table."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.errors import InputError
from learnerfix_nn.files import tables
from learnerfix_nn.files.decode import json_lines, read_text, require_text

_COLUMNS = {
    "before": ("before", "original", "source", "校正前", "修正前", "訂正前", "添削前", "変更前", "原文", "誤"),
    "after": ("after", "corrected", "target", "校正後", "修正後", "訂正後", "添削後", "変更後", "正"),
    "id": ("id",),
}
_REQUIRED = ("before", "after")


class Pair(NamedTuple):
    line: int
    before: str
    after: str
    id: str | None


def read_pairs(path: Path, encoding: str | None = None) -> Iterator[Pair]:
    if path.suffix.lower() in tables.SUFFIXES:
        for number, row in tables.read_table(path, _COLUMNS, _REQUIRED, encoding):
            yield Pair(number, row["before"], row["after"], row.get("id") or None)
        return
    for number, record in json_lines(read_text(path, encoding), str(path)):
        fields = {key.lower(): value for key, value in record.items()} if isinstance(record, dict) else {}
        before, after, name = (next((fields[n] for n in known if n in fields), None) for known in _COLUMNS.values())
        if not isinstance(before, str) or not isinstance(after, str):
            raise InputError(f'{path}:{number}: needs the strings "before" and "after"')
        require_text(f"{before}{after}{name}", f"{path}:{number}")
        yield Pair(number, before, after, None if name is None else str(name))
