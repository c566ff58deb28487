"""Words that are not ours to correct."""

import re
from collections.abc import Iterator

from learnerfix_nn.english.rules.affixes import PREFIXES
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.typography import plain

_CODE = re.compile(r"[_#<>{}\\=]|\w@|::|^--?[a-z]")
_CAMEL_CASE = re.compile(r"[a-z][A-Z]")
# Hepburn syllables. Few English misspellings are made of nothing else.
_ROMAJI = re.compile(
    r"(?>(?:kk?|pp?|[gnhmrb])y[auo]|(?:kk?|pp?|[gnhmrb])?[aiueo]|(?:tt?|ss?|[zd])[aeo]"
    r"|(?:s?sh|t?ch|j)[aiuo]|(?:t?ts|ss?|[fz])u|y[auo]|w[ao]|n)+"
)
_MAX_WORD = 24
_MAX_ACRONYM = 5


@rule("protection", off=lambda _, sentence: [False] * len(sentence))
def code_and_acronyms(text: str, sentence: Sentence) -> list[bool]:
    """Numbers, stray code, other scripts, acronyms, prefixes and the parts of contractions have no spelling to mend."""
    all_caps = is_all_caps(sentence)
    flags: list[bool] = []
    for run in _runs(sentence):
        is_code = len(run) > 1 and bool(_CODE.search(text[run[0].start : run[-1].end]))
        words = ["", *(plain(token.text) for token in run), ""]
        for before, word, after in zip(words, words[1:], words[2:], strict=False):
            acronym = word.isupper() and not all_caps and len(word) <= _MAX_ACRONYM
            unusual = not (word.isascii() and word.isalpha()) or len(word) > _MAX_WORD or _CAMEL_CASE.search(word)
            flags.append(is_code or acronym or bool(unusual) or _is_part_of_word(before, word.lower(), after))
    return flags


def is_all_caps(sentence: Sentence) -> bool:
    """Whether a sentence is written mostly in capitals, which then mark no acronym."""
    letters = "".join(token.text for token in sentence)
    return sum(map(str.isupper, letters)) > 2 * sum(map(str.islower, letters))


def is_romaji(word: str) -> bool:
    """Whether a word could be Japanese in Latin letters."""
    return len(word) > 3 and bool(_ROMAJI.fullmatch(word))


def _runs(sentence: Sentence) -> Iterator[Sentence]:
    """Tokens with no space between them."""
    start = 0
    for stop in range(1, len(sentence) + 1):
        if stop == len(sentence) or sentence[stop - 1].end != sentence[stop].start:
            yield sentence[start:stop]
            start = stop


def _is_part_of_word(before: str, word: str, after: str) -> bool:
    if before[-1:].isalpha() or after[:1].isalpha():
        return True
    if after == "-" and (word in PREFIXES or word.endswith(("o", "i"))):  # "socio-", "quasi-"
        return True
    return "-" in (before, after) and english().knows(word)
