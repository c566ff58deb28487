"""Reading a team's history from wherever it is kept. Whatever is left out is counted, with the reason."""

import re
from collections.abc import Iterable
from pathlib import Path

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import read_bytes, require_text
from learnerfix_nn.files.documents import Reader
from learnerfix_nn.files.docx import tracked_paragraphs
from learnerfix_nn.files.essay import Essay, Omission
from learnerfix_nn.files.folders import walk
from learnerfix_nn.files.pairs import read_pairs
from learnerfix_nn.japanese.sentences import has_japanese, sentences
from learnerfix_nn.tasks.proofread.cases import Case, History
from learnerfix_nn.tasks.proofread.data import casebase, prh, repository
from learnerfix_nn.tasks.proofread.data.pairing import ALIKE, sentence_cases
from learnerfix_nn.tasks.proofread.overriding import standing

STARTER = Path(__file__).parents[3] / "corpora" / "starter" / "history.tsv"
_LATIN_TERM = re.compile(r"\S+(?: \S+){0,3}(?<![.!?])")

Source = str | Path | Iterable[tuple[str, str]]


def read_history(path: Path, encoding: str | None = None) -> History:
    """Read a team's history.

    From a case base, JSONL, a table, a prh dictionary, a Word file's tracked changes, or a folder.
    """
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if path.is_dir():
        return _from_repository(path, encoding) if repository.is_in_repository(path) else read_pages(path, encoding)
    if path.suffix.lower() in prh.SUFFIXES:
        return prh.read_prh(path, encoding)
    if path.is_file() and casebase.is_case_base(path):
        return casebase.read(path)
    history = History()
    if path.suffix.lower() == ".docx":
        for number, (before, after) in enumerate(tracked_paragraphs(read_bytes(path), str(path)), 1):
            if before != after:
                add_pair(history, before, after, f"{path.name}:{number}", ALIKE / 2)
        return history

    def bad_row(message: str) -> None:
        where, _, reason = message.partition(": ")
        history.rows += 1
        history.leave_out(where, reason, is_fault=True)

    for pair in read_pairs(path, encoding, bad_row):
        add_pair(history, pair.before, pair.after, ":".join(filter(None, [path.name, pair.sheet, str(pair.line)])))
    return history


def read_pages(path: Path, encoding: str | None = None) -> History:
    """Finished pages: a document, or a folder of them."""
    history, reader = History(), Reader(encoding=encoding)
    for entry in walk(path, (), repository.PROSE_SUFFIXES) if path.is_dir() else [path]:
        _add_pages(history, [entry] if isinstance(entry, Omission) else reader.read(str(entry), read_bytes(entry)))
    return history


def typed_cases(before: str, after: str) -> list[Case]:
    """Make the cases of one correction that a person gives."""
    require_text(before + after, "the case")
    add_pair(history := History(), before, after, "added by hand")
    if not history.cases:
        raise InputError("before and after must be two different versions of a Japanese sentence, or of a term")
    return history.cases


def teach(base: Path, cases: list[Case]) -> int:
    """Add a person's cases to a base, and revive any that are disabled or overridden there. Gives how many it was."""
    stored = {(case.before, case.after) for case in casebase.list_cases(base)} if _has_content(base) else set()
    again = [case for case in cases if (case.before, case.after) in stored]
    in_force = {(case.before, case.after) for case in standing(casebase.read(base).cases)} if again else set()
    return casebase.add(
        base, History(cases), [case for case in again if (case.before, case.after) not in in_force]
    ).cases


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def add_pair(history: History, before: str, after: str, source: str, alike: float = 0) -> None:
    """Add the sentences that a correction changed to a history, or else count it as left out."""
    history.rows += 1
    cases = list(sentence_cases(before, after, source, alike))
    before, after = before.strip(), after.strip()
    if before == after:
        history.leave_out(source, "before and after are the same")
    elif not before or not after:
        history.leave_out(source, "before or after is empty")
    elif cases:
        history.cases += cases
    elif not (has_japanese(before) and has_japanese(after)):
        if _LATIN_TERM.fullmatch(before) and "\n" not in after:
            history.cases.append(Case(before, after, source))
        else:
            history.leave_out(source, "neither Japanese nor a term")
    else:
        history.leave_out(source, "only whole sentences, markup or spaces were added, removed or replaced")


def _from_repository(folder: Path, encoding: str | None) -> History:
    history, reader = History(cases=list(repository.corrections(folder))), Reader(encoding=encoding)
    for name, data in repository.head_pages(folder):
        _add_pages(history, reader.read_as_text(name, data))
    return history if history else read_pages(folder, encoding)  # Git may track nothing in it.


def _add_pages(history: History, pages: Iterable[Essay | Omission]) -> None:
    for page in pages:
        if isinstance(page, Omission):
            history.remarks.append(page.message)
        else:
            history.finished += [sentence.text for sentence in sentences(page.text)]


def read_source(source: Source, encoding: str | None) -> History:
    """Read a history that a user names or gives as pairs, and refuse one that holds no corrections."""
    if isinstance(source, str | Path):
        history = read_history(STARTER if source == "starter" else Path(source).expanduser(), encoding)
    else:
        history = History()
        for number, pair in enumerate(source, 1):
            if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(side, str) for side in pair):
                raise InputError(f"case {number} is not a pair of strings: before and after")
            add_pair(history, *pair, f"case {number}")
    if not history.cases and not history.patterns:
        name = source if isinstance(source, str | Path) else "the history"
        raise InputError(f"{name}: holds no corrections of Japanese{history.first_omission()}")
    return history
