"""A saved case base: one SQLite file, so that a crash or a second writer loses nothing."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.errors import InputError
from learnerfix_nn.tasks.proofread.cases import Case

FORMAT_VERSION = 1

_APPLICATION_ID = 0x4C465843
_SECONDS_TO_WAIT = 120
_SCHEMA = """CREATE TABLE cases (
    id INTEGER PRIMARY KEY, "before" TEXT NOT NULL, "after" TEXT NOT NULL, source TEXT NOT NULL,
    enabled INTEGER NOT NULL DEFAULT 1, UNIQUE ("before", "after"))"""


class SavedCase(NamedTuple):
    id: int
    before: str
    after: str
    source: str
    enabled: bool


def is_case_base(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def add_cases(path: Path, cases: Iterable[Case]) -> int:
    """All or none, into a new base if there is none. Gives how many were new: a disabled case stays disabled."""
    rows = [(case.before, case.after, case.source) for case in cases]
    with _transaction(path, "rwc") as base:
        insert = 'INSERT OR IGNORE INTO cases ("before", "after", source) VALUES (?, ?, ?)'
        return base.executemany(insert, rows).rowcount


def list_cases(path: Path) -> list[SavedCase]:
    with _transaction(path, "ro") as base:
        rows = base.execute('SELECT id, "before", "after", source, enabled FROM cases ORDER BY id')
        return [SavedCase(*row)._replace(enabled=bool(row[-1])) for row in rows]


def set_enabled(path: Path, ids: Sequence[int], enabled: bool) -> None:
    with _transaction(path, "rw") as base:
        for number in ids:
            update = "UPDATE cases SET enabled = ? WHERE id = ?"
            if not 0 < number < 1 << 63 or not base.execute(update, (enabled, number)).rowcount:
                raise InputError(f"{path}: has no case {number}, so nothing was changed")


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
                base.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            (version,) = base.execute("PRAGMA user_version").fetchone()
            if base.execute("PRAGMA application_id").fetchone() != (_APPLICATION_ID,):
                raise InputError(f"{path}: not a learnerfix case base")
            if version != FORMAT_VERSION:
                raise InputError(f"{path}: has format {version}, which this release cannot read; upgrade learnerfix-nn")
            yield base
            base.execute("COMMIT")
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot be used as a case base ({error})") from None
