"""CSV, TSV and xlsx files as people save them: any separator, empty rows, and a title above the header."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits
from learnerfix_nn.files.archive import office_file
from learnerfix_nn.files.decode import read_bytes, read_text, split_lines

SUFFIXES = (".csv", ".tsv", ".xlsx")

Row = tuple[int, list[str]]  # With its line number.

_SEPARATORS = ",\t;|"
_HEADER_WITHIN = 30  # Rows.


def read_table(
    path: Path, columns: Mapping[str, Collection[str]], required: Collection[str], encoding: str | None = None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that is not empty, by the keys of `columns`, which gives the headings that each may have.

    With no header, a table that has exactly as many columns as are `required`, and at least two, is read in that order.
    """
    names = {_heading(name): key for key, known in columns.items() for name in known}
    readings = _sheets(path) if path.suffix.lower() == ".xlsx" else _splittings(path, encoding)
    tables = [[row for row in rows if any(cell.strip() for cell in row[1])] for rows in readings]
    for rows in tables:
        for index, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
            places = {names[h]: place for place, h in reversed(list(enumerate(map(_heading, cells)))) if h in names}
            if places.keys() >= set(required):
                return _records(path, rows[index + 1 :], places, cells)
    for rows in tables:
        if not rows or (len(required) > 1 and len(rows[0][1]) == len(required)):
            return _records(path, rows, {key: place for place, key in enumerate(required)}, list(required))
    number, seen = max(
        (row for rows in tables for row in rows[:_HEADER_WITHIN]), key=lambda row: (len(row[1]), -row[0])
    )
    wanted = " and ".join(f"'{next(iter(columns[key]))}'" for key in required)
    raise InputError(f"{path}:{number}: needs a header with {wanted}, and has: {', '.join(c[:20] for c in seen[:12])}")


def _heading(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell[:200]).casefold().replace("_", " ").split())


def _records(
    path: Path, rows: list[Row], places: dict[str, int], header: list[str]
) -> Iterator[tuple[int, dict[str, str]]]:
    for number, cells in rows:
        if any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(f"{path}:{number}: has {len(cells)} columns, not {len(header)}; is a quote missing?")
        if cells != header:  # Joined files repeat it.
            yield number, {key: cells[place] if place < len(cells) else "" for key, place in places.items()}


def _splittings(path: Path, encoding: str | None) -> Iterator[list[Row]]:
    """The file under each separator, the likeliest first."""
    content = re.sub(r"\Asep=.\r?(?=\n)", "", read_text(path, encoding))  # Excel's hint.
    opening = content[:10_000]
    usual = "\t" if path.suffix.lower() == ".tsv" else ","
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.DOCUMENT_CHARACTERS))
    for separator in dict.fromkeys([*(s for s in usual + _SEPARATORS if s in opening), usual]):
        reader = csv.reader(io.StringIO(content, newline=""), delimiter=separator, strict=True, skipinitialspace=True)
        try:
            yield [(reader.line_num, cells) for cells in reader]
        except csv.Error as error:
            if separator == "\t":  # Hand-made TSV quotes nothing.
                yield [(number, line.split("\t")) for number, line in enumerate(split_lines(content), 1)]
            elif not any(s in opening for s in _SEPARATORS if s != separator) or "end of data" in str(error):
                raise InputError(f"{path}:{reader.line_num}: not valid CSV ({error})") from None
    yield [(1, [opening.partition("\n")[0] or "?"])]  # What to show if nothing else could be read.


def _sheets(path: Path) -> list[list[Row]]:
    import openpyxl  # With defusedxml installed, it resolves no entities.

    data = read_bytes(path)
    with office_file(data, str(path), "xlsx"), warnings.catch_warnings(action="ignore"):  # Of styles that it skips.
        sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # Some programs state a wrong size.
        return [
            [(n, ["" if cell is None else str(cell) for cell in row]) for n, row in enumerate(sheet.values, 1)]
            for sheet in sheets
        ]
