"""Telling a change of house style from a change of words."""

from functools import lru_cache

from learnerfix_nn.japanese.words import MARKS, analyse

# The lemmas by which である, だ, ない and a bare verb differ from です, ます and ません.
_POLITENESS = ("です", "ます", "だ", "有る", "ず", "ない", "無い")
_NEGATIONS = ("ず", "ない", "無い")


def is_respelling(before: str, after: str) -> bool:
    """Whether two texts are the same words in another notation: サーバ and サーバー, 下さい and ください."""
    return _lemmas(before) == _lemmas(after)


def is_change_of_politeness(before: str, after: str) -> bool:
    """Whether two sentences end in the same thing, said plainly in one and politely in the other."""
    return not is_respelling(before, after) and _said_plainly(before) == _said_plainly(after)


@lru_cache(maxsize=1 << 12)
def _lemmas(text: str) -> tuple[str, ...]:
    return tuple(word.lemma for word in analyse(text).words if word.pos not in MARKS)


def _said_plainly(sentence: str) -> tuple[tuple[str, ...], bool, bool]:
    """Its words up to the auxiliaries at its end, and whether those make it negative and past."""
    lemmas = _lemmas(sentence)
    stop = len(lemmas)
    while stop > 1 and lemmas[stop - 1] in (*_POLITENESS, "た"):
        stop -= 1
    return lemmas[:stop], any(lemma in _NEGATIONS for lemma in lemmas[stop:]), "た" in lemmas[stop:]
