"""No spelling edit drops or adds a negation or a prefix. All words are in lower case."""

import re
from functools import lru_cache

from rapidfuzz.distance import OSA

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.rules import rule

_NEGATION = re.compile(r"\b(?:not?|never|none|nor|neither|nothing|nobody|nowhere|cannot|without)\b|n't")
_NEGATIVE_PREFIXES = ("un", "in", "im", "ir", "il", "dis", "non")
_OTHER_PREFIXES = "re de mis pre post anti over under sub super inter multi co ex semi neo micro mega cyber eco e"
PREFIXES = (*_NEGATIVE_PREFIXES, *_OTHER_PREFIXES.split())
_SHORTEST_BASE = 4


@rule("protection", off=True)
def keeps_meaning(written: str, words: str) -> bool:
    """A spelling that drops or adds a negation or a prefix says something else."""
    if written.replace(" ", "") == words.replace(" ", ""):
        return True
    return _keeps_negation(written, words) and _keeps_prefix(written, words)


@lru_cache(maxsize=1 << 16)
def is_built_with_prefix(written: str) -> bool:
    """Whether a word is a prefix on a common one, as "unfollowed" and "rewatch" are, which no list has."""
    lexicon = english()
    bases = (written.removeprefix(prefix) for prefix in PREFIXES if written.startswith(prefix))
    return any(len(base) >= _SHORTEST_BASE and lexicon.lists(base) and lexicon.zipf(base) >= 3.5 for base in bases)


def _keeps_negation(written: str, words: str) -> bool:
    """A non-word may be a negation misspelt: "nothig"."""
    is_negative = bool(_NEGATION.search(words))
    if all(map(english().knows, written.split())):
        return is_negative == bool(_NEGATION.search(written))
    return is_negative or not written.endswith(("nt", "not")) or not english().lists(re.sub("no?t$", "", written))


def _keeps_prefix(written: str, words: str) -> bool:
    """One negative prefix may replace another: "unpolite"."""
    if written.startswith(_NEGATIVE_PREFIXES) and words.startswith(_NEGATIVE_PREFIXES):
        return True
    return not _has_extra_prefix(written, words) and not _has_extra_prefix(words, written)


def _has_extra_prefix(longer: str, shorter: str) -> bool:
    distance = OSA.distance(longer, shorter)
    return any(
        longer.startswith(prefix) and OSA.distance(longer.removeprefix(prefix), shorter) + len(prefix) == distance
        for prefix in PREFIXES
        if len(prefix) > 1 and not shorter.startswith(prefix[0])
    )
