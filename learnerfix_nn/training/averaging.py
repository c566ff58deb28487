"""Averaging a model's weights with those that it began with (Wortsman et al., "Robust fine-tuning", CVPR 2022).

The two make different mistakes, and lie so close together that the weights between them make fewer than either.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import torch
from torch import nn


class StartAverage:
    """Make it before the model learns. `share` is the weight of the start, from 0 to 1."""

    def __init__(self, model: nn.Module, share: float) -> None:
        trained = [parameter for parameter in model.parameters() if parameter.requires_grad] if share else []
        self._start, self._share = {parameter: parameter.detach().clone() for parameter in trained}, share

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Give the model the average for a while. Training then goes on from its own weights."""
        learned = {parameter: parameter.detach().clone() for parameter in self._start}
        with torch.no_grad():
            for parameter, start in self._start.items():
                parameter.lerp_(start.to(parameter), self._share)
        try:
            yield
        finally:
            with torch.no_grad():
                for parameter, own in learned.items():
                    parameter.copy_(own)
