"""Stacking: the grammar tagger's opinion of a doubtful phrase, weighed against the tense model's.

The tagger has learned from every kind of correction, but sees one sentence. Both have seen the training essays, so the
weights are fitted on dev.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from learnerfix_nn.english.verb_phrases.phrases import Phrase
from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import INDEX, TENSES, UNFORMED, Tense
from learnerfix_nn.scoring.calibration import fit_softmax
from learnerfix_nn.tasks.tense.decoding import PhrasePrediction
from learnerfix_nn.text.document import plain_words
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import ScoredEdits, Tagger, proposals_by_sentence
from learnerfix_nn.text.typography import plain

_DOUBTFUL_BELOW = 0.9  # The written tense's probability. The tagger then reads about a fifth of an essay.
_ALTERNATIVES = 10

_PAST_CUE = re.compile(
    r"\b(?:yesterday|ago|in (?:1\d|20)\d\d|when (?:i|he|she|it|we|they) (?:was|were)"
    r"|(?<!the )last (?:night|week|weekend|month|year|time|spring|summer|autumn|winter|\w+day))\b"
)
# Two plain cases: the tagger's least support in each, and how often such an edit is right on dev.
_CUED_SUPPORT, _CUED_PROB = 0.5, 0.9  # It changes a verb to the past, in a sentence with a cue.
_UNFORMED_SUPPORT, _UNFORMED_PROB = 0.85, 0.75  # It mends an unformed phrase with the likeliest tense.


class Weights(NamedTuple):
    """An alternative's log odds against the written tense. The defaults leave the tense model's as they are."""

    bias: float = 0.0
    log_prob: float = 1.0
    log_written_prob: float = -1.0
    log_support: float = 0.0


class Alternative(NamedTuple):
    tense: Tense
    support: float  # The tagger's probability of the same words.
    features: tuple[float, ...]  # In the order of `Weights`.


Opinions = dict[PhrasePrediction, list[Alternative]]


def consult(tagger: Tagger, predictions: Sequence[PhrasePrediction]) -> Opinions:
    """The alternatives of each phrase that is doubtful, or that a cue in its sentence may contradict."""
    doubtful = [p for p in predictions if p.written_prob < _DOUBTFUL_BELOW or _may_contradict_cue(p.phrase)]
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
    tense, prob = alternatives[best].tense, probs[best]
    favourite = max(alternatives, key=lambda alternative: alternative.support)
    if least_prob := _prob_if_plain(prediction.phrase, favourite, tense):
        prob = max(least_prob, probs[alternatives.index(favourite)])
        tense, written_prob = favourite.tense, min(written_prob, 1 - prob)
    return replace(
        prediction,
        written_prob=float(written_prob),
        viterbi_differs=bool(prob > written_prob),
        alternative=tense,
        alternative_prob=float(prob),
    )


def _may_contradict_cue(phrase: Phrase) -> bool:
    is_not_past = phrase.tense.frame in ("present", "future", "can")
    return is_not_past and bool(_PAST_CUE.search(" ".join(plain_words(phrase.tree.tokens)).lower()))


@rule("meaning", off=0.0)
def _prob_if_plain(phrase: Phrase, alternative: Alternative, likeliest: Tense) -> float:
    """In a sentence on its own, the tense model is too unsure even of a verb that its time phrase rules out.

    Gives the least probability of such a plain case, and 0 for any other.
    """
    tense, support, _ = alternative
    if support >= _CUED_SUPPORT and tense.frame in ("past", "could") and _may_contradict_cue(phrase):
        return _CUED_PROB
    if support >= _UNFORMED_SUPPORT and phrase.tense == UNFORMED and tense == likeliest:
        return _UNFORMED_PROB
    return 0.0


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
            yield Alternative(tense, support, (1.0, *logs, math.log(support + 0.01)))
