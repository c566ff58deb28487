"""How natural a sentence reads: to MeCab's model of Japanese, and beside the history's corrected sentences."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from learnerfix_nn.japanese.words import Word, analyse
from learnerfix_nn.tasks.proofread.contexts import KeyCounter, WordKeys, ngram_keys, word_keys

MEASURES = 17

_PAUSE = [WordKeys()] * 4  # No n-gram reaches across it.
_COST_UNIT = 3000


class Naturalness:
    def __init__(self, sentences: Iterable[Sequence[Word]]) -> None:
        self._counter = KeyCounter(ngram_keys([key for words in sentences for key in _framed(words)]))

    def __call__(self, texts: Sequence[str]) -> NDArray[np.float32]:
        """[texts, MEASURES]. Only differences between versions of one sentence mean anything."""
        analyses = [analyse(text) for text in texts]
        framed = [_framed(analysis.words) for analysis in analyses]
        counts = np.array(self._counter(ngram_keys([key for keys in framed for key in keys])))
        by_word = np.concatenate([counts == 0, 1 / np.sqrt(1 + counts)])
        sums = np.add.reduceat(by_word, [0, *accumulate(map(len, framed[:-1]))], axis=1).T
        sizes = [(cost / _COST_UNIT, len(words), sum(w.pos == "助詞" for w in words)) for words, cost in analyses]
        return np.concatenate([sums, sizes], 1, dtype=np.float32)


def _framed(words: Sequence[Word]) -> list[WordKeys]:
    return [*_PAUSE, *map(word_keys, words)]
