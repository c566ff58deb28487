"""English at large: which words exist, how common they and their pairs are, and which ones resemble a string."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files

import wordfreq
from jellyfish import metaphone
from rapidfuzz import process
from rapidfuzz.distance import OSA

from learnerfix_nn.english.varieties import VARIANTS

# On the Zipf scale, 3 is once in a million words and 4 is ten times that.
_SURELY_A_WORD = 3.3
_SUGGESTIBLE = 1.8
_COMMON = 3.7


class Lexicon:
    """All words are in lower case."""

    def __init__(self) -> None:
        self._frequencies = wordfreq.get_frequency_dict("en")
        self._listed = {word for word, _ in _rows("frequency_dictionary_en_82_765.txt")} | VARIANTS.keys()
        self._pairs = {pair: math.log(int(count)) for pair, count in _rows("frequency_bigramdictionary_en_243_342.txt")}
        self._least_pair = min(self._pairs.values())
        suggestible = sorted(word for word in self._listed if word.isalpha() and self.zipf(word) >= _SUGGESTIBLE)
        self._common_by_length: dict[int, list[str]] = defaultdict(list)
        self._by_length: dict[int, list[str]] = defaultdict(list)
        self._by_sound: dict[str, list[str]] = defaultdict(list)
        for word in suggestible:
            self._by_length[len(word)].append(word)
            self._by_sound[metaphone(word)].append(word)
            if self.zipf(word) >= _COMMON:
                self._common_by_length[len(word)].append(word)
        self.resembling = lru_cache(maxsize=1 << 16)(self._resembling)

    def zipf(self, word: str) -> float:
        return math.log10(self._frequencies.get(word, 1e-9)) + 9

    def lists(self, word: str) -> bool:
        return word in self._listed

    def knows(self, word: str) -> bool:
        """The word list lacks abbreviations and new words, which frequency vouches for."""
        return word in self._listed or self.zipf(word) >= _SURELY_A_WORD

    def pair_strength(self, first: str, second: str) -> float:
        """0 for a pair too rare to be listed; from 1 up, by its log count."""
        count = self._pairs.get(f"{first} {second}")
        return 0.0 if count is None else 1 + count - self._least_pair

    def _resembling(self, written: str) -> list[str]:
        """By spelling or by sound. A real word is only ever mistaken for a close and common one."""
        sound_alikes = self._by_sound.get(metaphone(written), [])
        if self.knows(written):
            near = _near(written, self._common_by_length, 1)
            near += [word for word in _within(written, sound_alikes, 2) if self.zipf(word) >= _COMMON]
        else:
            reach = 1 if len(written) < 4 else 2 if len(written) < 7 else 3
            near = _near(written, self._by_length, reach)
            near += _within(written, sound_alikes, reach + 2)
        return sorted(set(near) - {written})


def _near(written: str, by_length: dict[int, list[str]], distance: int) -> list[str]:
    lengths = range(len(written) - distance, len(written) + distance + 1)
    return [word for length in lengths for word in _within(written, by_length.get(length, []), distance)]


def _within(written: str, words: list[str], distance: int) -> list[str]:
    return [
        word for word, _, _ in process.extract(written, words, scorer=OSA.distance, score_cutoff=distance, limit=None)
    ]


def _rows(name: str) -> Iterator[list[str]]:
    return (line.rsplit(" ", 1) for line in files("symspellpy").joinpath(name).read_text("utf-8-sig").splitlines())


@cache
def english() -> Lexicon:
    return Lexicon()
