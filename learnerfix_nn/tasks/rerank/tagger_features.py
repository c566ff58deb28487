"""What the grammar tagger says of a list's edits. It reads the source once, however long the list is."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import torch

from learnerfix_nn.english.words.verbs import inflect, lemma_of, shows_past, verb_forms
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import ScoredEdits, Tagger, TokenEdit, Words, apply_edits, proposals_by_sentence

_FLOOR = 0.01  # The tagger proposes nothing less likely.


class TaggerFeatures(NamedTuple):
    """Of one edit. The order is the checkpoint's."""

    prob: float
    log_prob: float
    error_prob: float  # That the place needs some edit.
    log_error_prob: float


def tagger_features(lists: Sequence[NBestList], tagger: Tagger) -> list[Tensors]:
    """Give the tagger's support for each edit of each list."""
    proposals = proposals_by_sentence(tagger, (nbest.words for nbest in lists if nbest.edits))
    rows = [[_features(nbest.words, proposals[nbest.words], edit) for edit in nbest.edits] for nbest in lists]
    return [{"tagger": torch.tensor(row).reshape(len(row), len(TaggerFeatures._fields))} for row in rows]


def _features(words: Words, proposals: ScoredEdits, edit: TokenEdit) -> TaggerFeatures:
    support = Support(words, proposals, edit.start, edit.end)
    prob, error_prob = support.of(apply_edits(words, [edit])), support.of_any_change
    if (past := _past_as_support(edit)) and not shows_past(words):
        prob = min(1.0, prob + support.of(apply_edits(words, [past])))
    return TaggerFeatures(2 * prob, _scaled_log(prob), 2 * error_prob, _scaled_log(error_prob))


@rule("meaning", off=None)
def _past_as_support(edit: TokenEdit) -> TokenEdit | None:
    """That "she have" should be "had" and not "has" is only the tagger's guess, so either supports "has"."""
    if edit.end - edit.start != 1 or len(edit.words) != 1 or "VBZ" not in verb_forms(edit.words[0]):
        return None
    lemma = lemma_of(edit.words[0])
    return edit._replace(words=(inflect(lemma, "VBD", "it"),)) if lemma else None


def _scaled_log(prob: float) -> float:
    return 1 + math.log(prob + _FLOOR) / 2
