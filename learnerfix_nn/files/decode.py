"""Bytes to text, in the one place that every reader goes through."""

import codecs
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NoReturn

from learnerfix_nn.errors import InputError

OnBadLine = Callable[[str], None]

UNDECODED = re.compile("[\udc80-\udcff]")  # What `decode` makes of a bad byte, `by_line`.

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
_KANJI_RUN = re.compile("[一-鿿々\uf900-\ufaff]+")
_JAPANESE_HEADING = re.compile("氏名|名前|番号|作文|[修校訂]正[前後]|誤.正")


def decode(data: bytes, name: str, encoding: str | None = None, by_line: bool = False) -> str:
    """Decode by `encoding`, or else by `detect_encoding`. Line ends stay as they are.

    `by_line` is for readers that refuse a line at a time: a bad byte among UTF-8 is left for them as `UNDECODED`.
    """
    encoding = encoding or detect_encoding(data)
    tolerant = by_line and encoding in (None, "utf-8-sig") and _is_mostly_utf8(data)
    try:
        text = data.decode(encoding or "utf-8", "surrogateescape" if tolerant else "strict")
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
        might_be_utf16 = len(data) % 2 == 0 and 4 * data[1::2].count(0) > len(data) // 2 > data[::2].count(0) * 8
        advice = (
            "for UTF-16 with no byte-order mark, use --encoding utf-16-le"
            if might_be_utf16
            else "save it as UTF-8 text"
        )
        raise InputError(f"{name}: not a text file; {advice}")
    return text.removeprefix("\ufeff")


def detect_encoding(data: bytes) -> str | None:
    """Tell which encoding some bytes are in.

    By a byte-order mark, or as UTF-16, UTF-8, Shift_JIS, EUC-JP or Windows-1252. None where it is not clear.
    """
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
    if _is_shift_jis_names(_attempt(data, "cp932")):
        return "cp932"
    # One damaged byte in UTF-8 must not garble all the rest.
    if _is_mostly_utf8(data) or _FOREIGN_RUN.search(data) or _attempt(data, "cp1252") is None:
        return None
    return "cp1252"


def _is_mostly_utf8(data: bytes) -> bool:
    valid = data.decode("utf-8", "ignore")
    return sum(not letter.isascii() for letter in valid) >= len(data) - len(valid.encode())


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
    return text is not None and (10 * len(_KANA.findall(wide)) >= len(wide) or bool(_JAPANESE_HEADING.search(text)))


def _is_shift_jis_names(text: str | None) -> bool:
    """Names have no kana. But they are common kanji that stand apart from Latin letters.

    Chinese and Korean bytes give half-width kana and rare kanji, and Western ones give kanji in the middle of a word.
    """
    if text is None:
        return False
    wide = _WIDE_MARKS.sub("", re.sub("[\0-\x7f]", "", text))
    apart = [name for name in re.findall(r"\w+", text) if _KANJI_RUN.fullmatch(_KANA.sub("", name))]
    common = sum(letter.encode("cp932") < b"\x98\x73" for letter in "".join(apart))  # Level 1 of JIS X 0208.
    return common >= 2 and common >= 0.6 * len(wide)


def is_text(text: str) -> bool:
    """JSON can spell what no encoding can: half of a surrogate pair."""
    return not re.search("[\ud800-\udfff]", text)


def require_text(text: str, where: str) -> None:
    """Refuse a string that holds half of a surrogate pair."""
    if not is_text(text):
        raise InputError(f"{where}: has half of a surrogate pair, which is not text")


def read_text(path: Path, encoding: str | None = None) -> str:
    """Read a file as text, in the encoding that is given or that it shows."""
    return decode(read_bytes(path), str(path), encoding)


def read_bytes(path: Path) -> bytes:
    """Read a file, and refuse in one line if it cannot be read."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, leaves alone the separators that may stand inside a JSON string or a word."""
    lines = re.split(r"\r\n?|\n", text)
    return lines if lines[-1] else lines[:-1]


def refuse(message: str) -> NoReturn:
    """Raise a message as bad input, for a reader that may instead be told to skip."""
    raise InputError(message) from None


def json_lines(text: str, name: str, on_bad_line: OnBadLine | None = None) -> Iterator[tuple[int, Any]]:
    """Parse each line that is not blank, and give it with its number. Strings may hold raw control characters."""
    on_bad_line = on_bad_line or refuse
    for number, line in enumerate(split_lines(text), 1):
        line = line.lstrip("\ufeff")  # Of a file that was joined on.
        if UNDECODED.search(line):
            on_bad_line(f"{name}:{number}: not UTF-8 text")
        elif line.strip():
            try:
                record = json.loads(line, strict=False)
            except (ValueError, RecursionError) as error:
                on_bad_line(f"{name}:{number}: not valid JSON ({getattr(error, 'msg', 'a value is too large')})")
            else:
                yield number, record
