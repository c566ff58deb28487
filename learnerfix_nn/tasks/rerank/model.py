"""The paper's linear layer over each hypothesis's features, with dense features beside its sparse ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, one_hot

from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.perceptron import AveragedPerceptron, SparseLinear
from learnerfix_nn.tasks.rerank.combiner import Combiner, edits_made
from learnerfix_nn.tasks.rerank.edit_scorer import EditScorer
from learnerfix_nn.tasks.rerank.sparse import GROUPS

_LOSSES = ("listwise", "perceptron")
_BUCKETS = 1 << 19
_DENSE = 6  # The first weights are theirs.
_SPARSE_VALUE = 0.02  # Of one count. A sparse weight sees little data, so it should move a score slowly.


@dataclass(frozen=True)
class ModelSettings:
    loss: str
    features: dict[str, bool]
    edit_words: bool = True
    margin: float = 0.0

    def __post_init__(self) -> None:
        if self.loss not in _LOSSES:
            raise unknown("loss", self.loss, _LOSSES)
        if not any(self.features.values()):
            raise InputError("switch on at least one of task.model.features")

    @property
    def sparse_groups(self) -> list[str]:
        return [group for group in GROUPS if self.features[group]]


class RerankModel(nn.Module):
    """`edit_scorer` and `language_model` do not learn here: their outputs come in the batch, as features."""

    former_names = (("judge", "edit_scorer"),)

    def __init__(
        self,
        settings: ModelSettings,
        systems: int,
        corpora: int,
        costs: Sequence[float],
        edit_scorer: EditScorer | None,
        language_model: LanguageModel | None,
        with_tagger: bool,
    ) -> None:
        super().__init__()
        self.settings, self.edit_scorer, self.language_model = settings, edit_scorer, language_model
        self.combiner, self._costs = Combiner(systems, corpora, with_tagger, settings.edit_words), costs
        self.layer = (AveragedPerceptron if settings.loss == "perceptron" else SparseLinear)(_BUCKETS)

    def forward(self, batch: Tensors) -> Tensor:
        scores, logits = self.score(batch)
        gains, proposed = batch["gains"].masked_fill(~batch["hypothesis_mask"], -torch.inf), batch["proposed"]
        if self.settings.loss == "perceptron":
            chosen, oracle = scores.argmax(1, keepdim=True), gains.argmax(1, keepdim=True)
            wrong = gains.gather(1, chosen) < gains.gather(1, oracle)
            ranking = ((scores.gather(1, chosen) - scores.gather(1, oracle)) * wrong).sum()
        else:  # The gain that is lost, on average, by drawing an hypothesis by its score.
            ranking = (scores.softmax(1) * (gains.amax(1, keepdim=True) - batch["gains"])).sum(1).mean()
        errors = binary_cross_entropy_with_logits(logits, batch["right"].float(), reduction="none")
        return ranking + (errors * proposed).sum() / proposed.sum().clamp(min=1)

    def score(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """w · features of each hypothesis, [batch, hypotheses], and the log odds of each edit, [batch, edits]."""
        with torch.autocast(batch["made"].device.type, enabled=False):  # It is small, and its sums are close.
            logits = self.combiner(batch)
            dense = self._dense(batch, logits.detach())
            scores = self.layer(torch.arange(_DENSE, device=dense.device), dense).sum(-1)
            hypotheses, features, counts = batch["sparse"].unbind(-1)
            sparse = self.layer(_DENSE + features % (_BUCKETS - _DENSE), counts * _SPARSE_VALUE)
            return scores.scatter_add(1, hypotheses, sparse).masked_fill(~batch["hypothesis_mask"], -torch.inf), logits

    def _dense(self, batch: Tensors, logits: Tensor) -> Tensor:
        made, (hypotheses, _, present) = edits_made(batch), batch["voters"].unbind(-1)
        weights = present / present.sum(1, keepdim=True).clamp(min=1)  # [batch, voters]
        identical = (one_hot(hypotheses, made.size(1)) * weights[..., None]).sum(1)
        shares = (gather(made, hypotheses) * weights[..., None]).sum(1)

        def summed(of_edits: Tensor) -> Tensor:
            return (made * of_edits[:, None]).sum(-1)

        expected_gain = summed(logits.sigmoid() - torch.where(batch["ranked"], self._costs[1], self._costs[0]))
        if not self.training and present.size(1):
            is_first = one_hot(hypotheses[:, 0], made.size(1)) * present[:, :1] * batch["ranked"]
            expected_gain = expected_gain + self.settings.margin * is_first
        columns = {
            "language_model": [(batch["hypothesis_lm_gain"] / 20).tanh(), summed(torch.ones_like(shares)) / 4],
            "agreement": [identical / 2, summed(shares - 0.5) / 2],
            "judge": [summed(batch["edit_logit"].sigmoid() - 0.5) / 2],
            "combiner": [8 * expected_gain],
        }
        enabled = self.settings.features
        return torch.stack([column * enabled[name] for name, group in columns.items() for column in group], -1)
