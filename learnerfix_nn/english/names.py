"""Words that are written with a capital: names, languages, days and months."""

import re
from functools import lru_cache

import lemminflect

# Letters that cannot be said as a word, but for titles and noises; and a few countries.
_INITIALISM = re.compile(
    r"(?!(?:mrs?|ms|dr|st|mt|jr|sr|ltd|pl[sz]|thx|h?m+|sh+|br+)$)[b-df-hj-np-tv-xz]{2,4}|u(?:k|sa|ae)|eu"
)


@lru_cache(maxsize=1 << 14)
def can_be_name(word: str) -> bool:
    return bool(lemminflect.getAllLemmas(word, upos="PROPN"))


def is_initialism(word: str) -> bool:
    """True of "tv" and "usa", which take capitals throughout."""
    return bool(_INITIALISM.fullmatch(word))


def is_only_name(word: str) -> bool:
    """True of "wednesday" and "english", and not of "march" or "china"."""
    return can_be_name(word) and not lemminflect.getAllLemmas(word)
