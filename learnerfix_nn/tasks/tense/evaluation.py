"""Measuring a corrector: figures, curves over the threshold, and a confusion table."""

import csv
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks.tense.decide import Doubt
from learnerfix_nn.tasks.tense.plots import draw_confusions, draw_curves
from learnerfix_nn.tasks.tense.predictor import TenseCorrector
from learnerfix_nn.tasks.tense.reference import THRESHOLDS, Reference
from learnerfix_nn.training.contract import Metrics

_CONFIDENCE_BANDS = ((0.0, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.0))


def evaluate(corrector: TenseCorrector, documents: Dataset, folder: Path) -> Metrics:
    reference = Reference.of(documents, corrector.analyzer)
    doubts = corrector.doubts(reference.essays)
    draw_curves(
        folder / "curves.png", THRESHOLDS, [reference.score(doubts, t) for t in THRESHOLDS], corrector.threshold
    )
    _write_confusions(folder, reference, doubts, corrector.threshold)
    by_phrase = reference.score_phrases(doubts, corrector.detection_threshold)
    return {
        **reference.score(doubts, corrector.threshold),
        "threshold": corrector.threshold,
        "tuned_detection_f1": reference.score(doubts, corrector.detection_threshold)["detection_f1"],
        "detection_threshold": corrector.detection_threshold,
        "ceiling": reference.ceiling(),
        **{f"phrase_{name}": value for name, value in by_phrase.items()},
        **_reliability(corrector, reference, doubts),
    }


def _reliability(corrector: TenseCorrector, reference: Reference, doubts: Sequence[Sequence[Doubt]]) -> Metrics:
    """For each band of confidence, how many edits were judged and what share of them was right."""
    judged = [(corrector.calibration(p), right) for p, right in reference.judged(doubts, corrector.threshold)]
    figures: Metrics = {}
    for low, high in _CONFIDENCE_BANDS:
        if band := [right for confidence, right in judged if low < confidence <= high]:
            figures[f"confidence_{low}-{high}_edits"] = len(band)
            figures[f"confidence_{low}-{high}_right"] = percent(sum(band), len(band))
    return figures


def _write_confusions(folder: Path, reference: Reference, doubts: Sequence[Sequence[Doubt]], threshold: float) -> None:
    counts: Counter[tuple[str, str, str]] = Counter()
    for own, labels in zip(doubts, reference.labels, strict=True):
        for doubt, label in zip(own, labels, strict=True):
            given = doubt.alternative if doubt.flagged(threshold) and doubt.edits else doubt.phrase.tense
            counts[doubt.phrase.tense.name, label.name, given.name] += 1
    with atomic(folder / "confusions.csv") as draft, draft.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("written", "right", "given", "phrases"), *((*key, n) for key, n in counts.most_common())]
        )
    draw_confusions(folder / "confusions.png", counts)
