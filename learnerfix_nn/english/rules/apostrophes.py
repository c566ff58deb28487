"""Contractions and possessives whose apostrophe is missing or misplaced. All words are in lower case."""

import re

from rapidfuzz.distance import OSA

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import forms_by_tag, lemmas_by_class
from learnerfix_nn.text.rules import rule

_HOSTS = {
    "n't": "do does did is are was were has have had could would should must need might ought ca wo sha ai",
    "'m": "i",
    "'re": "you we they",
    "'ve": "i you we they could would should must might",
    "'ll": "i you he she it we they that there",
    "'d": "i you he she we they",
    "'s": "he she it that there here what who where how let",
}
_CONTRACTIONS = [*(host + clitic for clitic, hosts in _HOSTS.items() for host in hosts.split()), "o'clock"]
CONTRACTION_BY_LETTERS = {form.replace("'", ""): form for form in _CONTRACTIONS}
_MISPLACED = {"i'am": "i am", "your's": "yours", "her's": "hers", "our's": "ours", "their's": "theirs"}
_WELL_FORMED = re.compile(r"[a-z]+'(?:s|d|ll|re|ve)|[a-z]+n't've")

# Without their apostrophe these are words too, and only a model that reads the sentence can tell.
_WORDS_TOO = frozenset(["its", "were", "well", "hell", "shell", "shed", "wed"])
_WORDS_BUT_BEFORE_A_VERB = frozenset(["ill", "id", "lets"])
_RARE_NOUNS = frozenset(["cant", "wont"])
_BEFORE_NOUN = re.compile(r"the|an?|my|your|his|her|its|our|their|of|is|are|was|were")
_OPENS_CLAUSE = re.compile(r"|\W+|and|but|so|then|maybe|think|hope|ok|okay|now")
_HAS_NO_PLURAL = re.compile(r"(?:every|some|any|no)(?:body|one|thing)|today|tomorrow|yesterday|tonight|else")
_FINITE_VERB = re.compile(r"is|are|was|were|ha(?:s|ve|d)|will|would|can|could|do|does|did|went|came")
_BEFORE_PLURAL = re.compile(r"their|our|these|those|many|several|some|all|both|few|other|two|three|\d+")
_SHORTEST_MISSPELT = 5


@rule("mechanics", off=None)
def with_apostrophe(written: str, left: str, right: str) -> str | None:
    """A contraction or a possessive has its apostrophe in one place.

    Gives the word as it should be written between these two, if its apostrophe is wrong.
    """
    if written in _MISPLACED:
        return _MISPLACED[written]
    if written in _CONTRACTIONS or _WELL_FORMED.fullmatch(written):
        return None
    if "'" in written.rstrip("'"):
        return _for_misplaced(written.replace("'", ""), right)
    if written.endswith("'"):
        return _possessive(written[:-1], "", right)
    return _for_missing(written, left, right) or _possessive(written, left, right)


def _for_misplaced(letters: str, right: str) -> str | None:
    if letters in CONTRACTION_BY_LETTERS:
        return CONTRACTION_BY_LETTERS[letters]
    if english().pair_strength(letters, right) > 5:  # "wan't to"
        return letters
    return _misspelt(letters)


def _for_missing(written: str, left: str, right: str) -> str | None:
    lexicon = english()
    if written in _WORDS_TOO or (written in _RARE_NOUNS and _BEFORE_NOUN.fullmatch(left)):
        return None
    if written in _WORDS_BUT_BEFORE_A_VERB and not (_OPENS_CLAUSE.fullmatch(left) and _is_bare_verb(right)):
        return None
    if written in CONTRACTION_BY_LETTERS:
        return CONTRACTION_BY_LETTERS[written]
    if lexicon.lists(written):
        return None
    if written.endswith("n") and right != "t" and f"{written}t" in CONTRACTION_BY_LETTERS:
        return f"{written}'t"
    near_a_word = any(
        OSA.distance(written, word) == 1 and lexicon.zipf(word) > 4 for word in lexicon.resembling(written)
    )
    return _misspelt(written) if len(written) >= _SHORTEST_MISSPELT and not near_a_word else None


def _misspelt(letters: str) -> str | None:
    """A letter is more often dropped than added, so "din't" is "didn't"."""
    near = [
        form
        for bare, form in CONTRACTION_BY_LETTERS.items()
        if form.endswith(("n't", "clock")) and bare[0] == letters[0] and OSA.distance(letters, bare) == 1
    ]
    return max(near, key=len) if near and letters.endswith(("t", "tn", "k")) else None


def _possessive(written: str, left: str, right: str) -> str | None:
    """Of a word that cannot be a plural: "everybodys", "childrens", or "wifes" before a noun."""
    stem = written.removesuffix("s")
    if stem == written:
        return None
    if _HAS_NO_PLURAL.fullmatch(stem):
        return None if _FINITE_VERB.fullmatch(right) else f"{stem}'s"
    if not _opens_noun_phrase(right):
        return None
    if stem in ("men", "women", "children"):
        return f"{stem}'s"
    plurals = forms_by_tag(stem).get("NNS", ())
    is_irregular = any(plural != stem for plural in plurals) and written not in plurals
    return f"{stem}'s" if is_irregular and not english().lists(written) and not _BEFORE_PLURAL.fullmatch(left) else None


def _is_bare_verb(word: str) -> bool:
    lexicon = english()
    is_verb = word in lemmas_by_class(word).get("VERB", ())
    return is_verb and lexicon.pair_strength("would", word) + 2 > lexicon.pair_strength("the", word)


def _opens_noun_phrase(word: str) -> bool:
    lexicon = english()
    is_nominal = {"NOUN", "ADJ"} & lemmas_by_class(word).keys()
    return bool(is_nominal) and lexicon.pair_strength("the", word) > lexicon.pair_strength("they", word)
