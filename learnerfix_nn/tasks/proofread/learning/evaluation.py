"""Trying a history on cases that it does not hold: to measure it, and to tune its threshold."""

from collections.abc import Iterable, Sequence
from statistics import mean
from typing import NamedTuple

from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.rewrite import Suggestion, rewrites

# A history too small to try on itself was written to be applied, and no count can yet speak for its cases.
SMALL_HISTORY_THRESHOLD = 0.2
FEWEST_HELD_OUT = 30
TOP = 5

_THRESHOLDS = [step / 20 for step in range(4, 19)]
_LEAST_PRECISION, _MOST_FALSE_ALARMS = 65, 5
# A few hundred cases are all about one thing, and do not show what they would do to other text.
_FEWEST_TO_GO_LOW = 300
_LOWEST, _EVEN_ODDS = 0.3, 0.5
_MOST_EDITS_IN_PAGES = 2  # In 100 sentences. Other pages of the same book get somewhat more.


class HeldOutCase(NamedTuple):
    case: Case
    before: list[Suggestion]  # What the model offers for each side of the case.
    after: list[Suggestion]


def both_sides(cases: Iterable[Case]) -> list[str]:
    """List each case's sentence before its correction, and then after it."""
    return [text for case in cases for text in (case.before, case.after)]


def paired(cases: Iterable[Case], offers: Iterable[list[Suggestion]]) -> list[HeldOutCase]:
    """Give cases the suggestions that were made for `both_sides` of them."""
    in_order = iter(offers)
    return [HeldOutCase(case, next(in_order), next(in_order)) for case in cases]


def mean_figures(
    histories: Iterable[tuple[list[Case], Iterable[list[Suggestion]]]], threshold: float | None
) -> dict[str, float]:
    """Average the figures of several histories' dev cases, each at its best threshold if none is given."""
    held_out = [paired(*history) for history in histories]
    results = [measure(cases, best_threshold(cases) if threshold is None else threshold) for cases in held_out]
    return {name: round(mean(result[name] for result in results), 1) for name in results[0]}


def measure(held_out: Sequence[HeldOutCase], threshold: float) -> dict[str, float]:
    """Score the suggestions for held-out cases at a threshold.

    In `f0.5`, a corrected sentence that is changed again counts as one more wrong suggestion.
    """
    exact = changed = alarms = 0
    for case, before, after in held_out:
        output = rewrites(case.before, before, threshold, 1)[0].of(case.before)
        exact += output == case.after
        changed += output != case.before
        alarms += bool(rewrites(case.after, after, threshold, 1)[0].suggestions)
    return {
        "f0.5": f_score(exact, changed + alarms, len(held_out), 0.5),
        "exact": percent(exact, len(held_out)),
        "precision": percent(exact, changed),
        "false_alarms": percent(alarms, len(held_out)),
    }


def within_top(held_out: Sequence[HeldOutCase], threshold: float) -> float:
    """Give the share of cases whose correction is among the first few rewrites."""
    hits = 0
    for case, suggestions, _ in held_out:
        texts = [r.of(case.before) for r in rewrites(case.before, suggestions, threshold, TOP + 1) if r.suggestions]
        hits += case.after in texts[:TOP]
    return percent(hits, len(held_out))


def safe_threshold(held_out: Sequence[HeldOutCase]) -> float:
    """The lowest that keeps precision and false alarms within their bounds, or else the best by F0.5."""
    if len(held_out) < FEWEST_HELD_OUT:
        return SMALL_HISTORY_THRESHOLD
    least = _LOWEST if len(held_out) >= _FEWEST_TO_GO_LOW else _EVEN_ODDS
    best = max(least, best_threshold(held_out))
    for threshold in (lower for lower in _THRESHOLDS if least <= lower < best):
        figures = measure(held_out, threshold)
        if figures["precision"] >= _LEAST_PRECISION and figures["false_alarms"] <= _MOST_FALSE_ALARMS:
            return threshold
    return best


def quiet_threshold(
    finished: Sequence[tuple[str, list[Suggestion]]], least: float, most_edits: float = _MOST_EDITS_IN_PAGES
) -> float:
    """The lowest from `least` up that leaves nearly all of these finished sentences alone."""
    for threshold in [least, *(higher for higher in _THRESHOLDS if higher > least)]:
        edits = sum(len(rewrites(text, offered, threshold, 1)[0].suggestions) for text, offered in finished)
        if 100 * edits <= most_edits * len(finished):
            break
    return threshold


def best_threshold(held_out: Sequence[HeldOutCase]) -> float:
    """Choose a threshold by F0.5, smoothed, since a few hundred cases make a ragged curve."""
    if len(held_out) < FEWEST_HELD_OUT:
        return SMALL_HISTORY_THRESHOLD
    scores = [measure(held_out, threshold)["f0.5"] for threshold in _THRESHOLDS]
    padded = [scores[0], scores[0], *scores, scores[-1], scores[-1]]
    smoothed = [sum(padded[index : index + 5]) + score for index, score in enumerate(scores)]
    return max(zip(smoothed, _THRESHOLDS, strict=True))[1]
