"""Words that are written with a capital: names, languages, days and months."""

from functools import lru_cache

import lemminflect


@lru_cache(maxsize=1 << 14)
def can_be_name(word: str) -> bool:
    return bool(lemminflect.getAllLemmas(word, upos="PROPN"))


def is_only_name(word: str) -> bool:
    """True of "wednesday" and "english", and not of "march" or "china"."""
    return can_be_name(word) and not lemminflect.getAllLemmas(word)
