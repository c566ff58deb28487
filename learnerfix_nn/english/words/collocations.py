"""How strongly two English words in a row predict each other, by their counts in Google Books."""

import math
from collections import Counter
from typing import NamedTuple

from learnerfix_nn.english.words.lexicon import pair_count, pair_counts
from learnerfix_nn.english.words.tables import cached_table


class Association(NamedTuple):
    """In whole bits."""

    surprise: int  # At the second word, after the first: 1 for "front of".
    mutual_information: int


def association(first: str, second: str) -> Association | None:
    """Measure a pair of words in lower case. None if it is too rare to be listed."""
    if not (count := pair_count(first, second)):
        return None
    as_first, as_second, total = map(_marginals().get, (f"{first} *", f"* {second}", "* *"))
    surprise = -math.log2(count / as_first)
    return Association(int(surprise), round(math.log2(total / as_second) - surprise))


@cached_table("symspellpy")
def _marginals() -> Counter[str]:
    """Count the pairs that each word begins ("front *") or ends ("* of"), and all of them ("* *")."""
    totals: Counter[str] = Counter()
    for pair, count in pair_counts().items():
        first, _, second = pair.partition(" ")
        totals.update(dict.fromkeys((f"{first} *", f"* {second}", "* *"), count))
    return totals
