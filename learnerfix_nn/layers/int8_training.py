"""Training adapters while the frozen maps under them multiply in int8, forwards and backwards.

Those products are most of a step, and VNNI does them twice as fast as bf16. The rounding between them would eat the
gain, so each layer is compiled, which fuses it with its neighbours.
"""

import os
import shutil
from functools import cache
from typing import Any

import torch
from torch import Tensor, nn

from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.adapters import run_unfused
from learnerfix_nn.layers.int8 import quantise
from learnerfix_nn.layers.smoothquant import TINY, Balanced

_LIMIT = 127


def require_int8_training() -> None:
    """Refuse a machine on which it would be slower than bf16, or fail at the first step."""
    if not getattr(torch.cpu, "_is_vnni_supported", bool)():
        raise InputError("training in int8 needs a processor with AVX-512 VNNI: use precision=auto")
    if not shutil.which(os.environ.get("CXX", "g++")):
        raise InputError("training in int8 needs a C++ compiler: install g++, or use precision=auto")


class FrozenInt8Linear(nn.Module):
    """A linear map that learns nothing, and passes the gradient on to its inputs."""

    centre: Tensor
    bias: Tensor

    def __init__(self, linear: nn.Linear, samples: Tensor) -> None:
        """samples: [tokens, inputs], typical of what the map is given."""
        super().__init__()
        balanced = Balanced.of(linear, samples)
        forwards = quantise(balanced, _LIMIT)
        self.forwards = _Product(balanced.gain, forwards["weight"], forwards["scale"])

        gain = linear.weight.norm(dim=1).clamp(min=TINY)
        transposed = (linear.weight / gain[:, None]).T
        scale = transposed.abs().amax(1).clamp(min=TINY) / _LIMIT
        self.backwards = _Product(gain, (transposed / scale[:, None]).round().to(torch.int8).contiguous(), scale)
        self.register_buffer("centre", balanced.centre, persistent=False)
        self.register_buffer("bias", balanced.bias, persistent=False)

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.flatten(0, -2).float() - self.centre
        outputs = _StraightThrough.apply(rows, *self.forwards.buffers(), *self.backwards.buffers()) + self.bias
        return outputs.to(inputs.dtype).unflatten(0, inputs.shape[:-1])


class _Product(nn.Module):
    """The arguments of `_multiply`, for one direction."""

    def __init__(self, gain: Tensor, weight: Tensor, scale: Tensor) -> None:
        super().__init__()
        for name, value in {"gain": gain, "weight": weight, "scale": scale}.items():
            self.register_buffer(name, value, persistent=False)


def _multiply(rows: Tensor, gain: Tensor, weight: Tensor, scale: Tensor) -> Tensor:
    """Each row is rounded on a scale of its own, after `gain` has evened out its channels."""
    even = rows * gain
    # Gradients are far smaller than TINY. The floor is a literal, since the compiler fails here on a global float.
    size = even.abs().amax(-1, keepdim=True).clamp(min=1e-20) / _LIMIT
    return torch._int_mm((even * size.reciprocal()).round().to(torch.int8), weight.T) * size * scale


class _StraightThrough(torch.autograd.Function):
    """The gradient is that of the map before rounding."""

    @staticmethod
    def forward(context: Any, rows: Tensor, gain: Tensor, weight: Tensor, scale: Tensor, *backwards: Tensor) -> Tensor:
        context.save_for_backward(*backwards)
        return _multiply(rows, gain, weight, scale)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        return _multiply(gradients[0], *context.saved_tensors), None, None, None, None, None, None


@cache
def compiled_layer() -> Any:
    """Compile `run_unfused`, once for all layers and all sizes of batch."""
    return torch.compile(run_unfused, dynamic=True)
