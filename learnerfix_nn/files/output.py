"""Where a command's results go."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, count
from pathlib import Path
from typing import Any

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.storage import atomic


class Folder:
    """A file for each document, under the name that it had. None of them lands on an input."""

    def __init__(self, path: Path, inputs: list[str]) -> None:
        self._path, self._inputs = path, [Path(name) for name in inputs]
        self._taken: set[str] = set()
        if path.exists() and not path.is_dir():
            raise InputError(f"--output {path} is a file, and no folder")
        for source in self._inputs:
            if source.resolve().is_relative_to(path.resolve()):
                raise InputError(f"--output {path} holds the input {source}; choose another folder")

    def path_for(self, essay: Essay, suffix: str) -> Path:
        """Choose a file for a document's result, under a name that no other has."""
        return self._path / f"{unused_name(self._stem(str(essay.id)), self._taken)}{suffix}"

    def _stem(self, name: str) -> str:
        """A file keeps its place below its folder. Any other name may be a pupil's own text, and stays one name."""
        path = Path(name)
        if path in self._inputs:
            return path.stem
        for folder in self._inputs:
            if path.is_relative_to(folder) and ".." not in path.relative_to(folder).parts and os.path.isfile(path):  # noqa: PTH113
                return str(path.relative_to(folder).with_suffix(""))
        return safe_name(name)


def safe_name(name: str) -> str:
    """Make a name, which may be a pupil's own text, into one that any file system takes."""
    return re.sub(r'[\x00-\x1f\\/:*?"<>|]', "_", name)[:60].strip(". ") or "text"


def unused_name(stem: str, taken: set[str]) -> str:
    """Number a name if it is taken in any letter case, and take it."""
    numbered = chain([stem], (f"{stem} ({number})" for number in count(2)))
    name = next(name for name in numbered if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def write(pieces: Iterable[str | bytes], output: Path | None) -> None:
    """To standard output, or to a file that appears only when it is whole. With nothing to write, none appears."""
    remaining = iter(pieces)
    if (first := next(remaining, None)) is None:
        return
    if output is None:
        for piece in chain([first], remaining):
            if sys.stdout.isatty() and isinstance(piece, bytes):
                piece = for_terminal(piece.decode(errors="replace"))
            sys.stdout.buffer.write(_encoded(piece))
            sys.stdout.buffer.flush()
        return
    with atomic(output) as draft, draft.open("wb") as file:
        file.writelines(map(_encoded, chain([first], remaining)))


def as_lines(texts: Iterable[str], terminal: bool) -> Iterator[str]:
    """Exactly the texts, each starting on a line of its own. A terminal gets none of their control characters."""
    before = ""
    for text in texts:
        yield before + (for_terminal(text) if terminal else text)
        before = "" if text.endswith("\n") else "\n"


def json_line(record: object) -> str:
    """Write a record as one line of JSON that is safe to show in a terminal."""
    # JSON allows these raw, but terminals obey the first kind and line readers split at the second.
    unsafe = "[\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
    return re.sub(unsafe, lambda match: f"\\u{ord(match.group()):04x}", json.dumps(record, ensure_ascii=False)) + "\n"


def for_terminal(text: str) -> str:
    """Make a user's text safe to print."""
    return printable(text.replace("\r\n", "\n"))


def to_terminal(output: Path | None) -> bool:
    """Whether the results go to a terminal."""
    return output is None and sys.stdout.isatty()


def progress(unit: str, output: Path | None, total: int | None = None) -> Any:
    """Make a progress bar, which shows only if the results will not run into it."""
    from tqdm import tqdm

    # Results that scroll by in a terminal are progress enough.
    return tqdm(unit=f" {unit}", total=total, leave=False, delay=3, disable=to_terminal(output) or None)


def _encoded(piece: str | bytes) -> bytes:
    return piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
