"""A BiLSTM-CRF over an essay's verb phrases. With its parts switched off, it is each of the paper's models."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import torch
from torch import Tensor, nn
from torch.nn.functional import embedding, multi_margin_loss, one_hot

from learnerfix_nn.english.verb_phrases.tenses import TENSES
from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.crf import CRF
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.recurrent import run_bilstm
from learnerfix_nn.tasks.tense.features import FEATURES, LOCAL_TEMPLATES, TEMPLATES

_OBJECTIVES = ("crf", "margin")
_FEATURE_WIDTH = 32


@dataclass(frozen=True)
class ModelSettings:
    width: int  # Of the BiLSTM. At 0 there is none, and the features score the labels directly.
    dropout: float
    global_features: bool
    transitions: bool
    objective: str
    features: dict[str, bool] = field(default_factory=dict)  # Any that it does not name is on.
    tagger_states: bool = False

    def __post_init__(self) -> None:
        if self.objective not in _OBJECTIVES:
            raise unknown("objective", self.objective, _OBJECTIVES)
        for name in self.features.keys() - set(FEATURES):
            raise unknown("feature", name, FEATURES)
        if not self.templates:
            raise InputError("task.model.features leaves no template: switch on at least one feature")

    @property
    def templates(self) -> list[int]:
        """The templates in use. One goes with any feature that it holds, of this phrase or of the one before."""
        offered = enumerate(TEMPLATES if self.global_features else LOCAL_TEMPLATES)
        return [index for index, names in offered if all(self.features.get(name.rstrip("'"), True) for name in names)]


class TenseModel(nn.Module):
    known: Tensor
    templates: Tensor

    def __init__(
        self, settings: ModelSettings, known_features: Sequence[int], encoder: Encoder | None, tagger_width: int = 0
    ) -> None:
        super().__init__()
        self.settings, self.encoder = settings, encoder
        self.register_buffer("known", torch.tensor([-1, *known_features]), persistent=False)  # Sorted; 0 is unknown.
        self.register_buffer("templates", torch.tensor(settings.templates, dtype=torch.long), persistent=False)
        feature_width = _FEATURE_WIDTH if settings.width else len(TENSES)
        self.features = nn.EmbeddingBag(len(self.known), feature_width, mode="sum", padding_idx=0)
        nn.init.zeros_(self.features.weight)
        self.changes = nn.Parameter(4 * torch.eye(len(TENSES)))  # [written, label]: most phrases are right.
        state_width = tagger_width + (encoder.width if encoder else 0)
        self.context = ContextScorer(settings, state_width) if settings.width else None
        self.crf = CRF(len(TENSES)).requires_grad_(settings.transitions)

    def forward(self, batch: Tensors) -> Tensor:
        emissions, labels, mask = self.emissions(batch), batch["labels"], batch["mask"]
        if self.settings.objective == "margin":
            return multi_margin_loss(emissions[mask], labels[mask], p=2) * len(TENSES)
        return -self.crf(emissions, labels, mask, reduction="token_mean")

    def emissions(self, batch: Tensors) -> Tensor:
        """Score each label of each phrase: [batch, phrases, labels]."""
        hashes = batch["features"].index_select(-1, self.templates)
        found = torch.searchsorted(self.known, hashes).clamp(max=len(self.known) - 1)
        usable = self.known[found] == hashes
        if self.training:
            usable &= torch.rand_like(usable, dtype=torch.float) >= self.settings.dropout
        scores = self.features((found * usable).flatten(0, 1)).unflatten(0, found.shape[:2])
        if self.context:
            scores = self.context(scores, self._states(batch), batch["written"], batch["mask"])
        return scores.float() + embedding(batch["written"], self.changes)

    def _states(self, batch: Tensors) -> list[Tensor]:
        """The encoder's and the tagger's, at each phrase's first and last verb: [batch, phrases, _] each."""
        states = []
        if self.encoder:
            states.append(gather(self.encoder(batch), batch["ends"].flatten(1)).unflatten(1, (-1, 2)).flatten(2))
        if self.settings.tagger_states:
            states.append(batch["tagger_states"].float())
        return states

    def decode(self, batch: Tensors) -> tuple[list[list[int]], Tensor]:
        """The Viterbi paths, and each label's marginal probability: [batch, phrases, labels]."""
        emissions = self.emissions(batch)
        if self.settings.objective == "margin":  # A margin is no probability, so the best label takes all.
            best = emissions.argmax(-1)
            return best.tolist(), one_hot(best, len(TENSES)).float()
        return self.crf.decode(emissions, batch["mask"]), self.crf.marginals(emissions, batch["mask"])


class ContextScorer(nn.Module):
    """Reads the phrases in both directions, and scores each label by its parts, so that rare tenses can learn."""

    parts: Tensor
    kept: Tensor

    def __init__(self, settings: ModelSettings, state_width: int) -> None:
        super().__init__()
        width = settings.width
        facets = [(tense.frame, (tense.perfect, tense.progressive), tense.passive, tense) for tense in TENSES]
        values = list(dict.fromkeys(value for label in facets for value in enumerate(label)))
        parts = [[value in enumerate(label) for value in values] for label in facets]  # [labels, parts]
        kept = [[[a == b for a, b in zip(old, new, strict=True)] for new in facets] for old in facets]
        self.register_buffer("parts", torch.tensor(parts).float(), persistent=False)
        self.register_buffer("kept", torch.tensor(kept).float(), persistent=False)  # [written, labels, facets]

        self.dropout = nn.Dropout(settings.dropout)
        self.phrase = nn.Linear(_FEATURE_WIDTH + len(values) + 2 * state_width, width)
        self.lstm = nn.LSTM(width, width // 2, batch_first=True, bidirectional=True)
        self.hidden = nn.Sequential(nn.Linear(width + width // 2 * 2, width), nn.GELU())
        self.scores = nn.Linear(width, len(values) + len(facets[0]))

    def forward(self, features: Tensor, states: Sequence[Tensor], written: Tensor, mask: Tensor) -> Tensor:
        """The features, and each of the states, are [batch, phrases, _]."""
        inputs = [features, self.parts[written], *map(self.dropout, states)]
        phrases = nn.functional.gelu(self.phrase(torch.cat(inputs, -1))).float()
        # In bf16, rounding would drown the small differences between label scores.
        with torch.autocast(phrases.device.type, enabled=False):
            context = run_bilstm(self.lstm, self.dropout(phrases), mask)
            scores = self.scores(self.hidden(self.dropout(torch.cat([phrases, context], -1))))
            of_parts, of_keeping = scores.split([self.parts.size(1), self.kept.size(2)], -1)
            return of_parts @ self.parts.T + torch.einsum("bpf,bplf->bpl", of_keeping, self.kept[written])
