"""Scores for each node and tag of a lattice, and the loss over all of its paths."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn.functional import gelu, pad

from learnerfix_nn.errors import unknown
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.lattice import IMPOSSIBLE, log_partition, marginals, viterbi
from learnerfix_nn.tasks.spell.features import ALIGNED_LENGTH, FEATURES, SYMBOLS

ANY_TAG = -1
MODES = ("joint", "pipeline", "spelling", "tagging")

_CHARACTER_WIDTH = 24
_CHARACTER_FILTERS = 64
_ENDING = 4


@dataclass(frozen=True)
class ModelSettings:
    width: int
    dropout: float
    mode: str

    def __post_init__(self) -> None:
        if self.mode not in MODES:
            raise unknown("mode", self.mode, MODES)


class CharacterEncoder(nn.Module):
    """Reads what was written aligned with a candidate, so that it learns which slips people make."""

    width = _CHARACTER_FILTERS + _ENDING * _CHARACTER_WIDTH

    def __init__(self) -> None:
        super().__init__()
        self.pairs = nn.Embedding(SYMBOLS**2, _CHARACTER_WIDTH)
        self.operations = nn.Embedding(4, _CHARACTER_WIDTH)
        nn.init.normal_(self.pairs.weight, std=0.3)
        self.filters = nn.Linear(3 * _CHARACTER_WIDTH, _CHARACTER_FILTERS)

    def forward(self, pairs: Tensor) -> Tensor:
        """[nodes, ALIGNED_LENGTH] -> [nodes, width]"""
        written, meant = pairs // SYMBOLS, pairs % SYMBOLS
        operations = (written != meant) * (1 + (written == 1) + 2 * (meant == 1))  # Keep, replace, insert, delete.
        vectors = self.pairs(pairs) + self.operations(operations)
        padded = pad(vectors, (0, 0, 1, 1))
        triples = torch.cat([padded[:, shift : shift + ALIGNED_LENGTH] for shift in range(3)], -1)
        return torch.cat([self.filters(triples).max(1).values, vectors[:, -_ENDING:].flatten(1)], -1)


class SpellModel(nn.Module):
    reads_embeddings = True  # So an export has to keep them.

    def __init__(self, settings: ModelSettings, tags: int, encoder: Encoder) -> None:
        super().__init__()
        width = settings.width
        self.mode, self.encoder, self.characters = settings.mode, encoder, CharacterEncoder()
        self.dropout = nn.Dropout(settings.dropout)
        self.norm = nn.LayerNorm(encoder.width)
        self.context = nn.Linear(3 * encoder.width, 2 * width)
        self.word = nn.Sequential(
            nn.LayerNorm(encoder.width), nn.Dropout(settings.dropout), nn.Linear(encoder.width, width)
        )
        self.evidence = nn.Sequential(nn.Linear(FEATURES, width), nn.GELU())
        self.node = nn.Linear(2 * width + CharacterEncoder.width, width)
        self.hidden = nn.Sequential(nn.Linear(width, width), nn.GELU())
        self.scores = nn.Linear(2 * width, 1 + tags)
        self.transitions = nn.Parameter(torch.zeros(1 + tags, 1 + tags))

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

    def score(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """How good each node's word is, [batch, nodes, 1], and each tag for it, [batch, nodes, tags]."""
        present = batch["target"] > 0
        states = pad(self.dropout(self.norm(self.encoder(batch))) * batch["positions_mask"][..., None], (0, 0, 1, 1))
        context = self.context(torch.cat([states[:, :-2], states[:, 1:-1], states[:, 2:]], -1))
        surroundings, expected = gather(context, batch["token"])[present].chunk(2, -1)
        word = self.word(self.encoder.embed(batch["pieces"][present]).mean(1))
        characters = self.characters(batch["characters"][present].long())
        features = self.evidence(batch["features"][present].float())
        nodes = self.node(torch.cat([characters, features, word * expected], -1))
        nodes = self.dropout(gelu(nodes + surroundings + word))
        nodes = torch.cat([nodes, self.hidden(nodes)], -1).float()
        with torch.autocast(nodes.device.type, enabled=False):
            scores = nodes.new_zeros(*present.shape, self.scores.out_features).index_put((present,), self.scores(nodes))
        return scores[..., :1], scores[..., 1:].log_softmax(-1)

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
