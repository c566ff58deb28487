"""Trying a history on cases that it does not hold: to measure it, and to tune its threshold."""

from collections.abc import Sequence
from typing import NamedTuple

from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.rewrite import Option, rewrites

# A history too small to try on itself was written to be applied, and no count can yet speak for its cases.
SMALL_HISTORY_THRESHOLD = 0.2
FEWEST_TRIALS = 30
TOP = 5

_THRESHOLDS = [step / 20 for step in range(4, 19)]
_LEAST_PRECISION, _MOST_FALSE_ALARMS = 70, 10


class Trial(NamedTuple):
    case: Case
    before: list[Option]  # What the model offers for each side of the case.
    after: list[Option]


def measure(trials: Sequence[Trial], threshold: float) -> dict[str, float]:
    """In `f0.5`, a corrected sentence that is changed again counts as one more wrong suggestion."""
    exact = changed = alarms = 0
    for case, before, after in trials:
        output = rewrites(case.before, before, threshold, 1)[0].of(case.before)
        exact += output == case.after
        changed += output != case.before
        alarms += bool(rewrites(case.after, after, threshold, 1)[0].options)
    return {
        "f0.5": f_score(exact, changed + alarms, len(trials), 0.5),
        "exact": percent(exact, len(trials)),
        "precision": percent(exact, changed),
        "false_alarms": percent(alarms, len(trials)),
    }


def within_top(trials: Sequence[Trial], threshold: float) -> float:
    hits = 0
    for case, options, _ in trials:
        texts = [own.of(case.before) for own in rewrites(case.before, options, threshold, TOP + 1) if own.options]
        hits += case.after in texts[:TOP]
    return percent(hits, len(trials))


def safe_threshold(trials: Sequence[Trial]) -> float:
    """The lowest that keeps precision and false alarms within their bounds, but never above the best by F0.5."""
    best = best_threshold(trials)
    for threshold in _THRESHOLDS[: _THRESHOLDS.index(best)]:
        figures = measure(trials, threshold)
        if figures["precision"] >= _LEAST_PRECISION and figures["false_alarms"] <= _MOST_FALSE_ALARMS:
            return threshold
    return best


def best_threshold(trials: Sequence[Trial]) -> float:
    """By F0.5, smoothed over neighbouring thresholds, since a few hundred trials make a ragged curve."""
    if len(trials) < FEWEST_TRIALS:
        return SMALL_HISTORY_THRESHOLD
    scores = [measure(trials, threshold)["f0.5"] for threshold in _THRESHOLDS]
    padded = [scores[0], scores[0], *scores, scores[-1], scores[-1]]
    return _THRESHOLDS[
        max(range(len(scores)), key=lambda index: (sum(padded[index : index + 5]) + scores[index], index))
    ]
