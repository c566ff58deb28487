"""Bytes to text, in the one place that every reader goes through."""

import codecs
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from learnerfix_nn.errors import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Western text has an accent or a curly quote here and there; other legacy encodings come in long runs.
_FOREIGN_RUN = re.compile(rb"[\x80-\xff]{4}|(?:[\x80-\xff][\x40-\x7e]){4}")


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Decode by `encoding`, else a byte-order mark, else as UTF-8 or Windows-1252. Line ends stay as they are."""
    encoding = encoding or next((marked for mark, marked in _MARKS if data.startswith(mark)), None)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(data)
    except LookupError:
        raise InputError(f"unknown encoding '{encoding}'") from None
    except UnicodeDecodeError as error:
        if encoding or b"\0" not in data:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{name}:{line}: not {encoding or 'UTF-8'} text; save it as UTF-8, or name its encoding with --encoding"
            ) from None
        text = "\0"
    if "\0" in text:
        raise InputError(f"{name}: not a text file (for UTF-16 with no byte-order mark, use --encoding utf-16-le)")
    return text.removeprefix("\ufeff")


def _decode_unmarked(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _FOREIGN_RUN.search(data):
            raise
        return data.decode("cp1252")


def read_text(path: Path, encoding: str | None = None) -> str:
    try:
        return decode(path.read_bytes(), str(path), encoding)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, leaves alone the separators that may stand inside a JSON string or a word."""
    lines = re.split(r"\r\n?|\n", text)
    return lines if lines[-1] else lines[:-1]


def json_lines(text: str, name: str) -> Iterator[tuple[int, Any]]:
    """Each line that is not blank, with its number. Strings may hold raw control characters."""
    for number, line in enumerate(split_lines(text), 1):
        if line.strip():
            try:
                yield number, json.loads(line, strict=False)
            except json.JSONDecodeError as error:
                raise InputError(f"{name}:{number}: not valid JSON ({error.msg})") from None
