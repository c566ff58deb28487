"""`learnerfix export`."""

import logging
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.folder import CARD, EXPORTED_FORMAT, HELPERS, NETWORKS, Checkpoint, locate
from learnerfix_nn.checkpoint.onnx import write_graph
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.backbones import load_pretrained
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.loading import load
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks import find_task

log = logging.getLogger(__name__)


def run(arguments: Namespace) -> None:
    """Copy a checkpoint with every network that it needs, and check the copy on a sample."""
    source, out = locate(arguments.checkpoint), arguments.out.resolve()
    if arguments.precision and not arguments.onnx:
        raise InputError("--precision is that of the ONNX graphs, and needs --onnx")
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{arguments.out} is in use: choose a new or empty folder")
    precision = (arguments.precision or "int8") if arguments.onnx else None
    with atomic(out) as draft:
        task = _write(source, draft, precision)
        same = _decisions(source, task) == _decisions(draft, task)
        if not same and precision != "int8":
            raise InputError("the export gives another result than the checkpoint on a sample, so nothing was written")
    log.info("Wrote %s. On a sample, its result %s.", arguments.out, "is the checkpoint's" if same else "differs")


def _write(source: Path, folder: Path, precision: str | None) -> str:
    checkpoint = Checkpoint.read(source)
    if checkpoint.is_onnx:
        raise InputError(f"{source} is an ONNX export already: export the checkpoint that it came from")
    if str(checkpoint.analyzer).partition(":")[0] == "stanza":
        raise InputError(f"{source} was trained with Stanza, whose models are pickles and cannot go into an export")
    folder.mkdir()
    helpers = [part for part in HELPERS if checkpoint.settings.get(part)]
    for part in helpers:
        _write(locate(checkpoint.settings[part]), folder / part, precision)
    weights = _write_graphs(checkpoint, folder, precision) if precision else _copy_networks(checkpoint, folder)
    card = (source / CARD).read_text(encoding="utf-8") if (source / CARD).exists() else ""
    form = f", as {precision} ONNX graphs" if precision else ""
    card += f"\n## Export\n\nAll the networks that it needs are in this folder{form}. Their terms apply too.\n"
    # A folder's name would only tell where the checkpoint was made.
    settings = checkpoint.settings | {part: part for part in helpers}
    replace(checkpoint, settings=settings, weights=weights).fill(folder, card, EXPORTED_FORMAT)
    return checkpoint.task


def _copy_networks(checkpoint: Checkpoint, folder: Path) -> dict[str, Any]:
    for part, head in zip(NETWORKS, ("AutoModel", "AutoModelForCausalLM"), strict=True):
        if (settings := checkpoint.settings.get(part)) and settings["name"]:
            for saved in load_pretrained(settings["name"], settings.get("layers"), head, settings.get("revision")):
                saved.save_pretrained(folder / part)
    return checkpoint.weights


def _write_graphs(checkpoint: Checkpoint, folder: Path, precision: str) -> dict[str, Any]:
    """Gives the weights that lie outside the graphs."""
    model = checkpoint.model(find_task(checkpoint.task).model, Runtime.choose("cpu", "fp32"))
    weights = checkpoint.weights
    for path, module in list(model.named_modules()):
        if isinstance(module, Encoder | LanguageModel):
            part = folder / NETWORKS[isinstance(module, LanguageModel)]
            write_graph(module, part, precision, with_embeddings=getattr(model, "reads_embeddings", False))
            weights = {name: weight for name, weight in weights.items() if not name.startswith(f"{path}.")}
    return weights


def _decisions(folder: Path, name: str) -> Any:
    """What the model makes of its task's sample, less the confidences, which rounding moves."""
    task = find_task(name)
    result = load(folder, device="cpu", precision="fp32", **task.sample_options)(task.sample)
    return getattr(result, "corrected", result)
