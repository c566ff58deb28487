"""The processes, device and precision of a run. What was asked for and is not there is refused at once."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

import torch
from accelerate import Accelerator, DistributedDataParallelKwargs

from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.runtime import Runtime, has_native_bf16

log = logging.getLogger(__name__)


def start_processes(device: str | None, precision: str) -> tuple[Accelerator, Runtime]:
    """Join the run's processes, and settle this one's device and precision."""
    asked = Runtime.choose(device, precision)
    accelerator = Accelerator(
        cpu=asked.device.type != "cuda",  # Or each CPU process would train alone.
        device_placement=False,  # It would move the model to the first GPU.
        mixed_precision="no",  # `precision` decides, as it does in prediction, whatever the launcher says.
        kwargs_handlers=[DistributedDataParallelKwargs(find_unused_parameters=True)],
    )
    if not accelerator.is_main_process:
        logging.getLogger("learnerfix_nn").setLevel(logging.ERROR)
    if accelerator.num_processes > 1 and device not in (None, "cpu", "cuda"):
        raise InputError(
            f"{accelerator.num_processes} processes cannot share device={device}: set CUDA_VISIBLE_DEVICES"
        )
    runtime = Runtime.choose(accelerator.device, precision) if accelerator.num_processes > 1 else asked
    if runtime.bf16 and not has_native_bf16(runtime.device):
        if runtime.device.type != "cpu":
            raise InputError(f"{runtime.device} has no bf16: use precision=fp16, or precision=fp32")
        log.warning("This processor has no bf16. It is emulated, far more slowly than precision=fp32 would run.")
    if runtime.device.type == "cuda":
        torch.cuda.set_device(runtime.device)
    return accelerator, runtime


def describe(accelerator: Accelerator, runtime: Runtime) -> str:
    """Say in a line what the run trains on."""
    count, device = accelerator.num_processes, runtime.device
    detail = torch.cuda.get_device_name(device) if device.type == "cuda" else f"threads: {torch.get_num_threads()}"
    return f"Device {device} ({detail}), precision {runtime.precision}, {count} process{'es' if count > 1 else ''}."


@contextmanager
def deterministic_kernels() -> Iterator[None]:
    """CUDA's fastest kernels add in an order that varies from run to run."""
    os.environ.setdefault("CUBLAS_WORKSPACE_CONFIG", ":4096:8")
    before = torch.are_deterministic_algorithms_enabled()
    torch.use_deterministic_algorithms(True)
    try:
        yield
    finally:
        torch.use_deterministic_algorithms(before)


@contextmanager
def memory_advice(trainer: str) -> Iterator[None]:
    """Say which of a stage's settings to change when a GPU's memory runs out."""
    try:
        yield
    except RuntimeError as error:
        if not isinstance(error, torch.OutOfMemoryError) and "out of memory" not in str(error):  # As MPS has it.
            raise
        raise InputError(
            "the device ran out of memory: go on with resume=true trainer.gradient_checkpointing=true, "
            f"or start again with a lower {trainer}.batch_tokens and a higher trainer.accumulate"
        ) from None
