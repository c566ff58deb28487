"""A saved case base: one SQLite file, so that a crash or a second writer loses nothing."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.errors import InputError
from learnerfix_nn.tasks.proofread.cases import Case, History, PatternRule

FORMAT_VERSION = 2

_APPLICATION_ID = 0x4C465843
_SECONDS_TO_WAIT = 120
_SCHEMA = """CREATE TABLE cases (
    id INTEGER PRIMARY KEY, "before" TEXT NOT NULL, "after" TEXT NOT NULL, source TEXT NOT NULL,
    enabled INTEGER NOT NULL DEFAULT 1, UNIQUE ("before", "after"))"""


# A base stays in format 1 until it needs more, so that a team's older installations can still share it.
_TO_FORMAT_2 = (
    "ALTER TABLE cases ADD COLUMN empty_group INTEGER",  # Not null in a pattern.
    "ALTER TABLE cases ADD COLUMN note TEXT",
    "CREATE TABLE finished (id INTEGER PRIMARY KEY, sentence TEXT NOT NULL UNIQUE)",
    "PRAGMA user_version = 2",
)


class Added(NamedTuple):
    cases: int
    patterns: int
    finished: int


class SavedCase(NamedTuple):
    id: int
    before: str
    after: str
    source: str
    enabled: bool


def is_case_base(path: Path) -> bool:
    """Whether a file is an SQLite database."""
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def add(path: Path, history: History, revived: Iterable[Case] = ()) -> Added:
    """Add a history's cases to a base.

    All or none, into a new base if there is none. Gives how many were new. A case that the base has stays as
    it is, unless it is among the `revived`: those are enabled, and become its latest, under new numbers.
    """
    with _transaction(path, "rwc") as base:
        insert = 'INSERT OR IGNORE INTO cases ("before", "after", source) VALUES (?, ?, ?)'
        # Of a case that the history repeats, the last place counts, since it may undo what came between.
        last_first = {(case.before, case.after): case for case in reversed(history.cases)}
        cases = base.executemany(insert, map(astuple, reversed(last_first.values()))).rowcount
        cases += base.executemany(insert.replace("IGNORE", "REPLACE"), map(astuple, revived)).rowcount
        if not history.patterns and not history.finished:
            return Added(cases, 0, 0)
        for statement in _TO_FORMAT_2 if _version(base) == 1 else ():
            base.execute(statement)
        insert = 'INSERT OR IGNORE INTO cases ("before", "after", source, empty_group, note) VALUES (?, ?, ?, ?, ?)'
        patterns = base.executemany(insert, [(*astuple(case), *rest) for case, *rest in history.patterns]).rowcount
        finished = base.executemany("INSERT OR IGNORE INTO finished VALUES (NULL, ?)", zip(history.finished)).rowcount
        return Added(cases, patterns, finished)


def read(path: Path) -> History:
    """What is enabled. Each case's source is its number here."""
    history = History()
    with _transaction(path, "ro") as base:
        is_first_format = _version(base) == 1
        columns = 'id, "before", "after", ' + ("NULL, NULL" if is_first_format else "empty_group, note")
        for number, before, after, empty_group, note in base.execute(
            f"SELECT {columns} FROM cases WHERE enabled ORDER BY id"
        ):
            case = Case(before, after, f"{path.name}:{number}")
            if empty_group is None:
                history.cases.append(case)
            else:
                history.patterns.append(PatternRule(case, empty_group, note))
        if not is_first_format:
            history.finished = [sentence for (sentence,) in base.execute("SELECT sentence FROM finished ORDER BY id")]
    return history


def list_cases(path: Path) -> list[SavedCase]:
    """Give every case of a base, with those that are disabled."""
    with _transaction(path, "ro") as base:
        rows = base.execute('SELECT id, "before", "after", source, enabled FROM cases ORDER BY id')
        return [SavedCase(*row)._replace(enabled=bool(row[-1])) for row in rows]


def set_enabled(path: Path, ids: Sequence[int], enabled: bool) -> None:
    """Enable or disable cases: all of them, or none if one is unknown."""
    with _transaction(path, "rw") as base:
        for number in ids:
            update = "UPDATE cases SET enabled = ? WHERE id = ?"
            if not 0 < number < 1 << 63 or not base.execute(update, (enabled, number)).rowcount:
                raise InputError(f"{path}: has no case {number}, so nothing was changed")


def _version(base: sqlite3.Connection) -> int:
    return base.execute("PRAGMA user_version").fetchone()[0]


@contextmanager
def _transaction(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    if mode != "rwc" and not path.is_file():
        raise InputError(f"{path}: no such case base")
    # Even a reader opens it for writing if it may, to roll back what a crash left half done.
    address = f"{path.absolute().as_uri()}?mode={'rwc' if mode == 'rwc' else 'rw'}"
    try:
        with closing(sqlite3.connect(address, _SECONDS_TO_WAIT, isolation_level=None, uri=True)) as base:
            base.execute("BEGIN" if mode == "ro" else "BEGIN IMMEDIATE")
            if mode == "rwc" and not base.execute("SELECT 1 FROM sqlite_master").fetchone():
                base.execute(_SCHEMA)
                base.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                base.execute("PRAGMA user_version = 1")
            version = _version(base)
            if base.execute("PRAGMA application_id").fetchone() != (_APPLICATION_ID,):
                raise InputError(f"{path}: not a learnerfix case base")
            if not 1 <= version <= FORMAT_VERSION:
                raise InputError(f"{path}: has format {version}, which this release cannot read; upgrade learnerfix-nn")
            yield base
            base.execute("COMMIT")
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot be used as a case base ({error})") from None
