"""The CRF over a sentence's lattice, which decides words and tags together or apart."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from learnerfix_nn.errors import unknown
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.lattice import IMPOSSIBLE, log_partition, marginals, viterbi

ANY_TAG = -1
MODES = ("joint", "pipeline", "spelling", "tagging")


@dataclass(frozen=True)
class ModelSettings:
    width: int
    dropout: float
    mode: str
    weighs_forms: bool = False
    tagger_states: bool = False

    def __post_init__(self) -> None:
        if self.mode not in MODES:
            raise unknown("mode", self.mode, MODES)


class SpellModel(nn.Module, ABC):
    encoder: Encoder | None

    def __init__(self, settings: ModelSettings, tags: int) -> None:
        super().__init__()
        self.mode, self.weighs_forms = settings.mode, settings.weighs_forms
        self.reads_tagger_states = settings.tagger_states
        self.transitions = nn.Parameter(torch.zeros(1 + tags, 1 + tags))

    @abstractmethod
    def score(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """How good each node's word is, [batch, nodes, 1], and each tag for it, [batch, nodes, tags]."""

    def forward(self, batch: Tensors) -> Tensor:
        """Paths through `allowed` nodes with the right tags, against all paths. What the data leaves open is summed."""
        word_scores, tag_scores = self.score(batch)
        tags = torch.arange(tag_scores.size(-1), device=tag_scores.device)
        wrong_tag = IMPOSSIBLE * ((batch["tag"][..., None] != tags) & (batch["tag"][..., None] != ANY_TAG))
        wrong_word = IMPOSSIBLE * ~batch["allowed"][..., None]

        def loss(scores: Tensor, wrong: Tensor) -> Tensor:
            doubled = {name: batch[name].repeat(2, 1) for name in ("source", "target", "slot")}
            log_z = log_partition(torch.cat([scores, scores + wrong]), self._transitions(scores), doubled)
            all_paths, gold_paths = log_z.chunk(2)
            return (all_paths - gold_paths).sum() / batch["positions_mask"].sum()

        if self.mode == "spelling":
            return loss(word_scores, wrong_word)
        if self.mode == "pipeline":
            return loss(word_scores, wrong_word) + loss(tag_scores + wrong_word, wrong_tag)
        return loss(word_scores + tag_scores, wrong_word + wrong_tag)

    def decode(self, word_scores: Tensor, tag_scores: Tensor, batch: Tensors) -> Tensor:
        """The tag of each node on the Viterbi path, and ANY_TAG for the nodes off it: [batch, nodes]."""
        scores = self._path_scores(word_scores, tag_scores)
        path = viterbi(scores, self._transitions(scores), batch)
        if self.mode == "pipeline":
            path = viterbi(tag_scores + IMPOSSIBLE * ~path, self.transitions, batch)
        return torch.where(path.any(-1), path.int().argmax(-1), ANY_TAG)

    def confidence(self, word_scores: Tensor, tag_scores: Tensor, batch: Tensors) -> Tensor:
        """Give each node's marginal probability: [batch, nodes]."""
        scores = self._path_scores(word_scores, tag_scores)
        return marginals(scores, self._transitions(scores), batch).sum(-1).clamp(max=1)

    def _path_scores(self, word_scores: Tensor, tag_scores: Tensor) -> Tensor:
        return word_scores if self.mode in ("spelling", "pipeline") else word_scores + tag_scores

    def _transitions(self, scores: Tensor) -> Tensor:
        """Words that are chosen without tags have no transitions between them."""
        return self.transitions if scores.size(-1) > 1 else self.transitions.new_zeros(2, 2)
