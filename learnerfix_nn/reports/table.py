"""Corrections as new columns of a table. Text is never written so that a spreadsheet would take it for a formula."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from learnerfix_nn.console import complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.archive import office_file
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.sheets import Row, Sheet
from learnerfix_nn.files.tables import Table
from learnerfix_nn.files.xlsx import as_transitional, with_stored_values
from learnerfix_nn.reports.changes import in_full, why_unchecked
from learnerfix_nn.reports.revisions import xml_safe
from learnerfix_nn.reports.summary import by_category
from learnerfix_nn.text.edits import Correction

Cell = str | int
Results = Iterable[tuple[Essay, Correction]]

_WIDTHS = {"Corrected": 60, "Corrections": 12, "Categories": 30, "Notes": 70}  # Of the new columns, in a workbook.
_CELL_CHARACTERS, _COLUMNS = 32_767, 16_384  # Excel's limits.
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_HARMLESS = re.compile(r"[-+]?[\d.,]*%?")  # A number, or a dash for no answer.


@dataclass
class _Marked:
    """A table, and the cells that each of its rows gains."""

    table: Table
    added: dict[int, list[Cell]] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.table.sheet.rows)

    def rows(self) -> Iterator[tuple[Row, list[Cell]]]:
        """Every row, with its new cells. Titles get none."""
        header = self.table.header
        faults = {row.number: row.fault or "it is too long" for row in self.table.rows()}
        for row in self.table.sheet.rows:
            if row.number == header.number:
                yield row, [_unused(title, header.cells) for title in _WIDTHS]
            elif row.number in faults:
                yield row, self.added.get(row.number) or _not_checked(faults[row.number])
            else:
                yield row, []

    def grid(self) -> list[list[Cell]]:
        width = self.width
        return [[*row.cells, *[""] * (width - len(row.cells)), *added] for row, added in self.rows()]


def as_csv(results: Results, language: str, target: Path | None = None) -> Iterator[str]:
    """Several tables become one, with a first column that says where each row is from."""
    marked = _mark(results, language)
    if not marked:
        return
    rows = marked[0].grid() if len(marked) == 1 else _joined(marked)
    tabs = target is not None and target.suffix.lower() == ".tsv"
    separator = "\t" if tabs else ";" if marked[0].table.sheet.separator == ";" else ","
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(map(_defused, row) for row in rows)
    yield ("\ufeff" if target else "") + text.getvalue()  # Without the mark, Excel misreads a file of UTF-8.


def as_xlsx(results: Results, language: str) -> Iterator[bytes]:
    """A lone workbook keeps its sheets, formats and formulas. Otherwise each table is a sheet of a new one."""
    marked = _mark(results, language)
    if not marked:
        return
    first = marked[0].table
    original = first.workbook if all(other.table.workbook is first.workbook for other in marked) else None
    if original:
        original = as_transitional(original)
        book = _open_workbook(original, first.file)
        for sheet in marked:
            _add_columns(book[sheet.table.sheet.name], sheet)
    else:
        book = _new_workbook(marked)
    book.save(saved := io.BytesIO())
    yield with_stored_values(saved.getvalue(), original) if original else saved.getvalue()


def _mark(results: Results, language: str) -> list[_Marked]:
    """Texts that came from no table share one that is made for them."""
    header = Row(1, ["Name", "Text"])
    loose = Table("Texts", Sheet([header]), header, {}, None)
    marked: dict[Table, _Marked] = {}
    for essay, result in results:
        table, number = essay.table or loose, essay.row
        if table is loose:
            number = len(loose.sheet.rows) + 1
            loose.sheet.rows.append(Row(number, [str(essay.id), essay.text]))
        marked.setdefault(table, _Marked(table)).added[number] = _new_cells(essay, result, language)
    return list(marked.values())


def _new_cells(essay: Essay, result: Correction, language: str) -> list[Cell]:
    if reason := why_unchecked(essay, language):
        return _not_checked(reason)
    categories = ", ".join(f"{category.title} ({len(category.edits)})" for category in by_category(result))
    return [result.corrected, len(result.edits), categories, "\n".join(map(in_full, result.edits))]


def _not_checked(reason: str) -> list[Cell]:
    return ["", "", "", f"Not checked: {reason}"]


def _unused(title: str, headings: list[str]) -> str:
    """A table may have been through here before."""
    candidates = (title, *(f"{title} {number}" for number in range(2, len(headings) + 2)))
    return next(candidate for candidate in candidates if candidate not in headings)


def _joined(marked: list[_Marked]) -> list[list[Cell]]:
    """Columns are matched by their headings."""
    records, old_columns, new_columns = [], [], []
    for sheet in marked:
        table, grid = sheet.table, sheet.grid()
        header = (
            grid.pop(table.sheet.rows.index(table.header)) if table.header.number else [*table.header.cells, *_WIDTHS]
        )
        seen: Counter[Cell] = Counter()
        columns = []
        for heading in header:  # One may stand twice.
            seen[heading] += 1
            columns.append((heading, seen[heading]))
        old_columns += columns[: sheet.width]
        new_columns += columns[sheet.width :]
        source = f"{table.file}:{table.sheet.name}" if table.sheet.name else table.file
        records += [(source, dict(zip(columns, row, strict=False))) for row in grid]
    columns = list(dict.fromkeys(old_columns + new_columns))
    rows: list[list[Cell]] = [[source, *(cells.get(column, "") for column in columns)] for source, cells in records]
    return [["Source", *(heading for heading, _ in columns)], *rows]


def _defused(cell: Cell) -> Cell:
    is_formula = isinstance(cell, str) and _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell)
    return f"'{cell}" if is_formula else cell


def _open_workbook(data: bytes, name: str) -> Any:
    import openpyxl

    with office_file(data, name, "xlsx") as archive, warnings.catch_warnings(action="ignore"):
        if any(re.match(r"xl/(drawings/drawing|vbaProject|slicers|threadedComments)", n) for n in archive.namelist()):
            complain(f"{name}: its drawings, macros and comment threads may be changed or missing in the new workbook")
        return openpyxl.load_workbook(io.BytesIO(data), rich_text=True)


def _new_workbook(marked: list[_Marked]) -> Any:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for sheet in marked:
        title = sheet.table.sheet.name or re.split(r"[/\\]", sheet.table.file)[-1]
        worksheet = book.create_sheet(re.sub(r"[\[\]:*?/\\']", " ", xml_safe(title))[:28])
        for number, (row, _) in enumerate(sheet.rows(), 1):
            for column, text in enumerate(row.cells, 1):
                _put(worksheet.cell(number, column), text)
        _add_columns(worksheet, sheet, renumbered=True)
    return book


def _add_columns(worksheet: Any, marked: _Marked, renumbered: bool = False) -> None:
    from openpyxl.styles import Alignment

    first = _first_free_column(worksheet, marked)
    for index, (row, added) in enumerate(marked.rows(), 1):
        number = index if renumbered else row.number
        for column, value in enumerate(added, first):
            cell = worksheet.cell(number, column)
            _put(cell, value)
            cell.font = copy(worksheet.cell(number, 1).font) if row == marked.table.header else copy(cell.font)
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    _set_widths(worksheet, first)


def _first_free_column(worksheet: Any, marked: _Marked) -> int:
    # The public ways to visit cells would make every empty one, out to the last that has a format.
    filled = (cell.column for cell in worksheet._cells.values() if cell.value is not None)
    top = marked.table.header.number
    merged = (area.max_col for area in worksheet.merged_cells.ranges if area.max_row >= top)
    last = max([marked.width, *filled, *merged])
    if last + len(_WIDTHS) > _COLUMNS:
        raise InputError(
            f"{marked.table.file}: sheet '{worksheet.title}' has no room for new columns; use --format csv"
        )
    return last + 1


def _set_widths(worksheet: Any, first: int) -> None:
    """One setting may cover a range of columns. Ranges must not overlap, so it is cut around the new ones."""
    from openpyxl.utils import get_column_letter

    settings, last = worksheet.column_dimensions, first + len(_WIDTHS) - 1
    for letter, old in list(settings.items()):
        if old.min <= last and old.max >= first:
            del settings[letter]
            for start, end in ((old.min, first - 1), (last + 1, old.max)):
                if start <= end:
                    settings[get_column_letter(start)] = part = copy(old)
                    part.index, part.min, part.max = get_column_letter(start), start, end
    for column, width in enumerate(_WIDTHS.values(), first):
        settings[get_column_letter(column)].width = width


def _put(cell: Any, value: Cell) -> None:
    if isinstance(value, int):
        cell.value = value
    elif value:
        if len(value) > _CELL_CHARACTERS:
            complain(
                f"cell {cell.coordinate} is cut to Excel's {_CELL_CHARACTERS:,} characters; --format csv keeps all"
            )
        cell.value = xml_safe(value[:_CELL_CHARACTERS])
        cell.data_type = "s"  # openpyxl takes whatever starts with = for a formula.
        cell.quotePrefix = bool(_FORMULA.match(value))  # And so would Excel, once the cell is edited.
