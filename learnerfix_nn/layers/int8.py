"""Linear maps in 8-bit integers, on oneDNN's kernels for x86 processors."""

from functools import cache

import torch
from torch import Tensor, nn

from learnerfix_nn.layers.smoothquant import TINY, Balanced

_INPUT_LIMIT, _INPUT_ZERO = 127, 128  # The quick kernels take unsigned inputs.


@cache
def weight_limit() -> int:
    """The largest weight that this processor multiplies exactly, or 0 if it cannot run int8 quickly.

    Without VNNI, two products are summed in 16 bits, which saturate unless the weights keep to 7.
    """
    if torch.backends.cpu.get_cpu_capability() not in ("AVX2", "AVX512"):
        return 0
    return next(filter(_is_exact, (127, 63)), 0)


def _is_exact(limit: int) -> bool:
    """On the largest inputs that there can be."""
    width = 64
    try:
        layer = Int8Linear(
            weight=torch.full((width, width), limit, dtype=torch.int8),
            scale=torch.ones(width),
            bias=torch.zeros(width),
            gain=torch.ones(width),
            shift=torch.zeros(width),
        )
        with torch.autocast("cpu", enabled=False):
            outputs = layer(torch.ones(width, width))
    except (RuntimeError, AttributeError):  # A build of torch without these kernels.
        return False
    return torch.allclose(outputs, torch.tensor(float(width * limit)))


def quantise(balanced: Balanced, limit: int) -> dict[str, Tensor]:
    """The arguments of an `Int8Linear`. Each output has a scale of its own."""
    weight = balanced.weight.T
    scale = weight.abs().amax(1).clamp(min=TINY) / limit
    return {
        "weight": (weight / scale[:, None]).round().to(torch.int8).contiguous(),
        "scale": scale,
        "bias": balanced.bias,
        "gain": balanced.gain,
        "shift": -balanced.centre * balanced.gain,
    }


class Int8Linear(nn.Module):
    """Each token is rounded on a scale of its own, so its result does not depend on the rest of the batch."""

    def __init__(self, weight: Tensor, scale: Tensor, bias: Tensor, gain: Tensor, shift: Tensor) -> None:
        super().__init__()
        self._weight = weight
        self._packed: Tensor | None = None
        self._scale, self._bias, self._gain, self._shift = scale, bias, gain, shift
        self._weight_zeros = torch.zeros(len(scale), dtype=torch.long)

    def packed(self) -> Tensor:
        """The weights in the kernel's own layout. Two threads that ask at once only do the work twice."""
        if self._packed is None:
            self._packed = torch.ops.onednn.qlinear_prepack(self._weight, None)
        return self._packed

    def forward(self, inputs: Tensor) -> Tensor:
        even = torch.addcmul(self._shift, inputs.flatten(0, -2).float(), self._gain)
        size = torch.maximum(even.amax(-1, keepdim=True), -even.amin(-1, keepdim=True)).clamp_(min=TINY)
        signed = even.mul_(_INPUT_LIMIT / size).round_().to(torch.int8)  # Four times as fast as a cast to uint8.
        products = torch.ops.onednn.qlinear_pointwise(
            qx=signed.view(torch.uint8).bitwise_xor_(_INPUT_ZERO),
            x_scale=1 / _INPUT_LIMIT,
            x_zero_point=_INPUT_ZERO,
            qw=self.packed(),
            w_scale=self._scale,
            w_zero_point=self._weight_zeros,
            bias=None,
            output_scale=1.0,
            output_zero_point=0,
            output_dtype=torch.float32,
            post_op_name="none",
            post_op_args=[],
            post_op_algorithm="",
        )
        return torch.addcmul(self._bias, products, size, out=products).unflatten(0, inputs.shape[:-1])
