"""`task.start_from`: a run that begins with another checkpoint's weights, and so with its shape."""

import logging
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

from torch import Tensor, nn

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, locate, renamed, trained_weights
from learnerfix_nn.errors import InputError
from learnerfix_nn.training.config import Config, compose, leaves

log = logging.getLogger(__name__)

Label = TypeVar("Label", bound=Hashable)

_INHERITED = ("model", "evidence", "tagger", "passages")  # Of the `task` settings.
_SHAPING = ("task.model.width", "task.model.kind", "task.model.loss", "task.evidence.")
_ENCODER_SHAPE: dict[str, Any] = {"name": None, "layers": None, "tuned_layers": None, "tune_embeddings": False}
_ENCODER_SHAPE |= {"adapter_rank": 0, "focus": False}


def following_start(config: Config, overrides: Iterable[str]) -> Config:
    """Take the start's encoder, analyzer and model wherever neither the command nor its recipe chose one."""
    if not config["task"].get("start_from"):
        return config
    start, defaults = _read(config).settings, _defaults(config)
    given = {override.partition("=")[0].lstrip("+") for override in overrides}
    theirs: Config = {"task": {key: start[key] for key in _INHERITED if key in start}}
    if "model" in start:  # Dropout suits the amount of data, which is now another.
        theirs["task"]["model"] = {key: value for key, value in start["model"].items() if key != "dropout"}
    theirs |= {"analyzer": {"name": start["analyzer"]}} if start.get("analyzer") else {}
    followed = _inherit(config, defaults, theirs, given)
    encoder = config.get("encoder")
    is_open = given.isdisjoint(("encoder", "encoder.name")) and _shape(encoder) == _shape(defaults.get("encoder"))
    if is_open and _shape(encoder) != _shape(start["encoder"]):
        chosen = {key: value for key, value in (encoder or {}).items() if f"encoder.{key}" in given}
        followed["encoder"] = start["encoder"] and start["encoder"] | chosen
    return followed


def _inherit(ours: Any, default: Any, theirs: Any, given: set[str], path: str = "") -> Any:
    if not isinstance(ours, dict):
        return theirs if ours == default and path[:-1] not in given else ours
    if path[:-1] in given - {"task"}:
        return ours
    shared = ours.keys() & theirs.keys()
    return ours | {key: _inherit(ours[key], default.get(key), theirs[key], given, f"{path}{key}.") for key in shared}


def read_start(config: Config) -> Checkpoint | None:
    """Read the checkpoint to start from, and refuse one whose weights would not fit the run's model."""
    name = config["task"].get("start_from")
    if not name:
        return None
    start = _read(config)
    ours = leaves({"task": config["task"]}) | _shape(config.get("encoder"))
    stored = leaves({"task": start.settings})
    theirs = {key: value for key, value in stored.items() if key.startswith(_SHAPING)}
    theirs |= _shape(start.settings["encoder"])
    if 0 < theirs.get("encoder.adapter_rank", 0) < ours.get("encoder.adapter_rank", 0):
        del theirs["encoder.adapter_rank"]  # Adapters can grow, since their new ranks begin by adding nothing.
    needed = [f"{key}={'null' if value is None else value}" for key, value in theirs.items() if ours.get(key) != value]
    if not needed:
        return start
    if _defaults(config)["task"].get("start_from"):  # The user may not have asked for a start at all.
        log.warning("'%s' has another model or encoder than this run, which therefore starts from nothing.", name)
        return None
    raise InputError(f"task.start_from={name} has another model than this run: set {' '.join(needed)}")


def _read(config: Config) -> Checkpoint:
    task, name = config["task"]["name"], config["task"]["start_from"]
    start = Checkpoint.read(locate(name))
    if start.task != task:
        raise InputError(f"task.start_from={name} is a {start.task} checkpoint, not a {task} one")
    if start.is_onnx:
        raise InputError(f"task.start_from={name} is an ONNX export, which cannot be trained: name its checkpoint")
    return start


def _defaults(config: Config) -> Config:
    return compose("train", [f"task={config['task']['name']}"])


def _shape(encoder: dict[str, Any] | None) -> dict[str, Any]:
    if not encoder:
        return {"encoder": "none"}
    shaping = _ENCODER_SHAPE | ({} if encoder["name"] else {"width": None})
    return {f"encoder.{key}": encoder.get(key, default) for key, default in shaping.items()}


def extended(known: Sequence[Label], new: Iterable[Label]) -> list[Label]:
    """List new labels after the known ones, so that each known one keeps its row of weights."""
    return list(dict.fromkeys([*known, *new]))


def take_weights(model: nn.Module, weights: dict[str, Tensor]) -> None:
    """Load a start's weights. Layers that it lacks, and the rows of labels that were added, stay as they began."""
    taken = trained_weights(model)
    for name, learned in renamed(model, weights).items():
        if name in taken and all(old <= new for old, new in zip(learned.shape, taken[name].shape, strict=True)):
            taken[name][tuple(map(slice, learned.shape))] = learned
        else:
            taken[name] = learned  # For `load_weights` to refuse.
    load_weights(model, taken)


def by_label(fresh: Tensor, labels: Sequence[Label], learned: Tensor, known: Sequence[Label]) -> Tensor:
    """Arrange a start's rows of weights for other labels, or for the same ones in another order."""
    row_of = {label: row for row, label in enumerate(known)}
    shared = [row for row, label in enumerate(labels) if label in row_of]
    rows = fresh.detach().to("cpu", learned.dtype, copy=True)
    rows[shared] = learned[[row_of[labels[row]] for row in shared]]
    return rows
