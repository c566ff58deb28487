"""`learnerfix export`."""

import logging
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.card import for_the_hub
from learnerfix_nn.checkpoint.folder import CARD, EXPORTED_FORMAT, HELPERS, NETWORKS, Checkpoint, locate, read_config
from learnerfix_nn.checkpoint.onnx import write_graph
from learnerfix_nn.checkpoint.pipeline import ExportedPipeline
from learnerfix_nn.commands.base import one_for_each_task
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.output import unused_name
from learnerfix_nn.layers.backbones import load_pretrained
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.loading import load
from learnerfix_nn.pipelines import pipeline_stages
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks import find_task

log = logging.getLogger(__name__)


def run(arguments: Namespace) -> None:
    """Copy a checkpoint or a pipeline with every network that it needs, and check the copy on a sample."""
    name, out, stages = arguments.model, arguments.out.resolve(), pipeline_stages(arguments.model)
    if arguments.checkpoint and not stages:
        raise InputError("--checkpoint replaces a model of a pipeline, such as correct")
    replaced = one_for_each_task(arguments.checkpoint, stages, ensembles=False)
    sources = {task: locate(checkpoint) for task, checkpoint in (stages | replaced).items()}
    if arguments.precision and not arguments.onnx:
        raise InputError("--precision is that of the ONNX graphs, and needs --onnx")
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{arguments.out} is in use: choose a new or empty folder")
    precision = (arguments.precision or "int8") if arguments.onnx else None
    with atomic(out) as draft:
        task = _write_pipeline(name, sources, draft, precision) if stages else _write(locate(name), draft, precision)
        same = _decisions(name, task, **sources) == _decisions(draft, task)
        if not same and precision != "int8":
            raise InputError("the export gives another result than the checkpoint on a sample, so nothing was written")
    log.info("Wrote %s. On a sample, its result %s.", arguments.out, "is the checkpoint's" if same else "differs")


def _write_pipeline(name: str, sources: dict[str, Path], folder: Path, precision: str | None) -> str:
    """Its models lie side by side, so that one which several use is there once. Gives its last task."""
    folder.mkdir()
    written: dict[Path, Path] = {}

    def write(source: Path) -> Path:
        if source.resolve() not in written:
            task = read_config(source)["task"]
            place = written[source.resolve()] = folder / unused_name(task, {path.name for path in written.values()})
            _write(source, place, precision, place_helper=write)
        return written[source.resolve()]

    ExportedPipeline(name, {task: write(source) for task, source in sources.items()}).write(folder)
    networks = [network for source in written for network in Checkpoint.read(source).pretrained]
    card = f"# The `{name}` pipeline of learnerfix_nn\n\nOpen this folder with `learnerfix_nn.load` or `--checkpoint`. "
    card += "The cards of its models give their data and terms, and the strictest of those bind it.\n\n"
    card += "".join(f"- [{path.name}]({path.name}/{CARD})\n" for path in written.values())
    (folder / CARD).write_text(for_the_hub(card, name, networks, "English"), encoding="utf-8")
    return list(sources)[-1]


def _write(
    source: Path, folder: Path, precision: str | None, place_helper: Callable[[Path], Path] | None = None
) -> str:
    """The checkpoints that it consults go inside it, unless they are placed elsewhere. Gives its task."""
    checkpoint = Checkpoint.read(source)
    if checkpoint.is_onnx:
        raise InputError(f"{source} is an ONNX export already: export the checkpoint that it came from")
    if str(checkpoint.analyzer).partition(":")[0] == "stanza":
        raise InputError(f"{source} was trained with Stanza, whose models are pickles and cannot go into an export")
    folder.mkdir()
    # Its tagger can no longer change, and a folder's name would only tell where the checkpoint was made.
    settings = {key: value for key, value in checkpoint.settings.items() if key != "tagger_fingerprint"}
    for part in filter(settings.get, HELPERS):
        if place_helper:
            settings[part] = f"../{place_helper(locate(settings[part])).name}"
        else:
            _write(locate(settings[part]), folder / part, precision)
            settings[part] = part
    weights = _write_graphs(checkpoint, folder, precision) if precision else _copy_networks(checkpoint, folder)
    form = f", as {precision} ONNX graphs" if precision else ""
    card = Checkpoint.card(source)
    card += f"\n## Export\n\nAll the networks that it needs were exported with it{form}. Their terms apply too.\n"
    language = getattr(find_task(checkpoint.task).predictor, "language", "English")
    card = for_the_hub(card, checkpoint.task, list(checkpoint.pretrained), language)
    replace(checkpoint, settings=settings, weights=weights).fill(folder, card, EXPORTED_FORMAT)
    return checkpoint.task


def _copy_networks(checkpoint: Checkpoint, folder: Path) -> dict[str, Any]:
    for part in NETWORKS:
        if (settings := checkpoint.settings.get(part)) and settings["name"]:
            is_encoder = part == "encoder" or "tuned_layers" in settings  # As a masked language model is.
            head = "AutoModel" if is_encoder else "AutoModelForCausalLM"
            for saved in load_pretrained(settings["name"], settings.get("layers"), head, settings.get("revision")):
                saved.save_pretrained(folder / part)
    return checkpoint.weights


def _write_graphs(checkpoint: Checkpoint, folder: Path, precision: str) -> dict[str, Any]:
    """Gives the weights that lie outside the graphs."""
    model = checkpoint.model(find_task(checkpoint.task).model, Runtime.choose("cpu", "fp32"))
    weights = checkpoint.weights
    for path, module in list(model.named_modules()):
        if isinstance(module, Encoder | LanguageModel):
            part = "language_model" if path.startswith("language_model") else "encoder"
            reads_embeddings = part == "language_model" or getattr(model, "reads_embeddings", False)
            write_graph(module, folder / part, precision, with_embeddings=reads_embeddings)
            weights = {name: weight for name, weight in weights.items() if not name.startswith(f"{path}.")}
    return weights


def _decisions(model: str | Path, task_name: str, **stages: Any) -> Any:
    """What the model makes of its task's sample, less the confidences, which rounding moves."""
    task = find_task(task_name)
    result = load(model, device="cpu", precision="fp32", **task.sample_options, **stages)(task.sample)
    return getattr(result, "corrected", result)
