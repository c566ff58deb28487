"""A tagger and a biaffine parser on one encoder."""

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, gelu

from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.biaffine import Biaffine
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.tasks.syntax.examples import SPELLING_BUCKETS, SPELLING_FEATURES, UNLABELLED, Labels

TAGGED = ("upos", "xpos", "lemma")

_SPELLING_WIDTH = 32
_RELATION_WIDTH = 63  # With its bias, a size that matrix kernels like.
_MAX_DISTANCE = 24


class SyntaxModel(nn.Module):
    def __init__(self, encoder: Encoder, labels: Labels, width: int, dropout: float) -> None:
        super().__init__()
        self.encoder = encoder
        self.spelling = nn.Embedding(SPELLING_BUCKETS, _SPELLING_WIDTH)
        nn.init.normal_(self.spelling.weight, std=0.05)
        word_width = encoder.width + SPELLING_FEATURES * _SPELLING_WIDTH
        self.dropout = nn.Dropout(dropout)
        self.norm = nn.LayerNorm(encoder.width)
        # Each word with its neighbours, whose spelling the encoder could not pass on.
        self.mix = nn.Linear(word_width + 2 * SPELLING_FEATURES * _SPELLING_WIDTH, width)
        self.taggers = nn.ModuleDict({column: nn.Linear(width, len(labels[column])) for column in TAGGED})
        self.role_widths = [width // 2, width // 2, _RELATION_WIDTH, _RELATION_WIDTH]
        self.roles = nn.Linear(encoder.width + width, sum(self.role_widths))
        self.arc = Biaffine(width // 2)
        self.relation = Biaffine(_RELATION_WIDTH, len(labels["deprel"]))
        # How much each word likes its head at each signed distance.
        self.distance = nn.Linear(width // 2, 2 * _MAX_DISTANCE + 1)

    def forward(self, batch: Tensors) -> Tensor:
        scores = self.score(batch)
        scores["deprel"] = self.relations(scores, batch["head"].clamp(min=0))
        words = batch["positions_mask"][:, 1:]
        losses = [
            cross_entropy(scores[column][words].float(), batch[column][words], ignore_index=UNLABELLED, reduction="sum")
            for column in (*TAGGED, "head", "deprel")
        ]
        return torch.stack(losses).sum() / words.sum()

    def score(self, batch: Tensors) -> Tensors:
        """Tag scores [batch, words, labels], `head` scores [batch, words, 1 + words], and what `relations` needs."""
        present = batch["positions_mask"]
        states = self.norm(self.encoder(batch))
        spelling = self.spelling(batch["spelling"]).flatten(2) * present[..., None]
        padded = nn.functional.pad(spelling, (0, 0, 1, 1))
        mixed = gelu(self.mix(self.dropout(torch.cat([states, spelling, padded[:, :-2], padded[:, 2:]], -1))))
        roles = gelu(self.roles(self.dropout(torch.cat([states, mixed], -1))))
        dependents, heads, relation_dependents, relation_heads = roles.split(self.role_widths, -1)

        indices = torch.arange(present.size(1), device=present.device)
        offsets = (indices - indices[1:, None]).clamp(-_MAX_DISTANCE, _MAX_DISTANCE) + _MAX_DISTANCE
        offsets[:, 0] = _MAX_DISTANCE  # No word heads itself, so distance 0 is free to mean the root.
        arcs = self.arc.all_pairs(dependents[:, 1:], heads).squeeze(-1).float()
        arcs = arcs + self.distance(dependents[:, 1:]).gather(2, offsets.expand(len(arcs), -1, -1))
        return {column: tagger(mixed[:, 1:]) for column, tagger in self.taggers.items()} | {
            "head": arcs.masked_fill(~present[:, None], -torch.inf),
            "relation_dependents": relation_dependents[:, 1:],
            "relation_heads": relation_heads,
        }

    def relations(self, scores: Tensors, heads: Tensor) -> Tensor:
        """Score each word's relation to the given head: [batch, words, relations]."""
        return self.relation(scores["relation_dependents"], gather(scores["relation_heads"], heads))
