"""English at large: which words exist, how common they and their pairs are, and which ones resemble a string."""

import math
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from operator import methodcaller
from typing import Any

from jellyfish import metaphone

from learnerfix_nn.english.words.near_words import NearWords, within
from learnerfix_nn.english.words.tables import cached_table
from learnerfix_nn.english.words.varieties import VARIANTS

# On the Zipf scale, 3 is once in a million words and 4 is ten times that.
_SURELY_A_WORD = 3.3
_SUGGESTIBLE = 1.8
_COMMON = 3.7


class Lexicon:
    """All words are in lower case."""

    def __init__(self) -> None:
        index = _word_index()
        self._listed = frozenset(index.get("listed").split())
        self._least_pair = math.log(index.get("least pair"))
        self._suggestible, self._common = (NearWords(index.get(name).split()) for name in ("suggestible", "common"))
        self.resembling = lru_cache(maxsize=1 << 16)(self._resembling)

    def zipf(self, word: str) -> float:
        """How common a word is: the logarithm of its count in a billion words."""
        return _zipf(word)

    def is_in_use(self, word: str) -> bool:
        """Whether people write a word at all, rightly or not."""
        return word in _zipfs()

    def lists(self, word: str) -> bool:
        """Whether the word list has a word."""
        return word in self._listed

    def knows(self, word: str) -> bool:
        """The word list lacks abbreviations and new words, which frequency vouches for."""
        return word in self._listed or self.zipf(word) >= _SURELY_A_WORD

    def pair_strength(self, first: str, second: str) -> float:
        """How common a pair of words is: 0 if too rare to be listed, and from 1 up by its log count."""
        count = pair_count(first, second)
        return 1 + math.log(count) - self._least_pair if count else 0.0

    def _resembling(self, written: str) -> list[str]:
        """By spelling or by sound. A real word is only ever mistaken for a close and common one."""
        sound_alikes = _by_sound().get(metaphone(written), [])
        if self.knows(written):
            near = self._common.find(written, 1)
            near += [word for word in within(written, sound_alikes, 2) if self.zipf(word) >= _COMMON]
        else:
            reach = 1 if len(written) < 4 else 2 if len(written) < 7 else 3
            near = self._suggestible.find(written, reach)
            near += within(written, sound_alikes, reach + 2)
        return sorted(set(near) - {written})


@lru_cache(maxsize=1 << 16)
def _zipf(word: str) -> float:
    return _zipfs().get(word, 0.0)


@lru_cache(maxsize=1 << 16)
def pair_count(first: str, second: str) -> int:
    """Count two words in a row. It is 0 if they are too rare to be listed."""
    return pair_counts().get(f"{first} {second}", 0)


@cached_table("symspellpy")
def pair_counts() -> dict[str, int]:
    """Give the count of each common pair of words, which are joined by a space."""
    return _counts("frequency_bigramdictionary_en_243_342.txt")


@cached_table("wordfreq")
def _zipfs() -> dict[str, float]:
    import wordfreq

    return {word: math.log10(frequency) + 9 for word, frequency in wordfreq.get_frequency_dict("en").items()}


@cached_table("symspellpy", "wordfreq", "breame")
def _word_index() -> dict[str, Any]:
    listed = sorted(_counts("frequency_dictionary_en_82_765.txt").keys() | VARIANTS.keys())
    suggestible = [word for word in listed if word.isalpha() and _zipf(word) >= _SUGGESTIBLE]
    return {
        "listed": " ".join(listed),
        "suggestible": " ".join(suggestible),
        "common": " ".join(word for word in suggestible if _zipf(word) >= _COMMON),
        "least pair": min(count for _, count in pair_counts().items()),
    }


@cached_table("symspellpy", "wordfreq", "breame", "jellyfish")
def _by_sound() -> dict[str, list[str]]:
    alike = defaultdict(list)
    for word in _word_index().get("suggestible").split():
        alike[metaphone(word)].append(word)
    return alike


def _counts(name: str) -> dict[str, int]:
    lines = files("symspellpy").joinpath(name).read_text("utf-8-sig").splitlines()
    return {words: int(count) for words, _, count in map(methodcaller("rpartition", " "), lines)}


@cache
def english() -> Lexicon:
    """Give the one lexicon, which is loaded at the first call."""
    return Lexicon()
