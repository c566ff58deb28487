"""JavaScript's regular expressions, in which prh dictionaries are written, as patterns of the `regex` module."""

import re

import regex

_PIECE = re.compile(
    r"\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\{\w+\}|\\[pP]\{[^}]*\}|\\k<\w+>|\\c[A-Za-z]|\\.|\[\^?\]|\(\?.|.",
    re.DOTALL,
)
_LINE_ENDS = r"\n\r\u2028\u2029"
_SETS = {r"\w": "[A-Za-z0-9_]", r"\W": "[^A-Za-z0-9_]", r"\d": "[0-9]", r"\D": "[^0-9]"}
_OUTSIDE_A_SET = {
    r"\b": r"(?a:\b)",
    r"\B": r"(?a:\B)",
    ".": f"[^{_LINE_ENDS}]",
    "^": f"(?<![^{_LINE_ENDS}])",
    "$": f"(?![^{_LINE_ENDS}])",
    "[]": "(?!)",
    "[^]": r"[\s\S]",
}
_SHARED_ESCAPES = "sSfnrtvuxbpP"
_GROUP_OPENINGS = ("(?:", "(?=", "(?!", "(?<")


def compile_js(source: str, ignore_case: bool) -> regex.Pattern[str]:
    """Compile a JavaScript pattern.

    With the flags `m` and `u`, which prh always sets. Raises `ValueError` for what it cannot translate.
    """
    pieces, in_set = [], False
    for piece in _PIECE.findall(source):
        if not in_set:
            pieces.append(_OUTSIDE_A_SET.get(piece) or _translated(piece))
            in_set = piece == "["
        elif piece.startswith("\\"):
            pieces.append(_translated(piece))
        else:  # Only `regex` has sets within sets, and operators between them.
            pieces.append(re.sub(r"[\[|&~]", r"\\\g<0>", piece))
            in_set = not piece.endswith("]")
    try:
        return regex.compile("".join(pieces), regex.V1 | (regex.IGNORECASE if ignore_case else 0))
    except (regex.error, RecursionError, OverflowError) as error:
        raise ValueError(getattr(error, "msg", "it is too large")) from None


def _translated(piece: str) -> str:
    if piece.startswith("(?") and piece not in _GROUP_OPENINGS:
        raise ValueError(f"JavaScript has no {piece}")
    if not piece.startswith("\\") or len(piece) < 2:
        return piece
    if piece.startswith(r"\u{"):
        return regex.escape(chr(int(piece[3:-1], 16)))
    if piece.startswith(r"\u") and len(piece) > 2:  # A surrogate pair.
        return bytes.fromhex(piece.replace(r"\u", "")).decode("utf-16-be")
    if piece.startswith(r"\k<"):
        return rf"\g{piece[2:]}"
    if piece.startswith(r"\c") and len(piece) > 2:
        return rf"\x{ord(piece[2]) % 32:02x}"
    if piece[1].isascii() and piece[1].isalpha() and piece not in _SETS and piece[1] not in _SHARED_ESCAPES:
        raise ValueError(f"JavaScript has no {piece}")
    return _SETS.get(piece, piece)
