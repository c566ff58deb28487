"""Files of text before and after correction: JSONL, or a table."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.console import printable
from learnerfix_nn.files import tables
from learnerfix_nn.files.decode import OnBadLine, decode, is_text, json_lines, read_bytes, refuse

log = logging.getLogger(__name__)

COLUMNS = {
    "before": ("before", "original", "source", "修正前", "校正前", "訂正前", "添削前", "変更前", "原文", "誤"),
    "after": ("after", "corrected", "target", "修正後", "校正後", "訂正後", "添削後", "変更後", "正"),
}


class Pair(NamedTuple):
    line: int
    before: str
    after: str
    id: str | None
    sheet: str = ""  # Where a workbook has several.


def read_pairs(path: Path, encoding: str | None = None, on_bad_row: OnBadLine | None = None) -> Iterator[Pair]:
    """A bad row is an error, unless `on_bad_row` takes its message. Then the rest are read."""
    read = _table_pairs if path.suffix.lower() in tables.SUFFIXES else _json_pairs
    return read(read_bytes(path), str(path), encoding, on_bad_row or refuse)


def _table_pairs(data: bytes, name: str, encoding: str | None, on_bad_row: OnBadLine) -> Iterator[Pair]:
    found, unread = tables.read_tables(data, name, COLUMNS, encoding)
    for sheet in unread:
        log.warning(printable(f"{name}: sheet '{sheet.name}' has no headings for before and after, and is not read"))
    for table in found:
        headings = list(map(tables.heading_key, table.header.cells))
        sheet_name = table.sheet.name if len(found) > 1 else ""
        for row in table.rows():
            if row.fault:
                on_bad_row(f"{name}:{row.number}: {row.fault}")
                continue
            before, after = (row.cells[table.places[key]] for key in COLUMNS)
            pair_id = row.cells[headings.index("id")] if "id" in headings else None
            yield Pair(row.number, before, after, pair_id or None, sheet_name)


def _json_pairs(data: bytes, name: str, encoding: str | None, on_bad_row: OnBadLine) -> Iterator[Pair]:
    for number, record in json_lines(decode(data, name, encoding, by_line=True), name, on_bad_row):
        fields = {key.lower(): value for key, value in record.items()} if isinstance(record, dict) else {}
        before, after = (next((fields[key] for key in known if key in fields), None) for known in COLUMNS.values())
        pair_id = fields.get("id")
        if not isinstance(before, str) or not isinstance(after, str):
            on_bad_row(f'{name}:{number}: needs the strings "before" and "after"')
        elif not is_text(f"{before}{after}{pair_id}"):
            on_bad_row(f"{name}:{number}: has half of a surrogate pair, which is not text")
        else:
            yield Pair(number, before, after, None if pair_id is None else str(pair_id))
