"""From the model's scores to a sentence: the best hypothesis, or the best edits of all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.model import RerankModel
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.text.token_edits import TokenEdit

_BATCH_ROWS = 1024
_BONUS = 0.1  # For the edits that belong to a good whole sentence. The others lose as much.


class ScoredList(NamedTuple):
    nbest: NBestList
    base_score: NDArray[np.floating]  # The corrector's score of each hypothesis.
    learned: NDArray[np.floating]
    probs: list[float]  # Of each edit.

    def scores(self, beta: float) -> NDArray[np.floating]:
        """Give the paper's score of each hypothesis: β times the corrector's, plus the learned one."""
        return beta * self.base_score + self.learned

    def best(self, beta: float) -> int:
        """A tie goes to the corrector's choice."""
        return int(np.lexsort((-self.base_score, -self.scores(beta)))[0])

    def chosen(self, beta: float) -> str:
        """Write out the best hypothesis."""
        return self.nbest.text(self.nbest.hypotheses[self.best(beta)])

    def combined(self, beta: float, costs: Sequence[float]) -> list[TokenEdit]:
        """Edits that touch may be two ways to mend one error, unless some candidate makes them both."""
        nbest = self.nbest
        favoured = {*nbest.hypotheses[self.best(beta)], *([] if nbest.ranked else majority(nbest))}
        scores = np.add(self.probs, [_BONUS if edit in favoured else -_BONUS for edit in nbest.edits])
        taken: list[TokenEdit] = []
        for score, edit in sorted(zip(scores, nbest.edits, strict=True), reverse=True):
            touching = {other for other in taken if other.start <= edit.end and edit.start <= other.end}
            cooccurring = {other for hypothesis in nbest.hypotheses if edit in hypothesis for other in hypothesis}
            if score > costs[nbest.ranked] and touching <= cooccurring:
                taken.append(edit)
        return taken


def majority(nbest: NBestList) -> list[TokenEdit]:
    """The edits that most candidates make. No two of those can conflict."""
    return [edit for edit, count in nbest.votes.items() if 2 * count > len(nbest.candidates)]


@torch.no_grad()
def score_lists(
    model: RerankModel, runtime: Runtime, lists: Sequence[NBestList], examples: Sequence[Tensors]
) -> list[ScoredList]:
    """Run the model over lists, in batches."""
    found = {}
    for indices in batches_by_length([len(nbest.hypotheses) + len(nbest.edits) for nbest in lists], _BATCH_ROWS):
        scores, logits = model.score(collate([examples[index] for index in indices], runtime.device))
        for index, learned, probs in zip(indices, scores.cpu().numpy(), logits.sigmoid().tolist(), strict=True):
            nbest, base_score = lists[index], examples[index]["base_score"].numpy()
            found[index] = ScoredList(nbest, base_score, learned[: len(base_score)], probs[: len(nbest.edits)])
    return [found[index] for index in range(len(lists))]
