"""Stacking: the grammar tagger's opinion of each doubtful correction, weighed against the lattice's.

It reads with a larger encoder, and so knows better which real word a sentence wants. Both have seen the training
essays, so the weights are fitted on dev.
"""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import torch

from learnerfix_nn.english.words.capitals import in_case_of
from learnerfix_nn.scoring.calibration import fit_softmax
from learnerfix_nn.tasks.spell.candidates import Candidate
from learnerfix_nn.tasks.spell.decoder import CorrectionBias, Example, LatticeDecoder
from learnerfix_nn.tasks.spell.features import FOR_REAL_WORD, kind_of
from learnerfix_nn.tasks.spell.results import Decoding
from learnerfix_nn.text.document import plain_words
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import ScoredEdits, Tagger, Words, proposals_by_sentence

_DOUBTFUL = 0.02, 0.9  # A correction's marginal. The tagger then reads about a fifth of an essay.
_LEAST_LOGIT = -1.5  # A sentence whose corrections all stay below it, before and after, need not be decoded again.


class Features(NamedTuple):
    """Of a correction, or the weights that make its log odds of them. As weights, the defaults change nothing."""

    bias: float = 0.0
    logit: float = 1.0  # Of its marginal.
    support: float = 0.0  # The tagger's probability of the same words.
    is_real_word: float = 0.0


Opinions = dict[Candidate, Features]  # On one sentence.


def consult(tagger: Tagger, decodings: Sequence[Decoding]) -> list[Opinions]:
    """Ask the tagger about each sentence's doubtful corrections."""
    doubts = [(plain_words(decoding.lattice.sentence), _doubtful(decoding)) for decoding in decodings]
    proposals = proposals_by_sentence(tagger, (words for words, marginals in doubts if marginals))
    return [
        {candidate: _features(candidate, prob, words, proposals[words]) for candidate, prob in marginals.items()}
        for words, marginals in doubts
    ]


def fit_weights(opinions: Sequence[Opinions], right: Sequence[Collection[Candidate]]) -> Features:
    """Fit the weights on corrections that are known to be right or wrong."""
    keeping = [0.0] * len(Features._fields)
    choices = [[keeping, features] for of_sentence in opinions for features in of_sentence.values()]
    chosen = [int(candidate in wanted) for found, wanted in zip(opinions, right, strict=True) for candidate in found]
    return Features(*fit_softmax(choices, chosen, prior=Features()))


def stacked(
    decoder: LatticeDecoder,
    examples: Sequence[Example],
    decodings: Sequence[Decoding],
    opinions: Sequence[Opinions],
    weights: Features,
    bias: CorrectionBias,
) -> list[Decoding]:
    """Decoded again with each doubtful correction's score moved to its new log odds, so the tags follow the words."""
    revised = {
        index: shifted(example, of_sentence, weights)
        for index, (example, of_sentence) in enumerate(zip(examples, opinions, strict=True))
        if any(max(np.dot(features, weights), features.logit) > _LEAST_LOGIT for features in of_sentence.values())
    }
    redone = dict(zip(revised, decoder.decode(list(revised.values()), bias), strict=True))
    return [redone.get(index, decoding) for index, decoding in enumerate(decodings)]


def shifted(example: Example, opinions: Opinions, weights: Features) -> Example:
    """Add to an example how far stacking moves each node's score."""
    moves = {candidate: float(np.dot(features, weights)) - features.logit for candidate, features in opinions.items()}
    shift = torch.tensor([moves.get(node.candidate, 0.0) for node in example.lattice.nodes])
    return example._replace(tensors=example.tensors | {"shift": shift})


def _doubtful(decoding: Decoding) -> dict[Candidate, float]:
    low, high = _DOUBTFUL
    pairs = zip(decoding.lattice.nodes, decoding.marginals, strict=False)
    return {node.candidate: marginal for node, marginal in pairs if low < marginal < high and node.candidate.changed}


def _features(candidate: Candidate, marginal: float, words: Words, proposals: ScoredEdits) -> Features:
    first, stop, _, correction = candidate
    corrected = [*words[:first], *in_case_of(words[first], correction).split(), *words[stop:]]
    return Features(
        bias=1.0,
        logit=math.log(marginal / (1 - marginal)),
        support=Support(words, proposals, first, stop).of(corrected),
        is_real_word=kind_of(candidate) == FOR_REAL_WORD,
    )
