"""Lemmas as rules that rewrite a word's ending, so that a classifier can choose among them."""

from collections.abc import Callable

from rapidfuzz.distance import Prefix

_KEEP, _LOWER, _TITLE = "K", "L", "T"
_CASINGS: dict[str, Callable[[str], str]] = {_LOWER: str.lower, _KEEP: str, _TITLE: str.capitalize}


def lemma_rule(word: str, lemma: str) -> str:
    """`studies`, `study` -> `L 3 y`: lower the case, cut three letters, add `y`."""

    def rule(casing: str) -> tuple[int, str]:
        cased = _CASINGS[casing](word)
        shared = Prefix.similarity(cased, lemma)
        return -shared, f"{casing} {len(cased) - shared} {lemma[shared:]}"

    return min(map(rule, _CASINGS), key=lambda scored: scored[0])[1]


def apply_rule(word: str, rule: str) -> str:
    casing, cut, ending = rule.split(" ", 2)
    cased = _CASINGS[casing](word)
    return (cased[: len(cased) - int(cut)] + ending if int(cut) <= len(cased) else "") or word
