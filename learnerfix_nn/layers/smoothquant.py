"""Readying a network for int8, which gives all of a tensor one scale.

A pretrained transformer has a few channels, and a few tokens, whose values dwarf the rest and would take up that whole
scale. Each linear map is rewritten to compute the same from inputs of an even size (after SmoothQuant).
"""

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import linear

TINY = 1e-5
SAMPLES = [
    "Dear Sir, I am writing to complain about the concert that I saw last week. It began late, and nobody said why.",
    "Some people thinks that cars will disappear in 50 years; however, we has always needed them. What do you think?",
    "If she had known the answer, she would have said so.",
    "設定ファイルを保存してから、サーバーを再起動してください。",
    "私は昨日、友達と映画を見に行きました。",
]


class Balanced(nn.Module):
    """Centres and scales each channel, which the weights undo, and then scales each token, which the output undoes."""

    centre: Tensor
    gain: Tensor
    weight: Tensor
    bias: Tensor

    def __init__(self, weight: Tensor, bias: Tensor | None, samples: Tensor) -> None:
        """weight: [outputs, inputs]; samples: [tokens, inputs]"""
        super().__init__()
        centre = samples.median(0).values
        spread = _by_token(samples - centre)[0].square().mean(0).sqrt()
        scale = ((spread + spread.mean()) / weight.norm(dim=0).clamp(min=TINY)).sqrt().clamp(min=TINY)
        scaled = (weight * scale).T.contiguous()  # The quantiser finds only weights that are multiplied as they lie.
        buffers = {"centre": centre, "gain": 1 / scale, "weight": scaled, "bias": linear(centre, weight, bias)}
        for name, value in buffers.items():
            self.register_buffer(name, value)

    @classmethod
    def of(cls, module: Any, samples: Tensor) -> "Balanced":
        """Rewrite a linear map for the inputs that it is typically given."""
        # GPT-2 has a linear map of its own, with the weights transposed.
        return cls(module.weight if isinstance(module, nn.Linear) else module.weight.T, module.bias, samples)

    def forward(self, inputs: Tensor) -> Tensor:
        even, size = _by_token((inputs - self.centre) * self.gain)
        return even @ self.weight * size + self.bias


def _by_token(values: Tensor) -> tuple[Tensor, Tensor]:
    size = values.abs().amax(-1, keepdim=True).clamp(min=TINY)
    return values / size, size


def sample_inputs(network: nn.Module, run_on_samples: Callable[[], Any]) -> dict[str, Tensor]:
    """What each linear map that is used was given: [tokens, inputs]."""
    maps = {name: m for name, m in network.named_modules() if type(m).__name__ in ("Linear", "Conv1D")}
    seen: dict[nn.Module, list[Tensor]] = {module: [] for module in maps.values()}
    hooks = [m.register_forward_pre_hook(lambda m, inputs: seen[m].append(inputs[0].flatten(0, -2))) for m in seen]
    run_on_samples()
    for hook in hooks:
        hook.remove()
    return {name: torch.cat(seen[module]) for name, module in maps.items() if seen[module]}


@torch.no_grad()
def balance(network: nn.Module, run_on_samples: Callable[[], Any]) -> None:
    """Rewrite every linear map that a network uses on the samples."""
    for name, samples in sample_inputs(network, run_on_samples).items():
        network.set_submodule(name, Balanced.of(network.get_submodule(name), samples))
