"""Classifiers of each boundary between words: ours, and the paper's three.

Each gives `base`, [batch, boundaries], and `after`, [batch, boundaries, MAX_SINCE_SLASH]: what is added to the
score of a slash when an earlier one stands 1, 2, ... words back.
"""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, gelu, one_hot, pad, softplus

from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.recurrent import run_bilstm
from learnerfix_nn.layers.semi_markov import viterbi
from learnerfix_nn.tasks.slash.features import MAX_SINCE_SLASH, MAX_TO_END

KINDS = ("neural", "odds", "svm", "window")

_EMBEDDED_BUCKETS = 1 << 13
_LINEAR_BUCKETS = 1 << 19
_FEATURE_WIDTH = 48
_NEVER = -1e4


@dataclass(frozen=True)
class ModelSettings:
    kind: str
    width: int
    dropout: float
    set_phrases: bool = False

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise unknown("model kind", self.kind, KINDS)


class NeuralScorer(nn.Module):
    """Styles share all but their rows of `styles` and `heads`."""

    def __init__(self, settings: ModelSettings, styles: int, encoder: Encoder | None) -> None:
        super().__init__()
        width, encoded = settings.width, 3 * encoder.width if encoder else 0
        self.encoder, self.dropout = encoder, nn.Dropout(settings.dropout)
        self.features = nn.Embedding(_EMBEDDED_BUCKETS, _FEATURE_WIDTH)
        nn.init.normal_(self.features.weight, std=0.02)
        self.place = nn.Linear(encoded + _FEATURE_WIDTH, width)
        self.lstm = nn.LSTM(width, width // 2, batch_first=True, bidirectional=True)
        self.hidden = nn.Linear(width + width // 2 * 2, width)
        self.shared_head = nn.Linear(width, 1 + MAX_SINCE_SLASH)
        self.styles = nn.Parameter(torch.zeros(styles, width))
        self.heads = nn.Parameter(torch.zeros(styles, width + 1, 1 + MAX_SINCE_SLASH))

    def forward(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        inputs = [self.features(batch["features"] % _EMBEDDED_BUCKETS).sum(2)]
        if self.encoder:
            inputs.append(gather(self.encoder(batch), batch["sides"].flatten(1)).unflatten(1, (-1, 3)).flatten(2))
        style = batch["style"][:, 0]
        boundaries = gelu(self.place(self.dropout(torch.cat(inputs, -1))).float() + self.styles[style, None])
        with torch.autocast(boundaries.device.type, enabled=False):
            context = run_bilstm(self.lstm, self.dropout(boundaries), batch["mask"])
            hidden = gelu(self.hidden(self.dropout(torch.cat([boundaries, context], -1))))
            scores = self.shared_head(hidden) + pad(hidden, (0, 1), value=1) @ self.heads[style]
        return scores[..., 0], scores[..., 1:]


class OddsScorer(nn.Module):
    """The odds of a slash are θ(structure) · α(words since a slash) · β(words to the end), with α and β rising."""

    def __init__(self) -> None:
        super().__init__()
        self.log_theta = nn.Parameter(torch.zeros(_LINEAR_BUCKETS))
        self.alpha_steps = nn.Parameter(torch.full((MAX_SINCE_SLASH,), -2.0))
        self.beta_steps = nn.Parameter(torch.full((MAX_TO_END,), -3.0))

    def forward(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        log_alpha, log_beta = (softplus(steps).cumsum(0).log() for steps in (self.alpha_steps, self.beta_steps))
        log_theta = self.log_theta[batch["features"][..., 0] % _LINEAR_BUCKETS]
        if not self.training:  # A weight still at 0 is of a structure that training never saw, which gets no slash.
            log_theta = log_theta.masked_fill(log_theta == 0, _NEVER)
        return log_theta + log_beta[batch["to_end"]], log_alpha.expand(*log_theta.shape, -1)


class PairScorer(nn.Module):
    """A second-degree polynomial kernel, written out: a weight for each pair of features."""

    def __init__(self) -> None:
        super().__init__()
        self.pairs = nn.Parameter(torch.zeros(_LINEAR_BUCKETS))
        self.with_slashes = nn.Parameter(torch.zeros(4 * _EMBEDDED_BUCKETS, MAX_SINCE_SLASH))

    def forward(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        features = batch["features"]
        count = features.size(-1)
        first, second = torch.triu_indices(count, count, device=features.device)
        pairs = self.pairs[(features[..., first] * 1_000_003 + (features[..., second] >> 3)) % _LINEAR_BUCKETS]
        return pairs.sum(-1) / count, self.with_slashes[features % len(self.with_slashes)].sum(2) / count


class SlashModel(nn.Module):
    def __init__(self, settings: ModelSettings, styles: int, encoder: Encoder | None) -> None:
        super().__init__()
        self.kind, self.subwords = settings.kind, encoder.subwords if encoder else None
        self.sees_set_phrases = settings.set_phrases
        self.is_margin = self.kind in ("svm", "window")
        if self.kind != "neural" and (encoder or styles > 1):
            raise InputError(f"the '{self.kind}' model learns one style, and needs encoder=none")
        if self.kind == "neural":
            self.scorer: nn.Module = NeuralScorer(settings, styles, encoder)
        else:
            self.scorer = PairScorer() if self.is_margin else OddsScorer()

    def forward(self, batch: Tensors) -> Tensor:
        (base, after), labels, mask = self.scorer(batch), batch["labels"].float(), batch["mask"]
        # earlier[:, boundary, k]: whether a slash, or the sentence's start, stands k + 1 words back.
        with_start = pad(labels, (1, 0), value=1)
        earlier = pad(with_start, (MAX_SINCE_SLASH - 1, -1)).unfold(1, MAX_SINCE_SLASH, 1).flip(-1)
        if self.kind != "window":
            earlier = one_hot(pad(earlier[..., :-1], (0, 1), value=1).argmax(-1), MAX_SINCE_SLASH)
        scores = (base + (after * earlier).sum(-1))[mask]
        if self.is_margin:
            return (1 - scores * (2 * labels[mask] - 1)).relu().mean()
        return binary_cross_entropy_with_logits(scores, labels[mask])

    def choose(self, base: NDArray[np.floating], after: NDArray[np.floating]) -> list[bool]:
        """Choose one sentence's slashes: by Viterbi, or, for the paper's SVMs, one by one from the left."""
        if not self.is_margin:
            return viterbi(base[:, None] + after)
        slashes = [-1]
        for boundary, score in enumerate(base):
            if self.kind == "window":
                distances = [boundary - slash for slash in slashes if boundary - slash <= MAX_SINCE_SLASH]
                score += sum(after[boundary, distance - 1] for distance in distances)
            else:
                score += after[boundary, min(boundary - slashes[-1], MAX_SINCE_SLASH) - 1]
            if score > 0:
                slashes.append(boundary)
        return [boundary in slashes for boundary in range(len(base))]
