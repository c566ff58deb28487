"""Words that are not ours to correct."""

import re

from learnerfix_nn.text.document import Sentence

_CODE = re.compile(r"[\w)][/\\@=]\w|\w(?:\.|::)[a-z]|\w[(\[]|[`_#$<>{}\\]|^[./~@]+\w|^--?[a-z]")
_CAMEL_CASE = re.compile(r"[a-z][A-Z]")
# Hepburn syllables. Few English misspellings are made of nothing else.
_ROMAJI = re.compile(
    r"(?>(?:kk?|pp?|[gnhmrb])y[auo]|(?:kk?|pp?|[gnhmrb])?[aiueo]|(?:tt?|ss?|[zd])[aeo]"
    r"|(?:s?sh|t?ch|j)[aiuo]|(?:t?ts|ss?|[fz])u|y[auo]|w[ao]|n)+"
)
_MAX_WORD = 24
_MAX_ACRONYM = 5


def protected(text: str, sentence: Sentence) -> list[bool]:
    """Numbers, addresses, code, other scripts, acronyms, and the parts of contractions."""
    all_caps = is_all_caps(sentence)
    flags: list[bool] = []
    start = 0
    for stop in range(1, len(sentence) + 1):
        if stop < len(sentence) and sentence[stop - 1].end == sentence[stop].start:
            continue
        run = sentence[start:stop]  # Tokens with no space between them.
        is_code = len(run) > 1 and bool(_CODE.search(text[run[0].start : run[-1].end]))
        for index, token in enumerate(run):
            word = token.text
            glued = any(0 <= i < len(run) and run[i].text[0].isalpha() for i in (index - 1, index + 1))
            acronym = word.isupper() and not all_caps and len(word) <= _MAX_ACRONYM
            unusual = not (word.isascii() and word.isalpha()) or len(word) > _MAX_WORD or _CAMEL_CASE.search(word)
            flags.append(is_code or glued or acronym or bool(unusual))
        start = stop
    return flags


def is_all_caps(sentence: Sentence) -> bool:
    letters = "".join(token.text for token in sentence)
    return sum(map(str.isupper, letters)) > 2 * sum(map(str.islower, letters))


def is_romaji(word: str) -> bool:
    return len(word) > 3 and bool(_ROMAJI.fullmatch(word))
