"""The published check: a case applies if it shares a key with the sentence, and its words are near enough."""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.proofread.contexts import KEY_VIEWS

_REFUSED = -50.0  # Log odds below any threshold.


class FormulaCheck(nn.Module):
    """The distance of two words is α × edit distance ÷ length + β × distance in meaning.

    Training changes no decision. It only fits the curve from a distance to the chance that the edit is right.
    """

    retriever = None
    fixed_threshold = 0.0  # On that chance, since the formula has its own.

    def __init__(self, alpha: float, beta: float, threshold: float) -> None:
        super().__init__()
        self.alpha, self.beta, self.threshold = alpha, beta, threshold
        self.log_slope, self.offset = nn.Parameter(torch.zeros(())), nn.Parameter(torch.zeros(()))

    def forward(self, batch: Tensors) -> Tensor:
        calibrated, checked = self.logits(batch)
        losses = binary_cross_entropy_with_logits(calibrated, batch["right"].float(), reduction="none")
        return (losses * batch["mask"] * (checked > _REFUSED)).sum() / len(losses)

    def logits(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Score each proposal by its distance alone, and then after the check: [batch, proposals] twice."""
        spelling, meaning = batch["word_match"].float().unflatten(-1, (2, 3)).mean(-1).unbind(-1)
        distance = self.alpha * spelling + self.beta * meaning
        shares_a_key = batch["keys"][..., 1 : len(KEY_VIEWS)].any(-1)  # The first view is the pattern alone.
        calibrated = self.offset - self.log_slope.exp() * distance
        return calibrated, calibrated.masked_fill(~shares_a_key | (distance > self.threshold), _REFUSED)
