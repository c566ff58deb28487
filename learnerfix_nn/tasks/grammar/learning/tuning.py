"""Choosing on dev how probabilities become confidences, and how confident an edit must be."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from datasets import Dataset

from learnerfix_nn.english.rules.sentence_starts import with_capitals
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.tasks.grammar.data.curriculum import essay_pairs
from learnerfix_nn.tasks.grammar.decoding import select
from learnerfix_nn.tasks.grammar.predictor import GrammarCorrector
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, apply_edits, minimal_edits
from learnerfix_nn.training.contract import Metrics

_LEAST_PROB = 0.15
THRESHOLDS = [step / 50 for step in range(10, 46)]


class Tuning(NamedTuple):
    calibration: Calibration
    threshold: float
    figures: dict[str, float]

    def as_settings(self) -> dict[str, Any]:
        return {"calibration": self.calibration._asdict(), "threshold": self.threshold}


def tune(pairs: Sequence[Pair], proposals: Sequence[ScoredEdits], min_precision: float) -> Tuning:
    """The threshold with the best F0.5 of the first pass, among those that are precise enough if there are any."""
    probs, right, wanted = [], [], 0
    for pair, proposed in zip(pairs, proposals, strict=True):
        wanted += len(minimal_edits(*pair))
        for edit, prob in select(with_capitals(pair.source, proposed), _LEAST_PROB).items():
            probs.append(prob)
            right.append(is_right(edit, pair))
    calibration = Calibration.fit(probs, right)
    confidences = [calibration(prob) for prob in probs]
    tunings = (Tuning(calibration, least, figures_at(least, confidences, right, wanted)) for least in THRESHOLDS)

    def merit(tuning: Tuning) -> tuple[bool, float]:
        return tuning.figures["precision"] >= min_precision, tuning.figures["f0.5"]

    return max(tunings, key=merit)


def is_right(edit: TokenEdit, pair: Pair) -> bool:
    """Whether the annotator changed all that an edit changes, and in the same way."""
    return set(minimal_edits(*pair)).issuperset(minimal_edits(pair.source, apply_edits(pair.source, [edit])))


def figures_at(threshold: float, confidences: Sequence[float], right: Sequence[bool], wanted: int) -> Metrics:
    """Score the edits that reach a threshold, against `wanted` gold edits."""
    made = [hit for hit, confidence in zip(right, confidences, strict=True) if confidence >= threshold]
    hits = sum(made)
    figures = {"precision": percent(hits, len(made)), "recall": percent(hits, wanted)}
    return figures | {"f0.5": f_score(hits, len(made), wanted, 0.5)}


def retune(corrector: GrammarCorrector, documents: Dataset, settings: dict[str, Any]) -> tuple[dict[str, Any], Metrics]:
    """Fit a trained tagger's calibration and threshold to other essays."""
    pairs = essay_pairs(documents)
    tuning = tune(pairs, corrector.propose([pair.source for pair in pairs]), settings["min_precision"])
    return {"tuned": tuning.as_settings()}, tuning.figures | {"threshold": tuning.threshold}
