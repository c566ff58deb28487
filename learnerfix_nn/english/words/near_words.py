"""Finding the words of a list that are a few edits from a string."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

_BITS_IN = np.unpackbits(np.arange(1 << 16, dtype=np.uint16).view(np.uint8)).reshape(-1, 16).sum(1, dtype=np.uint8)


class NearWords:
    """An edit adds at most one new letter and removes at most one, which rules out most words at a glance."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = np.array(sorted(words, key=len), str)
        self._lengths, self._letters = np.char.str_len(self._words), _letter_sets(self._words)

    def find(self, written: str, distance: int) -> list[str]:
        """Find the listed words that are at most `distance` edits from a string."""
        start, stop = self._lengths.searchsorted([len(written) - distance, len(written) + distance + 1])
        theirs, ours = self._letters[start:stop], _letter_sets(np.array([written]))
        possible = (_count_bits(theirs & ~ours) <= distance) & (_count_bits(ours & ~theirs) <= distance)
        return within(written, self._words[start:stop][possible].tolist(), distance)


def within(written: str, words: list[str], distance: int) -> list[str]:
    """Keep the words that are at most `distance` edits from a string."""
    found = process.extract(written, words, scorer=OSA.distance, score_cutoff=distance, limit=None)
    return [word for word, _, _ in found]


def _letter_sets(words: NDArray[np.str_]) -> NDArray[np.uint32]:
    """A bit for each letter. Characters that share one only let more words through."""
    codes = words[:, None].view(np.uint32)  # [words, characters], padded with 0.
    return np.bitwise_or.reduce((codes > 0).astype(np.uint32) << (codes % 32), axis=1)


def _count_bits(sets: NDArray[np.uint32]) -> NDArray[np.uint8]:
    return _BITS_IN.take(sets & 0xFFFF) + _BITS_IN.take(sets >> 16)
