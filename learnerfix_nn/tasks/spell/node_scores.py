"""Two ways to score a lattice's nodes: the paper's sparse features, and our networks."""

import torch
from torch import Tensor, nn
from torch.nn.functional import embedding_bag, gelu, pad

from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.tasks.spell.features import ALIGNED_LENGTH, FEATURES, KINDS, SYMBOLS
from learnerfix_nn.tasks.spell.model import ModelSettings, SpellModel

_BUCKETS = 1 << 16
_CHARACTER_WIDTH = 24
_CHARACTER_FILTERS = 64
_ENDING = 4


class SparseSpellModel(SpellModel):
    """A node has a weight for each field of its dictionary entry with each tag, and a cost from n-gram counts."""

    def __init__(self, settings: ModelSettings, tags: int) -> None:
        super().__init__(settings, tags)
        self.encoder = None
        self.entries = nn.Parameter(torch.zeros(_BUCKETS, 1 + tags))
        self.costs = nn.Parameter(torch.zeros(KINDS, FEATURES))

    def score(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        entries = embedding_bag(batch["entry"].flatten(0, 1) % _BUCKETS, self.entries, mode="sum")
        entries = entries.unflatten(0, batch["entry"].shape[:2])
        costs = (self.costs[batch["kind"]] * batch["features"]).sum(-1, keepdim=True)
        return entries[..., :1] + costs, entries[..., 1:]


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


class NeuralSpellModel(SpellModel):
    """A node is scored from its characters, from the encoder's reading of its place, and from the same counts."""

    encoder: Encoder
    reads_embeddings = True  # So an export has to keep them.

    def __init__(self, settings: ModelSettings, tags: int, encoder: Encoder, tagger_width: int) -> None:
        super().__init__(settings, tags)
        width = settings.width
        self.encoder, self.characters = encoder, CharacterEncoder()
        self.dropout = nn.Dropout(settings.dropout)
        self.norm = nn.LayerNorm(encoder.width)
        self.context = nn.Linear(3 * encoder.width, 2 * width)
        if self.reads_tagger_states:
            self.from_tagger = nn.Sequential(nn.LayerNorm(tagger_width), nn.Linear(tagger_width, encoder.width))
        self.word = nn.Sequential(
            nn.LayerNorm(encoder.width), nn.Dropout(settings.dropout), nn.Linear(encoder.width, width)
        )
        self.evidence = nn.Sequential(nn.Linear(FEATURES, width), nn.GELU())
        self.node = nn.Linear(2 * width + CharacterEncoder.width, width)
        self.hidden = nn.Sequential(nn.Linear(width, width), nn.GELU())
        self.scores = nn.Linear(2 * width, 1 + tags)

    def score(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        present = batch["target"] > 0
        states = self.norm(self.encoder(batch))
        if self.reads_tagger_states:
            states = states + self.from_tagger(batch["tagger_states"].float())
        states = pad(self.dropout(states) * batch["positions_mask"][..., None], (0, 0, 1, 1))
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
