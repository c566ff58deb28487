"""Where, and in what precision, a network runs."""

import atexit
import ctypes
import gc
import os
import sys
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from typing import Any

import torch

from learnerfix_nn.errors import InputError, first_line, unknown
from learnerfix_nn.layers.int8 import weight_limit

PRECISIONS = ("auto", "fp32", "bf16", "fp16", "int8")

_LARGEST_BATCH_SCALE = 32


@dataclass(frozen=True)
class Runtime:
    device: torch.device
    bf16: bool
    int8: bool = False  # For the linear maps of encoders. `bf16` is then about all else.
    fp16: bool = False  # For a GPU without bf16. The weights stay in fp32.

    @classmethod
    def choose(cls, device: str | torch.device | None = None, precision: str = "auto") -> "Runtime":
        """Settle a device and a precision, and refuse those that this machine lacks."""
        if precision not in PRECISIONS:
            raise unknown("precision", precision, PRECISIONS)
        try:
            chosen = torch.empty(0, device=device or best_device()).device
        except (RuntimeError, AssertionError, ImportError, TypeError) as error:
            raise InputError(f"cannot use device '{device}': {first_line(error)}") from None
        if chosen.type == "meta":
            raise InputError("cannot use device 'meta': it holds no data")
        if precision == "int8" and not has_int8(chosen):
            raise InputError(f"int8 needs an x86 processor with AVX2, and {chosen} is none: use the precision auto")
        bf16 = precision == "bf16" or (precision in ("auto", "int8") and has_native_bf16(chosen))
        return cls(chosen, bf16, int8=precision == "int8", fp16=precision == "fp16")

    @property
    def precision(self) -> str:
        """The precision in words, for a cache's key or a log."""
        return ("int8 " if self.int8 else "") + ("bf16" if self.bf16 else "fp16" if self.fp16 else "fp32")

    def autocast(self) -> AbstractContextManager[Any]:
        """Run what is inside in half precision, if that was chosen."""
        half = torch.float16 if self.fp16 else torch.bfloat16
        return torch.autocast(self.device.type, half, enabled=self.bf16 or self.fp16)

    def budget(self, on_a_cpu: int) -> int:
        """Size a batch for prediction. A CPU is best with what fits its cache, and a GPU with far more."""
        if self.device.type != "cuda":
            return on_a_cpu
        gigabytes = torch.cuda.get_device_properties(self.device).total_memory >> 30
        return on_a_cpu * min(max(gigabytes // 2, 1), _LARGEST_BATCH_SCALE)


def best_device() -> str:
    """Choose an NVIDIA or AMD GPU, or else a Mac's, or else the CPU."""
    return "cuda" if torch.cuda.is_available() else "mps" if torch.backends.mps.is_available() else "cpu"


def has_native_bf16(device: torch.device) -> bool:
    """Emulated bf16 is far slower than fp32, so ask the processor."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return device.type == "cpu" and getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()


def has_int8(device: torch.device) -> bool:
    """Whether a device multiplies int8 quickly and exactly."""
    return device.type == "cpu" and weight_limit() > 0


def keep_freed_memory() -> None:
    """Keep only memory that will be used again. This affects the whole process, so only our own programs call it."""
    gc.set_threshold(100_000)  # Each full collection walks all of torch and transformers,
    atexit.register(gc.freeze)  # and so would the last, at exit.
    # Torch keeps a compiled kernel for each shape that it meets, and few batches share one: 600 MB in a long job.
    for name in ("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "LRU_CACHE_CAPACITY"):
        os.environ.setdefault(name, "64")
    # glibc would hand each large tensor back to the kernel, only to fault it in again at the next step.
    trim_threshold, mmap_threshold = -1, -3
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # Another C library.
            mallopt = ctypes.CDLL("libc.so.6").mallopt
            mallopt(trim_threshold, 1 << 30)
            mallopt(mmap_threshold, 1 << 30)
