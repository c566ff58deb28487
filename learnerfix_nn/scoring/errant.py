"""Exact edits, counted as ERRANT's `errant_compare` counts them (Bryant et al. 2017)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.scoring.maxmatch import BETA

_UNCORRECTED = "UNK"  # An error that was marked and not corrected, which only detection can find.

Outcomes = Counter[tuple[str, str]]  # Of "tp", "fp" and "fn", each with a category.


class Counts(NamedTuple):
    tp: int
    fp: int
    fn: int

    @classmethod
    def of(cls, outcomes: Outcomes, category: str | None = None) -> "Counts":
        """Sum up all the outcomes, or those of one category."""
        chosen = Counter(outcome for outcome, kind in outcomes.elements() if category in (None, kind))
        return cls(*(chosen[name] for name in cls._fields))

    def scores(self) -> dict[str, float]:
        """Give the counts with their precision, recall and F0.5, which are rounded as ERRANT's are."""
        precision = self.tp / (self.tp + self.fp) if self.fp else 1.0
        recall = self.tp / (self.tp + self.fn) if self.fn else 1.0
        f = (1 + BETA**2) * precision * recall / (BETA**2 * precision + recall) if precision + recall else 0.0
        return self._asdict() | {"precision": round(precision, 4), "recall": round(recall, 4), "f": round(f, 4)}


def compare(hypotheses: Sequence[M2Sentence], gold: Sequence[M2Sentence], detection: bool) -> list[Outcomes]:
    """Judge each sentence's edits, against the annotator who leaves the running F0.5 highest."""
    total, judged = Counts(0, 0, 0), []

    def with_total(outcomes: Outcomes) -> Counts:
        return Counts(*map(sum, zip(total, Counts.of(outcomes), strict=True)))

    def merit(outcomes: Outcomes) -> tuple[float, int, int, int]:
        counts = with_total(outcomes)
        return counts.scores()["f"], counts.tp, -counts.fp, -counts.fn

    for ours, theirs in zip(hypotheses, gold, strict=True):
        pairs = product(ours.annotators, theirs.annotators)
        judged.append(max((_outcomes(made, wanted, detection) for made, wanted in pairs), key=merit))
        total = with_total(judged[-1])
    return judged


def _outcomes(made: Iterable[GoldEdit], wanted: Iterable[GoldEdit], detection: bool) -> Outcomes:
    ours, theirs = _categories(made, detection), _categories(wanted, detection)
    outcomes = Counter(("tp" if key in ours else "fn", kind) for key, kinds in theirs.items() for kind in kinds)
    return outcomes + Counter(("fp", kind) for key, kinds in ours.items() if key not in theirs for kind in kinds)


def _categories(edits: Iterable[GoldEdit], detection: bool) -> dict[tuple[object, ...], list[str]]:
    """Each distinct edit's categories, less the M:, R: or U: of its operation."""
    found: dict[tuple[object, ...], list[str]] = defaultdict(list)
    for edit in edits:
        if detection or edit.kind != _UNCORRECTED:
            category = edit.kind[2:] if edit.kind[:2] in ("M:", "R:", "U:") else edit.kind
            found[edit[:2] if detection else edit[:3]].append(category)
    return found


def summarise(sentences: Iterable[Outcomes]) -> dict[str, object]:
    """Give the scores overall, and under `by_category`."""
    outcomes: Outcomes = Counter(outcome for sentence in sentences for outcome in sentence.elements())
    categories = sorted({category for _, category in outcomes})
    by_category = {category: Counts.of(outcomes, category).scores() for category in categories}
    return {**Counts.of(outcomes).scores(), "by_category": by_category}
