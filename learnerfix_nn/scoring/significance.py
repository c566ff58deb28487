"""Whether one output really beats another."""

from collections.abc import Callable, Sequence
from statistics import mean, stdev

import numpy as np

from learnerfix_nn.scoring.maxmatch import BETA

_SAMPLES = 2000

Counts = tuple[int, int, int]


def paired_t_test(differences: Sequence[float]) -> float:
    """The two-sided p that two or more differences have a mean of zero."""
    from mpmath import betainc

    freedom, spread = len(differences) - 1, stdev(differences)
    if not spread:
        return float(not differences[0])
    t_squared = len(differences) * (mean(differences) / spread) ** 2
    return float(betainc(freedom / 2, 0.5, 0, freedom / (freedom + t_squared), regularized=True))


def paired_bootstrap(first: Sequence[Counts], second: Sequence[Counts]) -> dict[str, float]:
    """Compare two outputs' F0.5, from each sentence's correct, proposed and gold edits.

    Each sentence keeps the annotator that it had in the whole set.
    """
    counts = np.array([first, second])  # [2, sentences, 3]

    def difference(weights: np.ndarray) -> float:
        correct, proposed, gold = (weights @ counts).T
        denominator = BETA**2 * gold + proposed
        scores = np.divide((1 + BETA**2) * correct, denominator, out=np.ones(2), where=denominator > 0)
        return float(scores[0] - scores[1])

    return bootstrap(difference, len(first))


def bootstrap(difference: Callable[[np.ndarray], float], size: int) -> dict[str, float]:
    """Give a difference of two scores, its 95% interval, and a two-sided p, by resampling sentences.

    `difference` gets how often each sentence was drawn. The seed is fixed, so a result can be repeated.
    """
    rng = np.random.default_rng(0)
    sampled = np.array(
        [difference(np.bincount(rng.integers(size, size=size), minlength=size)) for _ in range(_SAMPLES)]
    )
    low, high = np.quantile(sampled, [0.025, 0.975]).tolist()
    contrary = min(np.count_nonzero(sampled <= 0), np.count_nonzero(sampled >= 0))
    p_value = min(1.0, 2 * (int(contrary) + 1) / (_SAMPLES + 1))
    return {"difference": difference(np.ones(size)), "low": low, "high": high, "p": p_value}
