"""From the model's marginals to edits: the paper's T-CRF rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import torch

from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, Phrase
from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import INDEX, TENSES, UNFORMED, Tense
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.tense.model import TenseModel
from learnerfix_nn.tasks.tense.windows import EssayWindow
from learnerfix_nn.text.edits import Edit, without_overlaps

_BATCH_SUBWORDS = 2048
_CLEAR_SHARE = 0.7  # Of the probability that the written tense leaves to all others.


@dataclass(eq=False)
class PhrasePrediction:
    text: str
    phrase: Phrase
    written_prob: float  # The marginal probability of the written tense.
    viterbi_differs: bool  # Whether the Viterbi path has another tense here.
    alternative: Tense  # That tense, or else the likeliest one but the written.
    alternative_prob: float
    probs: np.ndarray  # The marginal probability of every label.

    def flagged(self, threshold: float) -> bool:
        """Whether the written tense counts as wrong at a threshold.

        From 0.5 up this is T-CRF, which never holds a change back. Below, it must be clear which tense is right.
        """
        if threshold >= 0.5:
            return self.viterbi_differs or self.written_prob < threshold
        return self.written_prob < threshold and self.alternative_prob >= _CLEAR_SHARE * (1 - self.written_prob)

    def output_tense(self, threshold: float) -> Tense:
        """Give the tense that the phrase has after correction."""
        return self.alternative if self.flagged(threshold) and self.edits else self.phrase.tense

    @cached_property
    def edits(self) -> list[Edit]:
        return rewrite(self.text, self.phrase, self.alternative)


@torch.no_grad()
def predict_phrases(
    model: TenseModel, runtime: Runtime, essays: Sequence[ParsedEssay], windows: Sequence[Sequence[EssayWindow]]
) -> list[list[PhrasePrediction]]:
    """Predict the tense of each phrase of each essay."""

    def decode_batch(examples: Sequence[Tensors]) -> list[tuple[list[int], np.ndarray]]:
        with runtime.autocast():
            paths, marginals = model.decode(collate(examples, runtime.device))
        return [(path, probs.copy()) for path, probs in zip(paths, marginals.cpu().numpy(), strict=True)]

    flat = [(number, window) for number, of_essay in enumerate(windows) for window in of_essay]
    length_of = "ids" if model.encoder else "mask"
    examples = [window.tensors for _, window in flat]
    decoded = map_batches(model, examples, length_of, runtime.budget(_BATCH_SUBWORDS), decode_batch)
    found = {
        (number, index): _prediction(essays[number], index, path[row], probs[row])
        for (number, window), (path, probs) in zip(flat, decoded, strict=True)
        for row, index in window.decides.items()
    }
    return [[found[number, index] for index in range(len(essay.phrases))] for number, essay in enumerate(essays)]


def _prediction(essay: ParsedEssay, index: int, viterbi_label: int, probs: np.ndarray) -> PhrasePrediction:
    phrase = essay.phrases[index]
    written = INDEX[phrase.tense]
    others = probs.copy()
    others[[written, INDEX[UNFORMED]]] = -1
    differs = viterbi_label not in (written, INDEX[UNFORMED])
    best = viterbi_label if differs else int(others.argmax())
    written_prob, best_prob = float(probs[written]), float(others[best])
    return PhrasePrediction(essay.text, phrase, written_prob, differs, TENSES[best], best_prob, probs)


def scored_edits(predictions: Sequence[PhrasePrediction], threshold: float) -> list[Edit]:
    """The edits with their raw probability as confidence: enough for scoring."""
    flagged = [p for p in predictions if p.flagged(threshold)]
    return without_overlaps(replace(edit, confidence=p.alternative_prob) for p in flagged for edit in p.edits)


def calibrated_edits(predictions: Sequence[PhrasePrediction], threshold: float, calibration: Calibration) -> list[Edit]:
    """Give an essay's edits, with their confidences and categories."""
    edits = []
    for prediction in predictions:
        if prediction.flagged(threshold):
            confidence = round(calibration(prediction.alternative_prob), 3)
            category = "VERB:FORM" if prediction.phrase.tense == UNFORMED else "VERB:TENSE"
            edits += [
                replace(edit, kind="tense", confidence=confidence, category=category) for edit in prediction.edits
            ]
    return without_overlaps(edits)
