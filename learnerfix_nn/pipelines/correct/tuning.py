"""Fitting the confidences of `correct`, and its threshold, on its own output.

A model's own calibration does not hold in the pipeline. The tagger's later passes err more than its first, and tense
sees only the errors that the tagger has left.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from datasets import Dataset

from learnerfix_nn.english.reading.tokenised import Corrector, token_edits
from learnerfix_nn.pipelines.correct import STAGES
from learnerfix_nn.pipelines.correct.pipeline import chained, with_reranker
from learnerfix_nn.predictor import Loader
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.data.curriculum import essay_pairs
from learnerfix_nn.tasks.grammar.learning.tuning import THRESHOLDS, figures_at, is_right
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.token_edits import minimal_edits
from learnerfix_nn.training.contract import Metrics

_BELOW_THE_TAGGERS = 0.08  # The pipeline runs at a lower threshold than it will have, to see the edits on both sides.
_PLATEAU = 0.3  # Points of F0.5 that are given up for precision. On a dev set, so few are noise.
_LEAST_SLOPE = 0.05


class Judged(NamedTuple):
    kind: str
    confidence: float
    is_right: bool


def tune(
    load: Loader, tagger: str, documents: Dataset, min_precision: float, best: bool
) -> tuple[dict[str, Any], Metrics]:
    """Give what a tagger's checkpoint stores for `correct`, or for its `best` quality, and the figures with it.

    A tagger that spells is fitted alone, as `correct-fast` runs it.
    """
    grammar, pairs = load(tagger), essay_pairs(documents)
    if best:
        grammar = with_reranker(grammar, load(STAGES["correct-best"]["rerank"]))
    lowest = max(0, grammar.threshold - _BELOW_THE_TAGGERS)
    speller, tenses = (None, None) if grammar.propose.respells else (load("spell"), load("tense"))
    judged = list(_judge(chained(speller, grammar, tenses, lowest, {}), pairs))
    return fit(judged, sum(len(minimal_edits(*pair)) for pair in pairs), min_precision)


def _judge(corrector: Corrector, pairs: Sequence[Pair]) -> Iterator[Judged]:
    for pair, made in zip(pairs, token_edits(corrector, [pair.source for pair in pairs]), strict=True):
        for token_edit, edit in made.items():
            yield Judged(edit.kind, edit.confidence, is_right(token_edit, pair))


def fit(judged: Sequence[Judged], wanted: int, min_precision: float) -> tuple[dict[str, Any], Metrics]:
    """Calibrate each model's edits, and then choose one threshold for all. `wanted` counts the gold edits."""
    calibrations = {kind: _calibration([edit for edit in judged if edit.kind == kind]) for kind in STAGES["correct"]}
    confidences = [calibrations.get(edit.kind, Calibration())(edit.confidence) for edit in judged]
    right = [edit.is_right for edit in judged]
    curve = {threshold: figures_at(threshold, confidences, right, wanted) for threshold in THRESHOLDS}
    threshold = _chosen(curve, min_precision)
    stored = {kind: calibration._asdict() for kind, calibration in calibrations.items()}
    return {"calibrations": stored, "threshold": threshold}, curve[threshold] | {"threshold": threshold}


def _calibration(edits: Sequence[Judged]) -> Calibration:
    """On a few edits the fit can slope downwards, which would keep the least sure. Then nothing is changed."""
    fitted = Calibration.fit([edit.confidence for edit in edits], [edit.is_right for edit in edits])
    return fitted if fitted.slope >= _LEAST_SLOPE else Calibration()


def _chosen(curve: Mapping[float, Metrics], min_precision: float) -> float:
    """The highest threshold near the best F0.5, among those that are precise enough if there are any."""
    precise = {threshold: figures for threshold, figures in curve.items() if figures["precision"] >= min_precision}
    scores = {threshold: figures["f0.5"] for threshold, figures in (precise or curve).items()}
    return max(threshold for threshold, score in scores.items() if score >= max(scores.values()) - _PLATEAU)
