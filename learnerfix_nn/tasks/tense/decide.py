"""From the model's marginals to edits: the paper's T-CRF rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import torch

from learnerfix_nn.layers.batching import batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.tense.labels import Essay
from learnerfix_nn.tasks.tense.model import TenseModel
from learnerfix_nn.tasks.tense.notes import note
from learnerfix_nn.tasks.tense.passages import Passage
from learnerfix_nn.tasks.tense.phrases import Phrase
from learnerfix_nn.tasks.tense.rewrite import rewrite
from learnerfix_nn.tasks.tense.tenses import INDEX, TENSES, UNFORMED, Tense
from learnerfix_nn.text.edits import Edit, without_overlaps

_BATCH_SUBWORDS = 2048
_CLEAR_SHARE = 0.7  # Of the probability that the written tense leaves to all others.


@dataclass
class Doubt:
    """What the model thinks of one phrase."""

    text: str
    phrase: Phrase
    trust: float  # The marginal probability of the written tense.
    overruled: bool  # Whether the best label sequence has another tense here.
    alternative: Tense  # That tense, or else the likeliest one but the written.
    probability: float  # Of the alternative.

    def flagged(self, threshold: float) -> bool:
        """From 0.5 up this is T-CRF, which never holds a change back. Below, it must be clear which tense is right."""
        if threshold >= 0.5:
            return self.overruled or self.trust < threshold
        return self.trust < threshold and self.probability >= _CLEAR_SHARE * (1 - self.trust)

    @cached_property
    def edits(self) -> list[Edit]:
        return rewrite(self.text, self.phrase, self.alternative)


@torch.no_grad()
def find_doubts(
    model: TenseModel, runtime: Runtime, essays: Sequence[Essay], passages: Sequence[Sequence[Passage]]
) -> list[list[Doubt]]:
    """One for each phrase of each essay."""
    flat = [(number, passage) for number, own in enumerate(passages) for passage in own]
    found = {}
    for indices in batches_by_length([passage.length for _, passage in flat], _BATCH_SUBWORDS):
        with runtime.autocast():
            paths, marginals = model.decode(collate([flat[i][1].tensors for i in indices], runtime.device))
        for i, path, probabilities in zip(indices, paths, marginals.cpu().numpy(), strict=True):
            number, passage = flat[i]
            for row, index in passage.kept.items():
                phrase = essays[number].phrases[index]
                written, others = INDEX[phrase.tense], probabilities[row].copy()
                others[[written, INDEX[UNFORMED]]] = -1
                overruled = path[row] not in (written, INDEX[UNFORMED])
                best = path[row] if overruled else int(others.argmax())
                trust, probability = float(probabilities[row, written]), float(others[best])
                found[number, index] = Doubt(essays[number].text, phrase, trust, overruled, TENSES[best], probability)
    return [[found[number, index] for index in range(len(essay.phrases))] for number, essay in enumerate(essays)]


def bare_edits(doubts: Sequence[Doubt], threshold: float) -> list[Edit]:
    """The edits with their raw probability as confidence, and no notes: enough for scoring."""
    flagged = (doubt for doubt in doubts if doubt.flagged(threshold))
    return without_overlaps(replace(edit, confidence=doubt.probability) for doubt in flagged for edit in doubt.edits)


def explained_edits(essay: Essay, doubts: Sequence[Doubt], threshold: float, calibration: Calibration) -> list[Edit]:
    tenses = [d.alternative if d.flagged(threshold) and d.edits else d.phrase.tense for d in doubts]
    return without_overlaps(
        replace(
            edit, kind="tense", confidence=round(calibration(doubt.probability), 3), note=note(essay, index, tenses)
        )
        for index, doubt in enumerate(doubts)
        if doubt.flagged(threshold)
        for edit in doubt.edits
    )
