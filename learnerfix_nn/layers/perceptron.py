"""A linear layer over sparse features, which can learn as an averaged perceptron."""

import torch
from torch import Tensor, nn


class SparseLinear(nn.Module):
    def __init__(self, size: int) -> None:
        super().__init__()
        self.weights = nn.Parameter(torch.zeros(size))

    def forward(self, indices: Tensor, values: Tensor) -> Tensor:
        """Each feature's part of a score."""
        return self.weights[indices] * values


class AveragedPerceptron(SparseLinear):
    """Trains `current`, and predicts with `weights`, which is its mean over all steps (Collins 2002).

    The gradient of (the chosen candidate's score - the oracle's) is the perceptron's update, so backpropagation
    finds it, and several processes pool it. The training loop calls `update` in place of an optimiser's step.
    """

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self.current = nn.Parameter(torch.zeros(size))
        self.steps = nn.Parameter(torch.zeros(()))  # A parameter, so that a run's state holds it.

    def forward(self, indices: Tensor, values: Tensor) -> Tensor:
        return (self.current if self.training else self.weights)[indices] * values

    @torch.no_grad()
    def update(self) -> None:
        """Take the perceptron's step along the gradient, and bring the average up to date."""
        if self.current.grad is not None:
            self.current.sub_(self.current.grad)
        self.steps.add_(1)
        self.weights.lerp_(self.current, 1 / self.steps)
        self.zero_grad()
