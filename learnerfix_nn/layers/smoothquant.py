"""Readying a network for int8, which gives all of a tensor one scale.

A pretrained transformer has a few channels, and a few tokens, whose values dwarf the rest and would take up that whole
scale. Each linear map is rewritten to compute the same from inputs of an even size (after SmoothQuant).
"""

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import linear

_TINY = 1e-5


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
        scale = ((spread + spread.mean()) / weight.norm(dim=0).clamp(min=_TINY)).sqrt().clamp(min=_TINY)
        scaled = (weight * scale).T.contiguous()  # The quantiser finds only weights that are multiplied as they lie.
        buffers = {"centre": centre, "gain": 1 / scale, "weight": scaled, "bias": linear(centre, weight, bias)}
        for name, value in buffers.items():
            self.register_buffer(name, value)

    def forward(self, inputs: Tensor) -> Tensor:
        even, size = _by_token((inputs - self.centre) * self.gain)
        return even @ self.weight * size + self.bias


def _by_token(values: Tensor) -> tuple[Tensor, Tensor]:
    size = values.abs().amax(-1, keepdim=True).clamp(min=_TINY)
    return values / size, size


@torch.no_grad()
def balance(network: nn.Module, run_on_samples: Callable[[], Any]) -> None:
    # GPT-2 has a linear map of its own, with the weights transposed.
    maps = {name: m for name, m in network.named_modules() if type(m).__name__ in ("Linear", "Conv1D")}
    seen: dict[nn.Module, list[Tensor]] = {module: [] for module in maps.values()}
    hooks = [m.register_forward_pre_hook(lambda m, inputs: seen[m].append(inputs[0].flatten(0, -2))) for m in seen]
    run_on_samples()
    for hook in hooks:
        hook.remove()
    for name, module in maps.items():
        own: Any = module
        if seen[module]:
            weight = own.weight if isinstance(module, nn.Linear) else own.weight.T
            network.set_submodule(name, Balanced(weight, own.bias, torch.cat(seen[module])))
