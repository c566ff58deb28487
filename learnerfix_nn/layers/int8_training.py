"""Training adapters while the frozen maps under them multiply in int8, forwards and backwards.

Those products are most of a step, and VNNI does them twice as fast as bf16. The rounding between them would eat the
gain, so each layer is compiled, which fuses it with its neighbours. Without VNNI the products are slow enough that the
rounding matters little, and the kernels of prediction do them uncompiled.
"""

import os
import shutil
from functools import cache
from typing import Any

import torch
from torch import Tensor, nn

from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.adapters import run_unfused
from learnerfix_nn.layers.int8 import Int8Linear, quantise, weight_limit
from learnerfix_nn.layers.smoothquant import TINY, Balanced

_LIMIT = 127
_GRADIENT_GAIN = 1e9  # `Int8Linear` takes inputs far under TINY for zeros, and gradients are that small.


def has_vnni() -> bool:
    """Whether this processor has the instructions that the compiled layers need."""
    return getattr(torch.cpu, "_is_vnni_supported", bool)()


def require_int8_training(compiles: bool) -> None:
    """Refuse a machine on which it would be slow, or fail at the first step."""
    if not weight_limit():
        raise InputError("training in int8 needs an x86 processor with AVX2: use precision=auto")
    if compiles and not shutil.which(os.environ.get("CXX", "g++")):
        raise InputError("training in int8 needs a C++ compiler: install g++, or use precision=auto")


def _for_gradients(linear: nn.Linear, limit: int) -> tuple[Tensor, Tensor, Tensor]:
    """The transposed map: a gain for each of its inputs, its integer weights, and a scale for each of its outputs."""
    gain = linear.weight.norm(dim=1).clamp(min=TINY)
    transposed = (linear.weight / gain[:, None]).T
    scale = transposed.abs().amax(1).clamp(min=TINY) / limit
    return gain, (transposed / scale[:, None]).round().to(torch.int8).contiguous(), scale


class UncompiledInt8Linear(nn.Module):
    """What `FrozenInt8Linear` is, where the layers are not compiled."""

    def __init__(self, linear: nn.Linear, samples: Tensor) -> None:
        super().__init__()
        self.forwards = Int8Linear(**quantise(Balanced.of(linear, samples), weight_limit()))
        gain, weight, scale = _for_gradients(linear, weight_limit())
        no_bias, no_shift = torch.zeros_like(scale), torch.zeros_like(gain)
        self.backwards = Int8Linear(weight, scale / _GRADIENT_GAIN, no_bias, gain * _GRADIENT_GAIN, no_shift)

    def forward(self, inputs: Tensor) -> Tensor:
        return _ThroughKernels.apply(inputs, self.forwards, self.backwards)


class _ThroughKernels(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, inputs: Tensor, forwards: Int8Linear, backwards: Int8Linear) -> Tensor:
        context.backwards = backwards
        return forwards(inputs)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        return context.backwards(gradients[0]), None, None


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
        self.backwards = _Product(*_for_gradients(linear, _LIMIT))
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
