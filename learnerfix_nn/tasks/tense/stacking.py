"""Stacking: the grammar tagger's opinion of a doubtful phrase, weighed against the tense model's.

The tagger has learned from every kind of correction, but sees one sentence. Both have seen the training essays, so the
weights are fitted on dev.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import INDEX, TENSES, UNFORMED, Tense
from learnerfix_nn.scoring.calibration import fit_softmax
from learnerfix_nn.tasks.tense.decoding import PhrasePrediction
from learnerfix_nn.text.document import plain_words
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import ScoredEdits, Tagger, proposals_by_sentence
from learnerfix_nn.text.typography import plain

_DOUBTFUL_BELOW = 0.9  # The written tense's probability. The tagger then reads about a fifth of an essay.
_ALTERNATIVES = 10


class Weights(NamedTuple):
    """An alternative's log odds against the written tense. The defaults leave the tense model's as they are."""

    bias: float = 0.0
    log_prob: float = 1.0
    log_written_prob: float = -1.0
    log_support: float = 0.0


class Alternative(NamedTuple):
    tense: Tense
    features: tuple[float, ...]  # In the order of `Weights`.


Opinions = dict[PhrasePrediction, list[Alternative]]


def consult(tagger: Tagger, predictions: Sequence[PhrasePrediction]) -> Opinions:
    """Give the alternatives of each phrase that is doubtful."""
    doubtful = [prediction for prediction in predictions if prediction.written_prob < _DOUBTFUL_BELOW]
    proposals = proposals_by_sentence(tagger, (plain_words(p.phrase.tree.tokens) for p in doubtful))
    found = {p: list(_alternatives(p, proposals[plain_words(p.phrase.tree.tokens)])) for p in doubtful}
    return {prediction: alternatives for prediction, alternatives in found.items() if alternatives}


def fit_weights(opinions: Opinions, labels: dict[PhrasePrediction, Tense]) -> Weights:
    """Fit the weights on phrases whose right tense is known."""
    choices, chosen = [], []
    for prediction, alternatives in opinions.items():
        choices.append([[0.0] * len(Weights._fields), *(alternative.features for alternative in alternatives)])
        tenses = [alternative.tense for alternative in alternatives]
        chosen.append(1 + tenses.index(labels[prediction]) if labels[prediction] in tenses else 0)
    return Weights(*fit_softmax(choices, chosen, prior=Weights()))


def stacked(prediction: PhrasePrediction, opinions: Opinions, weights: Weights) -> PhrasePrediction:
    """Revise a prediction by the tagger's opinion, if it has one."""
    alternatives = opinions.get(prediction)
    if not alternatives:
        return prediction
    odds = np.exp(np.array([alternative.features for alternative in alternatives]) @ weights)
    probs, written_prob = odds / (1 + odds.sum()), 1 / (1 + odds.sum())
    best = int(probs.argmax())
    return replace(
        prediction,
        written_prob=float(written_prob),
        viterbi_differs=bool(probs[best] > written_prob),
        alternative=alternatives[best].tense,
        alternative_prob=float(probs[best]),
    )


def _alternatives(prediction: PhrasePrediction, proposals: ScoredEdits) -> Iterator[Alternative]:
    """The likeliest other tenses that can be written out."""
    text, phrase, probs = prediction.text, prediction.phrase, prediction.probs
    start, end = phrase.tree.tokens[0].start, phrase.tree.tokens[-1].end
    supports = Support(plain_words(phrase.tree.tokens), proposals, phrase.opening, phrase.verb_indices[-1] + 1)
    others = [TENSES[label] for label in np.argsort(-probs) if TENSES[label] not in (phrase.tense, UNFORMED)]
    for tense in others[:_ALTERNATIVES]:
        if edits := rewrite(text, phrase, tense):
            rewritten = text[start : edits[0].start] + edits[0].replacement + text[edits[0].end : end]
            support = supports.of(plain(rewritten).split())
            logs = math.log(probs[INDEX[tense]] + 1e-4), math.log(prediction.written_prob + 1e-4)
            yield Alternative(tense, (1.0, *logs, math.log(support + 0.01)))
