"""The rows of CSV, TSV and xlsx files, before anything is known of their headings."""

import csv
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from learnerfix_nn.files import limits
from learnerfix_nn.files.archive import count_in_xml, office_file
from learnerfix_nn.files.decode import UNDECODED, decode
from learnerfix_nn.files.xlsx import as_transitional

_SEPARATORS = ",\t;|"
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_")  # How a workbook writes a control character, and an underscore.


class Row(NamedTuple):
    number: int
    cells: list[str]
    fault: str = ""  # Why it cannot be read.

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


class Sheet(NamedTuple):
    rows: list[Row]  # None is empty.
    name: str = ""  # In a workbook.
    separator: str = ""  # In a text file.


def workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    """Read the rows of each sheet of a workbook."""
    import openpyxl  # With defusedxml installed, it resolves no entities.

    sheets, cells = [], 0
    with office_file(data, name, "xlsx"), warnings.catch_warnings(action="ignore"):  # Of styles that it skips.
        book = openpyxl.load_workbook(io.BytesIO(as_transitional(data)), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state a wrong size.
            rows = []
            for number, values in enumerate(sheet.values, 1):
                cells += len(values)
                limits.require_within(cells, limits.CELLS, "cells or more", name)
                if texts := _filled_cells(values):
                    rows.append(Row(number, texts))
            sheets.append(Sheet(rows, sheet.title))
    return sheets


def require_few_rows(data: bytes, name: str, is_workbook: bool) -> None:
    """Refuse a table that is too long, without reading it."""
    if is_workbook:
        with office_file(data, name, "xlsx") as archive:
            rows = count_in_xml(archive, b"</row>", b":row>")
        limits.require_within(rows, limits.ROWS, "rows", name)
    else:  # A cell may hold several lines.
        limits.require_within(max(data.count(b"\n"), data.count(b"\r")), 5 * limits.ROWS, "lines", name)


def splittings(data: bytes, name: str, encoding: str | None) -> Iterator[Sheet]:
    """A text file under each separator that it may have, the likeliest first."""
    content = decode(data, name, encoding, by_line=True)
    content = re.sub(r"\A\"?sep=.\"?(?=[\r\n])", "", content)  # Excel's hint.
    lines = io.StringIO(content, newline="").readlines()
    usual = "\t" if name.lower().endswith(".tsv") else ","
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.DOCUMENT_CHARACTERS))
    for separator in dict.fromkeys([*(s for s in usual + _SEPARATORS if s in content[:10_000]), usual]):
        rows = list(_split(lines, separator))
        if separator == "\t" and _quotes_nothing(rows):
            rows = [Row(number, line.rstrip("\r\n").split("\t")) for number, line in enumerate(lines, 1)]
        yield Sheet([_tidied(row) for row in rows if row.filled], separator=separator)


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    """After a row that is not valid CSV, reading starts again on the next line."""
    done = 0
    while done < len(lines):
        first = done
        remaining = (lines[index] for index in range(first, len(lines)))
        reader = csv.reader(remaining, delimiter=separator, strict=True, skipinitialspace=True)
        try:
            for cells in reader:
                done = first + reader.line_num
                yield Row(done, cells)
        except csv.Error as error:
            cells = lines[done].rstrip("\r\n").split(separator)
            done += 1
            yield Row(done, cells, f"not valid CSV ({error}); is a quote missing?")


def _quotes_nothing(rows: list[Row]) -> bool:
    """Hand-made TSV does not, so the quotes in it are text."""
    return any(row.fault for row in rows) and not any("\n" in cell for row in rows for cell in row.cells)


def _tidied(row: Row) -> Row:
    fault = "not UTF-8 text" if any(map(UNDECODED.search, row.cells)) else row.fault
    return Row(row.number, [UNDECODED.sub("\ufffd", _without_returns(cell)) for cell in row.cells], fault)


def _filled_cells(values: Sequence[object]) -> list[str]:
    """Up to the last that holds anything. A format alone may reach to the end of the row."""
    width = max((place for place, value in enumerate(values, 1) if value is not None and str(value).strip()), default=0)
    return list(map(_cell_text, values[:width]))


def _cell_text(value: object) -> str:
    text = "" if value is None else _without_returns(str(value))
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)


def _without_returns(cell: str) -> str:
    """A workbook's carriage returns reach CSV files too, by way of programs that do not know the escape."""
    return re.sub(r"_x000[Dd]_\r?\n?", "\n", cell)
