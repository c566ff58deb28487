"""A run's state, in one file that is replaced whole: all that `resume=true` needs. The one before it is kept too."""

import json
import logging
import shutil
import zlib
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import save_file
from torch import Tensor, nn

from learnerfix_nn.checkpoint.folder import load_weights
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.storage import atomic

log = logging.getLogger(__name__)

FORMAT_VERSION = 1


class DamagedState(InputError):
    pass


@dataclass
class Progress:
    epoch: int = 0
    step: int = 0  # Within the epoch.
    steps_in_all: int = 0  # For the trackers, since epochs may differ in length.
    best_epoch: int | None = None
    history: list[dict[str, float]] = field(default_factory=list)  # Each finished epoch's dev metrics.
    loss_scaling: dict[str, float] = field(default_factory=dict)  # In fp16.


def save_state(path: Path, progress: Progress, model: nn.Module, optimizer: torch.optim.Optimizer) -> None:
    """Save all that resuming needs, and keep the state before it."""
    # Nothing is copied but what lies on a GPU, since a state is three times the size of the model.
    trained = ((name, weight) for name, weight in model.named_parameters() if weight.requires_grad)
    tensors = {f"model/{name}": weight.detach().to("cpu", torch.float32).contiguous() for name, weight in trained}
    for index, moments in optimizer.state_dict()["state"].items():
        tensors |= {f"{index}/{name}": moment.cpu() for name, moment in moments.items()}
    metadata = {"format_version": str(FORMAT_VERSION), "progress": json.dumps(asdict(progress))}
    with atomic(path) as draft:
        save_file(tensors, draft, metadata | {"crc32": _checksum(tensors)})
        if path.exists():
            path.replace(_previous(path))


def resume_state(path: Path, model: nn.Module, optimizer: torch.optim.Optimizer) -> Progress:
    """Restore the latest state that is whole, or start from the beginning if there is none at all."""
    previous = _previous(path)
    if path.exists():
        try:
            return load_state(path, model, optimizer)
        except DamagedState as error:
            if not previous.exists():
                raise
            log.warning("%s. The run goes on from the state before it.", error)
    if not previous.exists():
        return Progress()
    progress = load_state(previous, model, optimizer)
    with atomic(path) as draft:  # Or the next save would keep the damaged one in its place.
        shutil.copyfile(previous, draft)
    return progress


def _previous(path: Path) -> Path:
    return path.with_name(f"previous.{path.name}")


def _checksum(tensors: dict[str, Tensor]) -> str:
    checksum = 0
    for name in sorted(tensors):
        checksum = zlib.crc32(tensors[name].numpy().tobytes(), checksum)
    return str(checksum)


def load_state(path: Path, model: nn.Module, optimizer: torch.optim.Optimizer) -> Progress:
    """Restore the weights and the optimiser from a state, and give the run's progress."""
    groups: dict[str, dict[str, Tensor]] = defaultdict(dict)
    try:
        stored: Any = safe_open(path, "pt")
        metadata = stored.metadata() or {}
        if metadata.get("format_version") != str(FORMAT_VERSION):
            raise InputError(f"{path}: not a run state of format {FORMAT_VERSION}; upgrade learnerfix-nn")
        for key in stored.keys():  # noqa: SIM118 (not a dict)
            group, name = key.split("/", 1)
            groups[group][name] = stored.get_tensor(key).clone()
    except SafetensorError as error:
        raise DamagedState(f"{path}: damaged run state ({first_line(error)})") from None
    tensors = {f"{group}/{name}": tensor for group, members in groups.items() for name, tensor in members.items()}
    if "crc32" in metadata and metadata["crc32"] != _checksum(tensors):
        raise DamagedState(f"{path}: damaged run state (its checksum is wrong)")
    load_weights(model, groups.pop("model"))
    moments = {int(index): values for index, values in groups.items()}
    parameters = [parameter for group in optimizer.param_groups for parameter in group["params"]]
    if any(values["exp_avg"].shape != parameters[index].shape for index, values in moments.items()):
        raise InputError(f"{path}: its optimiser state does not fit the model")
    optimizer.load_state_dict(optimizer.state_dict() | {"state": moments})
    return Progress(**json.loads(metadata["progress"]))
