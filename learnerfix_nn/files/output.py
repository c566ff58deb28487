"""Where a command's results go."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from learnerfix_nn.console import printable
from learnerfix_nn.storage import atomic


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
    # JSON allows these raw, but terminals obey the first kind and line readers split at the second.
    unsafe = "[\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
    return re.sub(unsafe, lambda match: f"\\u{ord(match.group()):04x}", json.dumps(record, ensure_ascii=False)) + "\n"


def for_terminal(text: str) -> str:
    return printable(text.replace("\r\n", "\n"))


def to_terminal(output: Path | None) -> bool:
    return output is None and sys.stdout.isatty()


def progress(unit: str, output: Path | None, total: int | None = None) -> Any:
    from tqdm import tqdm

    # Results that scroll by in a terminal are progress enough.
    return tqdm(unit=f" {unit}", total=total, leave=False, delay=3, disable=to_terminal(output) or None)


def _encoded(piece: str | bytes) -> bytes:
    return piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
