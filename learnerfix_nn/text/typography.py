"""The many ways to type one character."""

_PLAIN = str.maketrans({"’": "'", "‘": "'", "´": "'", "`": "'", "“": '"', "”": '"', "\u00ad": ""})


def plain(word: str) -> str:
    """The word with typographic quotes made plain, so that models see one form of it."""
    return word if word.isascii() and "`" not in word else word.translate(_PLAIN)
