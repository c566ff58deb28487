"""How strongly two English words in a row predict each other, by their counts in Google Books."""

import math
from collections import Counter
from functools import cache
from typing import NamedTuple

from learnerfix_nn.english.words.lexicon import pair_count, pair_counts


class Association(NamedTuple):
    """In whole bits."""

    surprise: int  # At the second word, after the first: 0 for "front of".
    mutual_information: int


def association(first: str, second: str) -> Association | None:
    """Measure a pair of words in lower case. None if it is too rare to be listed."""
    if not (count := pair_count(first, second)):
        return None
    as_first, as_second, total = _marginals()
    surprise = -math.log2(count / as_first[first])
    return Association(int(surprise), round(math.log2(total / as_second[second]) - surprise))


@cache
def _marginals() -> tuple[Counter[str], Counter[str], int]:
    as_first: Counter[str] = Counter()
    as_second: Counter[str] = Counter()
    for pair, count in pair_counts().items():
        first, _, second = pair.partition(" ")
        as_first[first] += count
        as_second[second] += count
    return as_first, as_second, as_first.total()
