"""From the model's scores to a sentence: the best option, or the best changes of all."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.model import RerankModel
from learnerfix_nn.tasks.rerank.pool import Pool
from learnerfix_nn.text.token_edits import TokenEdit

_BATCH_ROWS = 1024
_LEANING = 0.1  # Toward the changes that belong to a good whole sentence, and away from the others.


class Scored(NamedTuple):
    pool: Pool
    own: NDArray[np.floating]  # The corrector's score of each option.
    learned: NDArray[np.floating]
    chances: list[float]  # Of each change.

    def scores(self, beta: float) -> NDArray[np.floating]:
        return beta * self.own + self.learned

    def best(self, beta: float) -> int:
        """A tie goes to the corrector's choice."""
        return int(np.lexsort((-self.own, -self.scores(beta)))[0])

    def combined(self, beta: float, costs: Sequence[float]) -> list[TokenEdit]:
        """Changes that touch may be two ways to mend one error, unless some candidate makes them both."""
        favoured = {*self.pool.options[self.best(beta)], *([] if self.pool.ranked else majority(self.pool))}
        merits = np.add(self.chances, [_LEANING if change in favoured else -_LEANING for change in self.pool.changes])
        chosen: list[TokenEdit] = []
        for merit, change in sorted(zip(merits, self.pool.changes, strict=True), reverse=True):
            touching = (other for other in chosen if other.start <= change.end and change.start <= other.end)
            with_it = {other for option in self.pool.options if change in option for other in option}
            if merit > costs[self.pool.ranked] and with_it.issuperset(touching):
                chosen.append(change)
        return chosen


def majority(pool: Pool) -> list[TokenEdit]:
    """The changes that most candidates make. No two of those can clash."""
    votes = Counter(change for option in pool.option_of if option for change in pool.options[option])
    return [change for change, count in votes.items() if 2 * count > len(pool.option_of)]


@torch.no_grad()
def score_pools(
    model: RerankModel, runtime: Runtime, pools: Sequence[Pool], examples: Sequence[Tensors]
) -> list[Scored]:
    found = {}
    for indices in batches_by_length([len(pool.options) + len(pool.changes) for pool in pools], _BATCH_ROWS):
        scores, log_odds = model.score(collate([examples[index] for index in indices], runtime.device))
        for index, learned, chances in zip(indices, scores.cpu().numpy(), log_odds.sigmoid().tolist(), strict=True):
            pool, own = pools[index], examples[index]["own_score"].numpy()
            found[index] = Scored(pool, own, learned[: len(own)], chances[: len(pool.changes)])
    return [found[index] for index in range(len(pools))]
