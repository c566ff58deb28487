"""The chance that each change is right, from who proposes it and what the judge and language model say of it."""

import torch
from torch import Tensor, nn
from torch.nn.functional import gelu

from learnerfix_nn.layers.batching import Tensors, gather

_TRAIT_BUCKETS = 1 << 14
_WIDTH = 16
_DENSE = 16
# In training, some lists lose their systems' names or some of their voters, so that new systems work too.
_NAMELESS, _THINNED, _ABSENT = 0.25, 0.3, 0.3
# Weights of which each sees little data learn this much more slowly than the rest.
_SYSTEM_RATE, _TRAIT_RATE, _HABIT_RATE = 0.02, 0.03, 0.08


def relation(pairs: Tensor, rows: int, columns: int) -> Tensor:
    """[batch, pairs, (row, column, 1)], padded with zeros -> [batch, rows, columns]"""
    flat = pairs.new_zeros(len(pairs), rows * columns + 1)
    flat = flat.scatter_add(1, pairs[..., 0] * columns + pairs[..., 1], pairs[..., 2])
    return flat[:, :-1].reshape(len(pairs), rows, columns).float()


def changes_made(batch: Tensors) -> Tensor:
    """[batch, options, changes]"""
    return relation(batch["made"], batch["option_mask"].size(1), batch["change_mask"].size(1))


class Combiner(nn.Module):
    def __init__(self, systems: int, corpora: int) -> None:
        super().__init__()
        self.traits = nn.Embedding(_TRAIT_BUCKETS, 1 + _WIDTH)
        self.systems = nn.Embedding(1 + systems, 1 + _WIDTH, padding_idx=0)
        self.habits = nn.Embedding(_TRAIT_BUCKETS, corpora)
        for table in (self.traits, self.systems, self.habits):
            nn.init.zeros_(table.weight)
        self.dense = nn.Linear(_DENSE, 1 + _WIDTH)
        self.output = nn.Linear(_WIDTH, 1)

    def forward(self, batch: Tensors) -> Tensor:
        """Log odds: [batch, changes]."""
        options, systems, present = batch["voters"].unbind(-1)  # [batch, voters]
        ranked = batch["ranked"].float()  # [batch, 1]
        if self.training:
            whole, chance = torch.rand_like(ranked), torch.rand_like(present, dtype=torch.float)
            present = present * ((chance > _ABSENT) | (whole > _THINNED) | batch["ranked"])
            systems = systems * (torch.rand_like(ranked) > _NAMELESS)
        votes = gather(changes_made(batch), options) * present[..., None]  # [batch, voters, changes]
        count = present.sum(1, keepdim=True).clamp(min=1)
        share = votes.sum(1) / count
        by_rank = present / present.cumsum(1).clamp(min=1)
        ranked_share = (votes * by_rank[..., None]).sum(1) / by_rank.sum(1, keepdim=True).clamp(min=1)
        first, second = ((votes * (present.cumsum(1) == rank)[..., None]).sum(1) for rank in (1, 2))
        rivals, neighbours = (
            (relation(batch[name], share.size(1), share.size(1)) @ share[..., None]).squeeze(-1)
            for name in ("rivals", "neighbours")
        )
        # How many changes its voters make, against the mean: a vote from one who rewrites all says little.
        busy = votes.sum(2, keepdim=True).log1p()
        busier = (votes * busy).sum(1) / votes.sum(1).clamp(min=1) - busy.sum(1) / count
        several = 1 - ranked
        dense = [
            *(several * 2 * value for value in (share - 0.5, (share - 0.5).abs(), rivals)),
            several * (share - 0.5) * count.log(),
            *(ranked * 2 * value for value in (share, ranked_share, first, second, rivals)),
            ranked,
            neighbours.log1p() * 2,
            busier * 2,
            batch["verdict"] / 2,
            (batch["fluency"] / 10).tanh() * 2,
            (batch["fluency"] / 2).tanh(),
            share.sum(1, keepdim=True).log1p(),
        ]
        stances = (2 * votes - present[..., None]).mT  # For, against, or absent: [batch, changes, voters]
        mixed = self.dense(torch.stack(torch.broadcast_tensors(*dense), -1))
        traits = batch["traits"] % _TRAIT_BUCKETS
        mixed = mixed + _SYSTEM_RATE * stances @ self.systems(systems) + _TRAIT_RATE * self.traits(traits).sum(2)
        log_odds = mixed[..., 0] + self.output(gelu(mixed[..., 1:])).squeeze(-1)
        return log_odds + _HABIT_RATE * self._habit(traits, batch["corpus"]) if self.training else log_odds

    def _habit(self, traits: Tensor, corpus: Tensor) -> Tensor:
        """How far one corpus's annotators depart from the mean, as over commas. New text gets the mean."""
        habits = self.habits(traits).sum(2)  # [batch, changes, corpora]
        return gather(habits.mT, corpus).squeeze(1) - habits.mean(-1)
