"""The many ways to type one character."""

_PLAIN = str.maketrans({"’": "'", "‘": "'", "´": "'", "`": "'", "“": '"', "”": '"', "\u00ad": ""})
_STYLE_REACH = 5000  # Characters.


def plain(word: str) -> str:
    """The word with typographic quotes made plain, so that models see one form of it."""
    return word if word.isascii() and "`" not in word else word.translate(_PLAIN)


def apostrophe_near(text: str, offset: int) -> str:
    """As the writer types it, or would by the look of their quotation marks."""
    nearby = text[max(0, offset - _STYLE_REACH) : offset + _STYLE_REACH]
    return "’" if nearby.count("’") + nearby.count("“") > nearby.count("'") else "'"
