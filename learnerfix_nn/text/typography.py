"""The many ways to type one character."""

import unicodedata

_PLAIN = str.maketrans({"’": "'", "‘": "'", "´": "'", "`": "'", "“": '"', "”": '"', "\u00ad": ""})
_STYLE_REACH = 5000  # Characters.


def plain(word: str) -> str:
    """The word with typographic quotes made plain, so that models see one form of it."""
    return word if word.isascii() and "`" not in word else word.translate(_PLAIN)


def is_emoji(word: str) -> bool:
    """Whether a token is emoji, with any skin tones, joiners and variation selectors."""
    if word.isascii() or max(word) < "\u2190":  # Below that are symbols that mean something: °, ©, №.
        return False
    return all(unicodedata.category(character) in ("So", "Sk", "Mn", "Cf") for character in word)


def apostrophe_near(text: str, offset: int) -> str:
    """Give the apostrophe that the writer types, or would by the look of their quotation marks."""
    nearby = text[max(0, offset - _STYLE_REACH) : offset + _STYLE_REACH]
    return "’" if nearby.count("’") + nearby.count("“") > nearby.count("'") else "'"
