"""Tables as people save them: any separator, several sheets, a title above the header, and headings of their own."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from string import ascii_uppercase

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.kinds import identify
from learnerfix_nn.files.sheets import Row, Sheet, require_few_rows, splittings, workbook_sheets

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")

Columns = Mapping[str, Collection[str]]  # The headings that each column may have, the usual one first.

_HEADER_WITHIN = 30  # Rows.
_COLUMN_LETTER = re.compile(r"(?:column )?([a-z])")
_SENTENCE = re.compile(r"(?:\S+\s+){2}.*[.!]\W*|.*。.*|.{150,}", re.DOTALL)
_USUAL_HEADING = re.compile(
    r"\b(name|id|no|number|time(stamp)?|date|e-?mail|student|pupil|essay|text|answer|response)\b|氏名|名前|番号|タイム|作文"
)
_QUALTRICS_IDS = '{"ImportId"'


@dataclass(frozen=True, eq=False)
class Table:
    file: str
    sheet: Sheet
    header: Row  # Number 0, if the sheet has none.
    places: dict[str, int]  # Of the columns that were asked for.
    workbook: bytes | None

    def rows(self) -> Iterator[Row]:
        """Give the rows below the header, each at least as wide as it."""
        width, header = len(self.header.cells), list(map(heading_key, self.header.cells))
        for row in self.sheet.rows:
            if (
                row.number <= self.header.number or list(map(heading_key, row.cells)) == header
            ):  # Joined files repeat it.
                continue
            if row.cells[0].startswith(_QUALTRICS_IDS):
                continue
            if not self.workbook and any(cell.strip() for cell in row.cells[width:]):
                row = row._replace(fault=row.fault or f"has {len(row.cells)} columns, not {width}; is a quote missing?")
            yield row._replace(cells=row.cells + [""] * (width - len(row.cells)))


def read_tables(
    data: bytes, name: str, columns: Columns, encoding: str | None = None
) -> tuple[list[Table], list[Sheet]]:
    """The sheets that have all of `columns`, and those that do not.

    A file with no header is read in the order of `columns` if it has just so many, and they are at least two.
    """
    is_workbook = identify(name, data) == "xlsx"
    workbook = data if is_workbook else None
    sheets = [sheet for sheet in workbook_sheets(data, name) if sheet.rows] if is_workbook else []
    readings = [[sheet] for sheet in sheets] if is_workbook else [list(splittings(data, name, encoding))]
    if not any(sheet.rows for candidates in readings for sheet in candidates):
        return [], []
    found = [_headed(name, candidates, columns, workbook) for candidates in readings]
    if not any(found):
        found = [_lettered(name, candidates, columns, workbook) for candidates in readings]
    if not any(found):
        found = [_headless(name, candidates, columns, workbook) for candidates in readings]
    if not any(found):
        _, header = _likeliest_header([sheet for candidates in readings for sheet in candidates])
        wanted = " and ".join(_some_headings(known) for known in columns.values())
        raise InputError(f"{name}:{header.number}: needs a header with {wanted}, and has: {listed(header.cells)}")
    unread = [candidates[0] for candidates, table in zip(readings, found, strict=True) if not table]
    return [table for table in found if table], unread


def headings(data: bytes, name: str, encoding: str | None = None) -> list[str]:
    """Give the headings of all the sheets of a table of essays. Where there are none, columns go by their letters."""
    is_workbook = identify(name, data) == "xlsx"
    require_few_rows(data, name, is_workbook)
    if is_workbook:
        readings = [[sheet] for sheet in workbook_sheets(data, name) if sheet.rows]
    else:
        readings = [list(splittings(data, name, encoding))]
    cells = (cell for candidates in readings for cell in _header_or_letters(candidates)[1].cells)
    return list(dict.fromkeys(cell for cell in cells if cell.strip()))


def heading_key(cell: str) -> str:
    """Reduce a heading to a form in which its spellings compare equal."""
    return " ".join(unicodedata.normalize("NFKC", cell[:1000]).casefold().replace("_", " ").split())


def mentions(heading: str, word: str) -> bool:
    """Whether a heading holds a word.

    Both are keys. An English word must stand whole, and one kanji alone is part of too many words.
    """
    return len(word) > 1 and bool(re.search(rf"(?<![a-z0-9]){re.escape(word)}(?![a-z0-9])", heading))


def listed(cells: list[str]) -> str:
    """Join the first few cells for a message, each cut short."""
    return ", ".join(cell if len(cell) <= 40 else f"{cell[:40]}…" for cell in cells[:20] if cell.strip())


def _headed(name: str, candidates: list[Sheet], columns: Columns, workbook: bytes | None) -> Table | None:
    """By whole headings, or else by headings that contain the words. A row of text might, so it must look the part."""
    for sheet in candidates:
        for row in sheet.rows[:_HEADER_WITHIN]:
            if matches := _matches(row, columns, str.__eq__):
                header = _qualtrics_questions(sheet) or row
                return Table(name, sheet, header, {key: places[0] for key, places in matches.items()}, workbook)
    for sheet, row in _possible_headers(candidates):
        if matches := _matches(row, columns, mentions):
            chosen = {key: _plainest(f"{name}:{row.number}", row, places) for key, places in matches.items()}
            if len(set(chosen.values())) == len(columns):
                return Table(name, sheet, row, chosen, workbook)
    return None


def _matches(row: Row, columns: Columns, fits: Callable[[str, str], bool]) -> dict[str, list[int]] | None:
    cells = list(map(heading_key, row.cells))
    matches = {
        key: [place for place, cell in enumerate(cells) if any(fits(cell, heading_key(word)) for word in known)]
        for key, known in columns.items()
    }
    if fits is mentions and len(columns) > 1 and any(cell.endswith((".", "。", "?", "!")) for cell in cells):
        return None  # A pair of sentences, in a file that has no header.
    return matches if all(matches.values()) else None


def _plainest(where: str, header: Row, places: list[int]) -> int:
    """Microsoft Forms puts "Points - QUESTION" and "Feedback - QUESTION" beside each question."""
    shortest = min(places, key=lambda place: len(header.cells[place]))
    if all(heading_key(header.cells[shortest]) in heading_key(header.cells[place]) for place in places):
        return shortest
    raise InputError(f"{where}: several headings fit: {listed([header.cells[place] for place in places])}")


def _possible_headers(sheets: list[Sheet]) -> list[tuple[Sheet, Row]]:
    """The rows down to the first that is as full as any, less titles. The highest and then the fullest comes first."""
    if questions := [(sheet, row) for sheet in sheets if (row := _qualtrics_questions(sheet))]:
        return questions
    opening = [(sheet, row) for sheet in sheets for row in sheet.rows[:_HEADER_WITHIN]]
    opening.sort(key=lambda entry: (entry[1].number, -entry[1].filled))
    if all(row.filled == 1 for row in sheets[0].rows) and not any(row.filled > 1 for _, row in opening[:1]):
        return opening[:1] + [(sheet, row) for sheet, row in opening[1:] if row.filled > 1][:1]
    possible = []
    for sheet, row in opening:
        above = [other.filled for other in sheet.rows[:_HEADER_WITHIN] if other.number < row.number]
        if row.filled > max(above, default=1):
            possible.append((sheet, row))
    return possible


def _qualtrics_questions(sheet: Sheet) -> Row | None:
    """Qualtrics writes a row of codes, and then one of questions."""
    if len(sheet.rows) < 2 or "ResponseId" not in sheet.rows[0].cells:
        return None
    second = sheet.rows[1]
    return None if any(cell.startswith("R_") for cell in second.cells) else second


def _likeliest_header(sheets: list[Sheet]) -> tuple[Sheet, Row]:
    possible = _possible_headers(sheets)
    if not possible:
        return sheets[0], Row(1, [])
    first_sheet = possible[0][0]
    return first_sheet, max((row for sheet, row in possible if sheet is first_sheet), key=lambda row: row.filled)


def _header_or_letters(candidates: list[Sheet]) -> tuple[Sheet, Row]:
    """A row with a sentence and none of the usual headings is a pupil's."""
    sheet, row = _likeliest_header(candidates)
    cells = list(map(heading_key, row.cells))
    labels = [cell for cell in cells if not _SENTENCE.fullmatch(cell)]
    if labels == cells or any(map(_USUAL_HEADING.search, labels)):
        return sheet, row
    width = max(len(row.cells) for row in sheet.rows)
    return sheet, Row(0, [f"Column {letter}" for letter in ascii_uppercase[:width]])


def _lettered(name: str, candidates: list[Sheet], columns: Columns, workbook: bytes | None) -> Table | None:
    """One column may be asked for as "B" or "Column B"."""
    (key, known), *others = columns.items()
    letter = _COLUMN_LETTER.fullmatch(heading_key(next(iter(known))))
    if others or not letter:
        return None
    sheet, header = _header_or_letters(candidates)
    place = ascii_uppercase.index(letter[1].upper())
    return Table(name, sheet, header, {key: place}, workbook) if place < len(header.cells) else None


def _headless(name: str, candidates: list[Sheet], columns: Columns, workbook: bytes | None) -> Table | None:
    for sheet in candidates:
        opening = sheet.rows[: _HEADER_WITHIN if workbook else 1]  # A workbook's row ends at its last filled cell.
        if max((len(row.cells) for row in opening), default=0) == len(columns) > 1:
            places = {key: place for place, key in enumerate(columns)}
            return Table(name, sheet, Row(0, list(columns)), places, workbook)
    return None


def _some_headings(known: Collection[str]) -> str:
    """The usual one, and its Japanese."""
    usual, *others = known
    japanese = next((heading for heading in others if not heading.isascii()), None)
    return f"'{usual}' (or '{japanese}')" if japanese else f"'{usual}'"
