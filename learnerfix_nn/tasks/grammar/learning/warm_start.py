"""Going on from another tagger's weights, which may know other phrases and fewer operations."""

from typing import Any

from torch import Tensor

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, locate, trained_weights
from learnerfix_nn.errors import InputError
from learnerfix_nn.tasks.grammar.model import EditTagger

_SHAPING = ("name", "layers", "tuned_layers", "tune_embeddings", "adapter_rank", "focus")


def read_start(name: str, settings: dict[str, Any]) -> Checkpoint:
    """The checkpoint, if it has the shape that a run's `settings` describe."""
    start = Checkpoint.read(locate(name))
    if start.task != "grammar":
        raise InputError(f"task.start_from={name} is a {start.task} checkpoint, not a grammar one")
    if start.is_onnx:
        raise InputError(f"task.start_from={name} is an ONNX export, which cannot be trained: name its checkpoint")
    theirs, ours = _shape(start.settings), _shape(settings)
    if needed := [f"{key}={'null' if value is None else value}" for key, value in theirs.items() if value != ours[key]]:
        raise InputError(f"task.start_from={name} has another model than this run: set {' '.join(needed)}")
    if start.settings["model"].get("neighbours") and not settings["model"]["neighbours"]:
        raise InputError(f"task.start_from={name} has another model than this run: set task.model.neighbours=true")
    return start


def _shape(settings: dict[str, Any]) -> dict[str, Any]:
    encoder = {f"encoder.{key}": settings["encoder"][key] for key in _SHAPING}
    return encoder | {"task.model.width": settings["model"]["width"]}


def take_weights(model: EditTagger, start: Checkpoint) -> None:
    """Load a start's weights. A phrase, an operation or a layer that is new keeps those that the model began with."""
    fresh = trained_weights(model)
    weights = fresh | start.weights
    known = {tuple(phrase.split(" ")): row for row, phrase in enumerate(start.vocabulary["phrases"])}
    phrase_rows = {row: known[phrase] for row, phrase in enumerate(model.vocabulary.phrases[1:]) if phrase in known}
    operation_rows = {row: row for row in range(min(len(fresh["operation.bias"]), len(weights["operation.bias"])))}
    for name in ("replacement.bias", "insertion.bias"):
        weights[name] = _with_rows(fresh[name], weights[name], phrase_rows)
    for name in ("operation.weight", "operation.bias"):
        weights[name] = _with_rows(fresh[name], weights[name], operation_rows)
    load_weights(model, weights)


def _with_rows(fresh: Tensor, learned: Tensor, rows: dict[int, int]) -> Tensor:
    fresh[list(rows)] = learned[list(rows.values())].to(fresh.dtype)
    return fresh
