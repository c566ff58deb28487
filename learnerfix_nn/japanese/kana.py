"""Kana as they are really typed: half-width, decomposed, or with a dash for ー."""

import re
import unicodedata
from collections.abc import Iterator

_TYPED = re.compile(
    r"""(?P<kana> [ｦ-ﾝ][ﾞﾟ]? | [ぁ-ヿ][\u3099\u309a] )
      | (?P<dash> (?<=[ァ-ヺｦ-ﾟ\u3099\u309a]) (?: [－―‐−—–─](?![－―‐−—–─]) | -(?![!-~]) ) )
      | .""",
    re.VERBOSE | re.DOTALL,
)
KATAKANA = re.compile(r"[ァ-ヺー]+")
LOANWORD = re.compile(r"[ァ-ヺ][ァ-ヺー]{2,}")
_HALF_WIDTH = re.compile(r"[ｦ-ﾟ]")
_NARROW = {ord(unicodedata.normalize("NFKC", chr(code))): code for code in range(ord("ｦ"), ord("ﾟ") + 1)}


def letters(text: str) -> Iterator[tuple[str, int, int]]:
    """Give each letter in its standard form, with its span in the text."""
    for match in _TYPED.finditer(text):
        standard = "ー" if match["dash"] else unicodedata.normalize("NFKC", match[0]) if match["kana"] else match[0]
        if len(standard) == 1:
            yield standard, *match.span()
        else:  # No letter has that sound mark.
            yield from ((text[index], index, index + 1) for index in range(*match.span()))


def standard(text: str) -> str:
    """Put a text's kana in their standard forms."""
    return "".join(letter for letter, _, _ in letters(text))


def typed_like(written: str, new: str) -> str:
    """Katakana that join half-width ones become half-width too."""
    if not _HALF_WIDTH.search(written):
        return new
    return re.sub(r"[ァ-ー]+", lambda match: unicodedata.normalize("NFD", match[0]).translate(_NARROW), new)
