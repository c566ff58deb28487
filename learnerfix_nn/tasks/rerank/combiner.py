"""The probability that each edit is right, from its votes and from what the large networks say of it."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import gelu

from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.tasks.rerank.tagger_features import TaggerFeatures

_FEATURE_BUCKETS = 1 << 14
_WIDTH = 16
_WORDLESS_FEATURES = 2  # The first of an edit's features give only its operation and its size.
# In training, some lists lose their systems' names or some of their voters, so that new systems work too.
_NAMELESS, _THINNED, _ABSENT = 0.25, 0.3, 0.3
# Weights of which each sees little data learn this much more slowly than the rest.
_SYSTEM_RATE, _FEATURE_RATE, _BIAS_RATE = 0.02, 0.03, 0.08


def relation(pairs: Tensor, rows: int, columns: int) -> Tensor:
    """Spread a list of pairs into a matrix.

    [batch, pairs, (row, column, 1)], padded with zeros -> [batch, rows, columns]
    """
    flat = pairs.new_zeros(len(pairs), rows * columns + 1)
    flat = flat.scatter_add(1, pairs[..., 0] * columns + pairs[..., 1], pairs[..., 2])
    return flat[:, :-1].reshape(len(pairs), rows, columns).float()


def edits_made(batch: Tensors) -> Tensor:
    """Mark which edits each hypothesis makes: [batch, hypotheses, edits]."""
    return relation(batch["made"], batch["hypothesis_mask"].size(1), batch["edit_mask"].size(1))


class DenseFeatures(NamedTuple):
    """Of each edit. A share is of the voters. The order is the checkpoint's."""

    systems_margin: Tensor  # These four are 0 for a ranked list,
    systems_consensus: Tensor
    systems_conflict_share: Tensor
    systems_weighted_margin: Tensor
    ranked_share: Tensor  # and these six for the outputs of several systems.
    ranked_discounted_share: Tensor
    in_first: Tensor
    in_second: Tensor
    ranked_conflict_share: Tensor
    is_ranked: Tensor
    neighbour_share: Tensor
    voter_edit_rate: Tensor  # Against the mean: a vote from one who rewrites everything says little.
    edit_logit: Tensor
    lm_gain_coarse: Tensor
    lm_gain_fine: Tensor
    edits_in_list: Tensor


class Combiner(nn.Module):
    former_names = (("traits", "edit_features"), ("habits", "corpus_bias"))

    def __init__(self, systems: int, corpora: int, with_tagger: bool, with_words: bool) -> None:
        super().__init__()
        self._feature_count = None if with_words else _WORDLESS_FEATURES
        self.edit_features = nn.Embedding(_FEATURE_BUCKETS, 1 + _WIDTH)
        self.systems = nn.Embedding(1 + systems, 1 + _WIDTH, padding_idx=0)
        self.corpus_bias = nn.Embedding(_FEATURE_BUCKETS, corpora)
        for table in (self.edit_features, self.systems, self.corpus_bias):
            nn.init.zeros_(table.weight)
        self.dense = nn.Linear(len(DenseFeatures._fields), 1 + _WIDTH)
        self.output = nn.Linear(_WIDTH, 1)
        self.tagger = nn.Linear(len(TaggerFeatures._fields), 1 + _WIDTH, bias=False) if with_tagger else None

    def forward(self, batch: Tensors) -> Tensor:
        """Log odds: [batch, edits]."""
        hypotheses, systems, present = batch["voters"].unbind(-1)  # [batch, voters]
        if self.training:
            stays = torch.rand_like(present, dtype=torch.float) > _ABSENT
            all_stay, named = torch.rand(2, len(present), 1, device=present.device)
            present = present * (stays | (all_stay > _THINNED) | batch["ranked"])
            systems = systems * (named > _NAMELESS)
        votes = gather(edits_made(batch), hypotheses) * present[..., None]  # [batch, voters, edits]
        stances = (2 * votes - present[..., None]).mT  # For, against, or absent: [batch, edits, voters]
        features = batch["edit_features"][..., : self._feature_count] % _FEATURE_BUCKETS
        hidden = self.dense(torch.stack(torch.broadcast_tensors(*_dense_features(batch, votes, present)), -1))
        if self.tagger:
            hidden = hidden + self.tagger(batch["tagger"])
        hidden = hidden + _SYSTEM_RATE * stances @ self.systems(systems)
        hidden = hidden + _FEATURE_RATE * self.edit_features(features).sum(2)
        logits = hidden[..., 0] + self.output(gelu(hidden[..., 1:])).squeeze(-1)
        if self.training:  # One corpus's annotators depart from the mean, as over commas. New text gets the mean.
            bias = self.corpus_bias(features).sum(2)  # [batch, edits, corpora]
            logits = logits + _BIAS_RATE * (gather(bias.mT, batch["corpus"]).squeeze(1) - bias.mean(-1))
        return logits


def _dense_features(batch: Tensors, votes: Tensor, present: Tensor) -> DenseFeatures:
    def share_by(weights: Tensor) -> Tensor:
        return (votes * weights[..., None]).sum(1) / weights.sum(1, keepdim=True).clamp(min=1)

    def share_of(related: str) -> Tensor:
        return (relation(batch[related], share.size(1), share.size(1)) @ share[..., None]).squeeze(-1)

    share, ranks, voters = share_by(present), present.cumsum(1), present.sum(1, keepdim=True).clamp(min=1)
    ranked, unranked = batch["ranked"].float(), (~batch["ranked"]).float()  # [batch, 1]
    edit_rates = votes.sum(2, keepdim=True).log1p()
    return DenseFeatures(
        systems_margin=unranked * 2 * (share - 0.5),
        systems_consensus=unranked * 2 * (share - 0.5).abs(),
        systems_conflict_share=unranked * 2 * share_of("conflicts"),
        systems_weighted_margin=unranked * (share - 0.5) * voters.log(),
        ranked_share=ranked * 2 * share,
        ranked_discounted_share=ranked * 2 * share_by(present / ranks.clamp(min=1)),
        in_first=ranked * 2 * share_by(present * (ranks == 1)),
        in_second=ranked * 2 * share_by(present * (ranks == 2)),
        ranked_conflict_share=ranked * 2 * share_of("conflicts"),
        is_ranked=ranked,
        neighbour_share=2 * share_of("neighbours").log1p(),
        voter_edit_rate=2 * ((votes * edit_rates).sum(1) / votes.sum(1).clamp(min=1) - edit_rates.sum(1) / voters),
        edit_logit=batch["edit_logit"] / 2,
        lm_gain_coarse=2 * (batch["lm_gain"] / 10).tanh(),
        lm_gain_fine=(batch["lm_gain"] / 2).tanh(),
        edits_in_list=share.sum(1, keepdim=True).log1p(),
    )
