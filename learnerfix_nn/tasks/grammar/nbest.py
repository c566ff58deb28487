"""A sentence's scored hypotheses: the tagger's own correction, and then its nearest rivals."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from learnerfix_nn.english.reading.prose import Prose
from learnerfix_nn.english.reading.tokenise import looks_tokenised, tokenise
from learnerfix_nn.english.reading.writing import WrittenSentence, text_edits
from learnerfix_nn.tasks.grammar.decoding import Decoding
from learnerfix_nn.text.edits import splice
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit

_EPSILON = 1e-3
_SPARE = 2  # Different edits can give one text, so more are drawn than are needed.


def nbest_list(
    prose: Prose, sentences: Sequence[WrittenSentence], decodings: Sequence[Decoding], threshold: float, size: int
) -> list[tuple[str, float]]:
    """The text may hold several sentences. Their words are numbered in one row, with a slot between sentences."""
    log_odds: dict[TokenEdit, float] = {}
    origins: dict[TokenEdit, tuple[int, TokenEdit]] = {}
    offset = 0
    for number, (sentence, decoding) in enumerate(zip(sentences, decodings, strict=True)):
        for edit, odds in _log_odds(decoding, threshold).items():
            log_odds[edit.shifted(offset)] = odds
            origins[edit.shifted(offset)] = number, edit
        offset += len(sentence.words) + 1

    hypotheses: dict[str, float] = {}
    for log_prob, edits in kbest(log_odds, _SPARE * size):
        chosen: dict[int, ScoredEdits] = defaultdict(dict)
        for number, edit in map(origins.__getitem__, edits):
            chosen[number][edit] = 1.0
        spliced = prose.restore(edit for n, found in sorted(chosen.items()) for edit in text_edits(sentences[n], found))
        hypotheses.setdefault(_spaced_like(prose.source, splice(prose.source, spliced)), log_prob)
    return list(hypotheses.items())[:size]


def _log_odds(decoding: Decoding, threshold: float) -> dict[TokenEdit, float]:
    """Measured from the threshold, and set so that the edits which the decoder made are the best set."""
    made = {edit: max(_EPSILON, _logit(prob) - _logit(threshold)) for edit, prob in decoding.edits.items()}
    rivals = {edit: min(-_EPSILON, _logit(prob) - _logit(threshold)) for edit, prob in decoding.proposals.items()}
    return rivals | made


def _logit(prob: float) -> float:
    prob = min(max(prob, _EPSILON), 1 - _EPSILON)
    return math.log(prob / (1 - prob))


def _spaced_like(source: str, corrected: str) -> str:
    """A tokenised sentence, as benchmarks hold them, gets tokenised hypotheses. Its own tokens are never cut."""
    if not looks_tokenised(source):
        return corrected
    known = set(source.split())
    chunks = ([chunk] if chunk in known else [token.text for token in tokenise(chunk)] for chunk in corrected.split())
    return " ".join(word for chunk in chunks for word in chunk)


class Hypothesis(NamedTuple):
    log_prob: float
    edits: tuple[TokenEdit, ...]


def kbest(log_odds: Mapping[TokenEdit, float], k: int) -> list[Hypothesis]:
    """Find the k best sets of compatible edits, where each edit is an independent choice.

    Best first. Gaps and words alternate as slots, and edits conflict just when their slots overlap.
    """
    ending_at = defaultdict(list)
    for edit in sorted(log_odds):
        ending_at[_slots(edit).stop].append(edit)

    best, log_partitions = [[Hypothesis(0.0, ())]], [0.0]
    for stop in range(1, max(ending_at, default=0) + 1):
        paths, log_partition = list(best[-1]), log_partitions[-1]
        for edit in ending_at[stop]:
            start = _slots(edit).start
            paths += [Hypothesis(score + log_odds[edit], (*edits, edit)) for score, edits in best[start]]
            log_partition = float(np.logaddexp(log_partition, log_partitions[start] + log_odds[edit]))
        best.append(heapq.nlargest(k, paths))
        log_partitions.append(log_partition)
    return [Hypothesis(score - log_partitions[-1], edits) for score, edits in best[-1]]


def _slots(edit: TokenEdit) -> range:
    if edit.start == edit.end:
        return range(2 * edit.start, 2 * edit.start + 1)
    return range(2 * edit.start + 1, 2 * edit.end)
