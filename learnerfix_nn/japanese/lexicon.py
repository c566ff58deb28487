"""What is known of Japanese words outside any sentence: how common they are, their homophones, their Chinese forms."""

import re
from collections import defaultdict
from functools import cache
from itertools import islice
from typing import Any

from learnerfix_nn.japanese.words import Word, analyse

KANJI = re.compile(r"[㐀-鿿々]+")

_COMMON_WORDS = 30_000


@cache
def frequencies() -> dict[str, float]:
    """Give each word's share of running text, the commonest first."""
    from wordfreq import get_frequency_dict

    return get_frequency_dict("ja")


def homophones(word: Word) -> list[str]:
    """List the common words that an input method offers for the same kana in other kanji, the commonest first."""
    own = KANJI.findall(word.text)
    if not own or word.detail in ("固有名詞", "数詞"):
        return []
    others = _by_reading().get(word.reading, ())
    return [other for other in others if KANJI.findall(other) != own and _ending(other) == _ending(word.text)]


def _ending(word: str) -> str:
    """The last kana, which shows how a word inflects."""
    return KANJI.sub("", word[-1])


@cache
def _by_reading() -> dict[str, list[str]]:
    table = defaultdict(list)
    for text in filter(KANJI.search, islice(frequencies(), _COMMON_WORDS)):
        word, *rest = analyse(text).words
        if word.reading and not rest and word.detail not in ("固有名詞", "数詞"):
            table[word.reading].append(text)
    return dict(table)


@cache
def is_chinese_form(character: str) -> bool:
    """Whether a character is outside Japan's everyday character set, and has a form inside it: 问, but not 問."""
    return bool(KANJI.match(character)) and not _is_japanese(character) and _is_japanese(japanese_forms(character))


def _is_japanese(text: str) -> bool:
    return bool(text.encode("shift_jis", "ignore").decode("shift_jis") == text)


def japanese_forms(text: str) -> str:
    """Write simplified and traditional Chinese characters as Japanese does."""
    return _converter("t2jp").convert(_converter("s2t").convert(text))


def simplified_forms(text: str) -> str:
    """Write Japanese kanji as simplified Chinese does."""
    return _converter("t2s").convert(_converter("jp2t").convert(text))


@cache
def _converter(name: str) -> Any:
    from opencc import OpenCC

    return OpenCC(name)
