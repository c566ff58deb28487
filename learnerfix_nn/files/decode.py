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
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Western text has an accent or a curly quote here and there; other legacy encodings come in long runs.
_FOREIGN_RUN = re.compile(rb"[\x80-\xff]{4}|(?:[\x80-\xff][\x40-\x7e]){4}")
_KANA = re.compile("[ぁ-ヶ]")
_WIDE_MARKS = re.compile("[\u2010-\u2312\u25a0-\u266f\u3000-\u303f・ー\uff01-\uff5e]")
_BINARY = re.compile(r"\0|\A%PDF-|\A\{\\rtf")


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Decode by `encoding`, or else by `detect_encoding`. Line ends stay as they are."""
    encoding = encoding or detect_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding '{encoding}'") from None
    except UnicodeDecodeError as error:
        if encoding or not _BINARY.search(data.decode("latin-1")):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{name}:{line}: not {encoding or 'UTF-8'} text; save it as UTF-8, or name its encoding with --encoding"
            ) from None
        text = "\0"
    if _BINARY.search(text):
        raise InputError(f"{name}: not a text file (for UTF-16 with no byte-order mark, use --encoding utf-16-le)")
    return text.removeprefix("\ufeff")


def detect_encoding(data: bytes) -> str | None:
    """By a byte-order mark, or as UTF-16, UTF-8, Shift_JIS, EUC-JP or Windows-1252. None where it is not clear."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data:
        return next((name for name in ("utf-16-le", "utf-16-be") if _reads_as_prose(_attempt(data, name))), None)
    if _attempt(data, "utf-8") is not None:
        return "utf-8"
    for encoding in ("cp932", "euc_jp"):
        if _reads_as_japanese(_attempt(data, encoding)):
            return encoding
    # One damaged byte in UTF-8 must not garble all the rest.
    mostly_utf8 = data.decode("utf-8", "ignore")
    damaged = sum(not letter.isascii() for letter in mostly_utf8) >= len(data) - len(mostly_utf8.encode())
    return None if damaged or _FOREIGN_RUN.search(data) or _attempt(data, "cp1252") is None else "cp1252"


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _reads_as_prose(text: str | None) -> bool:
    """Other bytes read as UTF-16 give controls or rare characters, and next to no ASCII or kana."""
    if not text or re.search("[\0-\x08\x0e-\x1f]", text):
        return False
    return 3 * (len(text.encode("ascii", "ignore")) + len(_KANA.findall(text))) > len(text)


def _reads_as_japanese(text: str | None) -> bool:
    """It has kana, or is English typed in Japan. A wrong decoding gives kanji alone."""
    wide = _WIDE_MARKS.sub("", re.sub("[\0-\x7f]", "", text or ""))
    return text is not None and 10 * len(_KANA.findall(wide)) >= len(wide)


def require_text(text: str, where: str) -> None:
    """JSON can spell what no encoding can."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{where}: has half of a surrogate pair, which is not text") from None


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(read_bytes(path), str(path), encoding)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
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
