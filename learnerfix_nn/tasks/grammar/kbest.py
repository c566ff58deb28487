"""The k best sets of compatible edits, where each edit is an independent choice."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from learnerfix_nn.text.token_edits import TokenEdit


class Hypothesis(NamedTuple):
    log_prob: float
    edits: tuple[TokenEdit, ...]


def kbest(log_odds: Mapping[TokenEdit, float], k: int) -> list[Hypothesis]:
    """Best first. Gaps and words alternate as slots, and edits conflict just when their slots overlap."""
    ending_at = defaultdict(list)
    for edit in sorted(log_odds):
        ending_at[_slots(edit).stop].append(edit)

    best, log_partitions = [[Hypothesis(0.0, ())]], [0.0]
    for stop in range(1, max(ending_at, default=0) + 1):
        paths, log_partition = list(best[-1]), log_partitions[-1]
        for edit in ending_at[stop]:
            start = _slots(edit).start
            paths += [Hypothesis(score + log_odds[edit], (*edits, edit)) for score, edits in best[start]]
            log_partition = float(np.logaddexp(log_partition, log_partitions[start] + log_odds[edit]))
        best.append(heapq.nlargest(k, paths))
        log_partitions.append(log_partition)
    return [Hypothesis(score - log_partitions[-1], edits) for score, edits in best[-1]]


def _slots(edit: TokenEdit) -> range:
    if edit.start == edit.end:
        return range(2 * edit.start, 2 * edit.start + 1)
    return range(2 * edit.start + 1, 2 * edit.end)
