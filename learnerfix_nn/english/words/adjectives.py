"""The degrees of adjectives and adverbs, and the step between the two. All words are in lower case."""

import re
from functools import lru_cache

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import forms_by_tag, lemmas_by_class

_IRREGULAR = {
    "good": ("better", "best"),
    "well": ("better", "best"),
    "bad": ("worse", "worst"),
    "badly": ("worse", "worst"),
    "far": ("further", "furthest"),
    "many": ("more", "most"),
    "much": ("more", "most"),
}
_ENDINGS_OF_ADVERBS = (("ic", "ically"), ("le", "ly"), ("y", "ily"), ("ue", "uly"), ("ll", "lly"), ("", "ly"))
_LEAST_ZIPF = 2.0  # The inflector has "honester" and "fastly", which nobody writes.


def comparative(word: str) -> str | None:
    """The form in -er of a word in any degree, if it has one."""
    return _degrees(word)[1]


def superlative(word: str) -> str | None:
    """The form in -est of a word in any degree, if it has one."""
    return _degrees(word)[2]


def positive(word: str) -> str | None:
    """The plain form of a word in any degree."""
    return _degrees(word)[0]


@lru_cache(maxsize=1 << 14)
def _degrees(word: str) -> tuple[str | None, str | None, str | None]:
    for plain, graded in _IRREGULAR.items():
        if word in (plain, *graded):
            return plain, *graded
    # "gooder" and "beautifulest" are in no dictionary, but their stems are.
    stem = re.sub(r"i$", "y", re.sub(r"(?:er|est)$", "", word))
    stems = (stem, stem + "e", stem[:-1]) if stem != word and not english().lists(word) else ()
    lemma = next((lemma for form in (word, *stems) for lemma in _lemmas(form)), None)
    if lemma is None or lemma in _IRREGULAR:
        return _degrees(lemma) if lemma else (None, None, None)
    forms = forms_by_tag(lemma)
    return lemma, _in_use(forms.get("JJR") or forms.get("RBR")), _in_use(forms.get("JJS") or forms.get("RBS"))


def _lemmas(word: str) -> tuple[str, ...]:
    lemmas = lemmas_by_class(word)
    return lemmas.get("ADJ") or lemmas.get("ADV") or ()


def _in_use(forms: tuple[str, ...] | None) -> str | None:
    return next((form for form in forms or () if english().zipf(form) >= _LEAST_ZIPF), None)


def adverb_of(adjective: str) -> str | None:
    """The adverb in -ly, or "well"."""
    if adjective == "good":
        return "well"
    endings = ((old, new) for old, new in _ENDINGS_OF_ADVERBS if adjective.endswith(old))
    forms = (adjective.removesuffix(old) + new for old, new in endings)
    return _in_use(tuple(filter(english().lists, forms)))


def adjective_of(adverb: str) -> str | None:
    """The commonest word that the adverb may be made from."""
    if adverb == "well":
        return "good"
    forms = [adverb.removesuffix(new) + old for old, new in _ENDINGS_OF_ADVERBS if adverb.endswith(new)]
    return max(filter(lambda form: "ADJ" in lemmas_by_class(form), forms), key=english().zipf, default=None)
