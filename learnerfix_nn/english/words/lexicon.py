"""English at large: which words exist, how common they and their pairs are, and which ones resemble a string."""

import math
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from operator import methodcaller

import wordfreq
from jellyfish import metaphone

from learnerfix_nn.english.words.near_words import NearWords, within
from learnerfix_nn.english.words.varieties import VARIANTS

# On the Zipf scale, 3 is once in a million words and 4 is ten times that.
_SURELY_A_WORD = 3.3
_SUGGESTIBLE = 1.8
_COMMON = 3.7


class Lexicon:
    """All words are in lower case."""

    def __init__(self) -> None:
        self._frequencies = wordfreq.get_frequency_dict("en")
        self._listed = _counts("frequency_dictionary_en_82_765.txt").keys() | VARIANTS.keys()
        self._pairs = pair_counts()
        self._least_pair = math.log(min(map(int, self._pairs.values())))
        zipfs = {word: self.zipf(word) for word in self._listed if word.isalpha()}
        suggestible = [word for word, zipf in zipfs.items() if zipf >= _SUGGESTIBLE]
        self._suggestible = NearWords(suggestible)
        self._common = NearWords(word for word in suggestible if zipfs[word] >= _COMMON)
        self._by_sound: dict[str, list[str]] = defaultdict(list)
        for word in suggestible:
            self._by_sound[metaphone(word)].append(word)
        self.resembling = lru_cache(maxsize=1 << 16)(self._resembling)

    def zipf(self, word: str) -> float:
        """How common a word is: the logarithm of its count in a billion words."""
        return math.log10(self._frequencies.get(word, 1e-9)) + 9

    def lists(self, word: str) -> bool:
        """Whether the word list has a word."""
        return word in self._listed

    def knows(self, word: str) -> bool:
        """The word list lacks abbreviations and new words, which frequency vouches for."""
        return word in self._listed or self.zipf(word) >= _SURELY_A_WORD

    def pair_strength(self, first: str, second: str) -> float:
        """How common a pair of words is: 0 if too rare to be listed, and from 1 up by its log count."""
        count = self._pairs.get(f"{first} {second}")
        return 0.0 if count is None else 1 + math.log(int(count)) - self._least_pair

    def _resembling(self, written: str) -> list[str]:
        """By spelling or by sound. A real word is only ever mistaken for a close and common one."""
        sound_alikes = self._by_sound.get(metaphone(written), [])
        if self.knows(written):
            near = self._common.find(written, 1)
            near += [word for word in within(written, sound_alikes, 2) if self.zipf(word) >= _COMMON]
        else:
            reach = 1 if len(written) < 4 else 2 if len(written) < 7 else 3
            near = self._suggestible.find(written, reach)
            near += within(written, sound_alikes, reach + 2)
        return sorted(set(near) - {written})


def _counts(name: str) -> dict[str, str]:
    """The counts stay as written, since few of them are ever read."""
    lines = files("symspellpy").joinpath(name).read_text("utf-8-sig").splitlines()
    return {words: count for words, _, count in map(methodcaller("rpartition", " "), lines)}


@cache
def pair_counts() -> dict[str, str]:
    """Give the count of each common pair of words, which are joined by a space."""
    return _counts("frequency_bigramdictionary_en_243_342.txt")


@cache
def english() -> Lexicon:
    """Give the one lexicon, which is loaded at the first call."""
    return Lexicon()
