"""What is chosen on dev: the weights of stacking, the thresholds and the calibration."""

from itertools import chain
from statistics import mean
from typing import Any

from datasets import Dataset

from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.tense.learning.gold import THRESHOLDS, GoldCorpus, Predictions
from learnerfix_nn.tasks.tense.predictor import TenseCorrector
from learnerfix_nn.tasks.tense.stacking import consult, fit_weights, stacked
from learnerfix_nn.text.token_edits import Tagger
from learnerfix_nn.training.contract import Metrics

# Calibrate on more than will be shown, since the user may raise the threshold.
_CALIBRATION_THRESHOLD = 0.8
_PLATEAU = 0.5  # Points of F0.5 that are given up for precision. On a dev set, so few are noise.


def tune(dev: GoldCorpus, predictions: Predictions, tagger: Tagger | None) -> tuple[dict[str, Any], Metrics]:
    """The checkpoint's `tuned` settings, and the figures that they give."""
    tuned: dict[str, Any] = {}
    if tagger:
        opinions = consult(tagger, list(chain(*predictions)))
        weights = fit_weights(opinions, dict(dev.with_labels(predictions)))
        predictions = [[stacked(prediction, opinions, weights) for prediction in essay] for essay in predictions]
        tuned["stacking"] = weights._asdict()

    curve = [dev.score(predictions, threshold) for threshold in THRESHOLDS]
    best, best_detection = _peak(curve, "f0.5", _PLATEAU), _peak(curve, "detection_f1", 0)
    judged = dev.judged(predictions, _CALIBRATION_THRESHOLD)
    tuned |= {
        "threshold": THRESHOLDS[best],
        "detection_threshold": THRESHOLDS[best_detection],
        "calibration": list(Calibration.fit([prob for prob, _ in judged], [right for _, right in judged])),
    }
    figures = {name: curve[best][name] for name in ("f0.5", "precision", "recall")}
    return tuned, figures | {"threshold": THRESHOLDS[best], "best_detection_f1": curve[best_detection]["detection_f1"]}


def retune(corrector: TenseCorrector, documents: Dataset, _: dict[str, Any]) -> tuple[dict[str, Any], Metrics]:
    """Fit a trained model's stacking, thresholds and calibration to other essays."""
    dev = GoldCorpus.of(documents, corrector.analyzer)
    tuned, figures = tune(dev, corrector.crf_predictions(dev.essays), corrector.tagger)
    return {"tuned": tuned}, figures


def _peak(curve: list[Metrics], measure: str, tolerance: float) -> int:
    """The first point near the top of the smoothed curve: a lone spike on a small dev set would not carry over."""
    values = [point[measure] for point in curve]
    smoothed = [mean(values[max(0, index - 2) : index + 3]) for index in range(len(values))]
    return next(index for index, value in enumerate(smoothed) if value >= max(smoothed) - tolerance)
