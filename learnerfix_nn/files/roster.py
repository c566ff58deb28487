"""A class in a table: an essay in each row, known by its writer's name."""

import re
from collections.abc import Iterator

from learnerfix_nn.files import moodle
from learnerfix_nn.files.essay import Essay, Omission
from learnerfix_nn.files.kinds import identify
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.files.sheets import Row, Sheet, require_few_rows
from learnerfix_nn.files.tables import Table, heading_key, read_tables

# Each is matched against a whole heading. Microsoft Forms numbers one that repeats its own "Name".
_FULL_NAME = re.compile(
    r"((your|full|student|pupil|learner)('?s)? )*name ?\d?|(生徒|学生)?(氏名|名前)|お名前|[生学][徒生]名"
)
_GIVEN_NAME = re.compile(r"(recipient )?(first|given) ?name|forename|名")
_FAMILY_NAME = re.compile(r"(recipient )?(last|family) ?name|surname|姓|名字|苗字")
_ASKS_FOR_NAME = re.compile(
    r"(?!.*(file|user|teacher|class|course|school|group|assignment|of |先生|教員|担任))"
    r".{0,30}(\bname\b|氏名|名前).{0,30}"
)
_OTHER_LABELS = (
    re.compile(r"student|pupil|learner|author|writer|生徒|学生"),
    re.compile(r"(student|pupil) (id|number|no\.?)|id number|学籍番号|出席番号"),
    re.compile(r"e-?mail( address)?|user ?name|メール(アドレス)?"),
    re.compile(r"id|identifier"),
)
_NO_NAME = ("", "-", "anonymous", "匿名")
_SENTENCE = 30  # Characters. A sheet whose cells are all shorter holds marks or settings, and no essays.


def read_class(data: bytes, name: str, column: str, encoding: str | None) -> Iterator[Essay | Omission]:
    """Read each pupil's text from a column of a table."""
    require_few_rows(data, name, identify(name, data) == "xlsx")
    tables, unread = read_tables(data, name, {"text": [column]}, encoding)
    if not tables:
        yield Omission(f"{name}: is empty", is_skip=False)
    for sheet in unread:
        yield Omission(
            f"{name}: sheet '{sheet.name}' has no column '{column}', and is not read", _may_hold_essays(sheet)
        )
    seen: set[str] = set()
    for table in tables:
        where = f"{name}:{table.sheet.name}" if len(tables) > 1 else name
        yield from _read_table(table, where, seen)


def _read_table(table: Table, where: str, seen: set[str]) -> Iterator[Essay | Omission]:
    headings, place = list(map(heading_key, table.header.cells)), table.places["text"]
    if headings.count(headings[place]) > 1:
        yield Omission(
            f"{where}: only the first column called '{table.header.cells[place]}' is read; rename the others"
        )
    headings[place] = ""
    rows = list(table.rows())
    name_columns = _name_columns(headings) if table.header.number else _short_columns(rows, len(headings), place)
    if not rows:
        yield Omission(f"{where}: has no rows below its header", is_skip=False)
    for row in rows:
        if row.fault:
            yield Omission(f"{where}:{row.number}: {row.fault}")
            continue
        writer, position = _writer(row, name_columns), f"{where}:{row.number}"
        essay_id = f"{writer} ({position})" if writer in seen else writer or position
        seen.add(essay_id)
        cell = row.cells[place]
        text = moodle.visible_text(cell) if moodle.is_html(cell) else cell
        yield Essay(essay_id, Typeset(text), table=table, row=row.number)


def _name_columns(headings: list[str]) -> list[list[int]]:
    """The ways to name a row, the best first. Each is the columns to join."""

    def find(pattern: re.Pattern[str]) -> list[int]:
        return [place for place, heading in enumerate(headings) if pattern.fullmatch(heading.rstrip(":*? "))]

    given, family = find(_GIVEN_NAME)[:1], find(_FAMILY_NAME)[:1]
    in_japanese = bool(family) and not headings[family[0]].isascii()
    full = [[place] for place in find(_FULL_NAME)]
    if family and not given and full:  # "Name" beside "Surname".
        given = full.pop(0)
    labels = [[place] for pattern in (_ASKS_FOR_NAME, *_OTHER_LABELS) for place in find(pattern)]
    return [*full, family + given if in_japanese else given + family, *labels]


def _short_columns(rows: list[Row], width: int, essays: int) -> list[list[int]]:
    """With no headings, a column of short cells may name the rows. One without digits comes first."""
    columns = {place: [row.cells[place] for row in rows] for place in range(width) if place != essays}
    short = [place for place, cells in columns.items() if all(len(cell) < _SENTENCE for cell in cells)]
    return [[place] for place in sorted(short, key=lambda place: bool(re.search(r"\d", "".join(columns[place]))))]


def _writer(row: Row, name_columns: list[list[int]]) -> str:
    names = (" ".join(" ".join(row.cells[place] for place in places).split()) for places in name_columns)
    return next((name for name in names if name.casefold() not in _NO_NAME), "")


def _may_hold_essays(sheet: Sheet) -> bool:
    """A page of instructions has one column."""
    rows = [row for row in sheet.rows if row.filled > 1]
    return any(len(cell) >= _SENTENCE or cell.count(" ") >= 3 for row in rows for cell in row.cells)
