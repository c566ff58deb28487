"""A second opinion on the tagger's proposals, from the reranker's edit scorer.

The tagger reads a sentence before an edit, and the scorer reads it after the edit too, so they err in different places.
"""

from collections.abc import Callable, Sequence

from learnerfix_nn.scoring.calibration import logit, sigmoid
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words

EditLogits = Callable[[Sequence[tuple[Words, TokenEdit]]], Sequence[float]]

# Below this confidence the scorer hardly ever lifts an edit to the threshold, and most proposals are there.
_DOUBTFUL_FROM = 0.22


def rescored(
    edit_logits: EditLogits, sentences: Sequence[Words], proposals: Sequence[ScoredEdits]
) -> list[ScoredEdits]:
    """Give each edit in doubt the mean of the two models' log odds. On dev no other weights were better."""
    doubtful = [
        (number, edit)
        for number, found in enumerate(proposals)
        for edit, confidence in found.items()
        if confidence >= _DOUBTFUL_FROM
    ]
    theirs = edit_logits([(sentences[number], edit) for number, edit in doubtful])
    revised = [dict(found) for found in proposals]
    for (number, edit), their_logit in zip(doubtful, theirs, strict=True):
        revised[number][edit] = sigmoid((logit(proposals[number][edit]) + their_logit) / 2)
    return revised
