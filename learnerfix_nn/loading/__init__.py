"""From a name to a model that is ready to use. Torch is imported only when one is asked for."""

import importlib
import inspect
import logging
from collections.abc import Callable, Sequence
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.pipelines import LATER_STAGES, pipeline_package, pipeline_stages
from learnerfix_nn.tasks import find_task
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import Tagger

if TYPE_CHECKING:
    from datasets import Dataset

    from learnerfix_nn.checkpoint.folder import Checkpoint
    from learnerfix_nn.checkpoint.pipeline import ExportedPipeline
    from learnerfix_nn.layers.runtime import Runtime

log = logging.getLogger(__name__)

_CHOICES = ("min_confidence", "max_edits", "notes")


def load(
    name: str | Path | Sequence[str | Path],
    *,
    analyzer: str | Path | None = None,
    device: str | None = None,
    precision: str = "auto",
    **options: Any,
) -> Any:
    """Open a shipped model or a pipeline, such as "check", by its name, or a folder, or "hf://owner/name".

    A list of grammar checkpoints is an ensemble.

    Call the result on a string, or on a list of strings for a list of results.

    Args:
        analyzer: "stanza", "stanza:MODEL_FOLDER", or a `syntax` checkpoint. By default, the one it was trained with.
        device: A torch device. By default a GPU if there is one.
        precision: "fp32", "bf16", "fp16", "int8", or "auto" for the fastest that suits the model and the processor.
        options: The task's, such as `threshold` for tense.
    """
    analyzers = cache(load_analyzer)  # Stanza is not in the store, and the models of a pipeline share it.

    def load_checkpoint(name: str | Path | Sequence[str | Path], **options: Any) -> Any:
        if not isinstance(name, str | PathLike):
            return _ensemble([load_checkpoint(member, **options) for member in name])
        checkpoint = _open(name)
        runtime = runtime_for(checkpoint, device, precision)
        tagger = None
        if checkpoint.tagger:  # In its own best precision, so that all who consult it share one copy.
            tagger = load_tagger(checkpoint.tagger, runtime_for(_open(checkpoint.tagger), device, precision))
        return restore(
            checkpoint, runtime, lambda: analyzers(analyzer or checkpoint.analyzer, runtime), tagger, **options
        )

    choice = {option: options.pop(option) for option in _CHOICES if option in options}
    if isinstance(name, str | PathLike) and not pipeline_stages(name) and (exported := _exported_pipeline(name)):
        name, options = exported.name, exported.stages | options
    if stages := pipeline_stages(name):
        model = importlib.import_module(f"{pipeline_package(name)}.pipeline").build(load_checkpoint, **stages | options)
    else:
        model = load_checkpoint(name, **options)
    return _choosing(model, choice) if choice else model


def _choosing(model: Any, choice: dict[str, Any]) -> Any:
    """These options act on a corrector's last edits, and so on a whole pipeline, not on its models."""
    known = inspect.signature(model.choosing).parameters.keys() if hasattr(model, "choosing") else set()
    if extra := sorted(choice.keys() - known):
        raise InputError(f"this model has no option '{extra[0]}'")
    return model.choosing(**choice)


def _exported_pipeline(name: str | Path) -> "ExportedPipeline | None":
    from learnerfix_nn.checkpoint.folder import locate
    from learnerfix_nn.checkpoint.pipeline import ExportedPipeline

    exported = ExportedPipeline.read(locate(name))
    if exported and not (exported.stages.keys() ^ pipeline_stages(exported.name).keys()) <= LATER_STAGES:
        raise InputError(f"{name}: this release has no such pipeline as '{exported.name}'; upgrade learnerfix-nn")
    return exported


def _ensemble(members: Sequence[Any]) -> Any:
    if not members or not all(hasattr(member, "joined_by") for member in members):
        raise InputError("only grammar checkpoints make an ensemble")
    return members[0].joined_by(members[1:])


def is_pipeline(name: str) -> bool:
    """Whether a name is that of a pipeline, or of a folder that holds an export of one."""
    return bool(pipeline_stages(name) or _exported_pipeline(name))


def evaluate_pipeline(name: str, documents: "Dataset", folder: Path, **options: Any) -> dict[str, float]:
    """Measure a pipeline as a tagger is measured. The options are those of `load`."""
    from learnerfix_nn.tasks.grammar.learning.evaluation import score_corrector

    analyzer = load("syntax", device=options["device"])  # It sorts the edits into categories.
    return score_corrector(load(name, **options), analyzer, documents, folder)


def tune_correct(tagger: Path, documents: "Dataset", config: dict[str, Any]) -> tuple[dict[str, Any], dict[str, float]]:
    """Fit the confidences of `correct` with this tagger. `config` has the settings of `tune`."""
    from learnerfix_nn.pipelines.correct.tuning import tune

    load_stage = partial(load, device=config["device"], precision=config["precision"])
    return tune(load_stage, str(tagger), documents, config["min_precision"], config["in_best"])


def _open(name: str | Path) -> "Checkpoint":
    from learnerfix_nn.loading.store import open_checkpoint

    return open_checkpoint(name)


def runtime_for(checkpoint: "Checkpoint", device: str | None, precision: str) -> "Runtime":
    """Choose the device and precision for a checkpoint. `auto` is int8 only if the checkpoint allows it."""
    from learnerfix_nn.layers.runtime import Runtime, has_int8

    if checkpoint.is_onnx:  # Graphs run on the CPU and give fp32, and what is left of the model is best off so too.
        return Runtime.choose(device or "cpu", "fp32" if precision in ("auto", "int8") else precision)
    runtime = Runtime.choose(device, precision)
    if precision == "auto" and checkpoint.settings.get("int8") and has_int8(runtime.device):
        return Runtime.choose(device, "int8")
    return runtime


def restore(
    checkpoint: "Checkpoint",
    runtime: "Runtime",
    analyzer: Callable[[], Analyzer],
    tagger: Tagger | None = None,
    /,
    **options: Any,
) -> Any:
    """Build a checkpoint's predictor, with the tagger that it consults unless that is given."""
    build = find_task(checkpoint.task).predictor
    if extra := sorted(options.keys() - (inspect.signature(build).parameters.keys() - {"tagger"})):
        raise InputError(f"a {checkpoint.task} model has no option '{extra[0]}'")
    if checkpoint.tagger_has_changed:
        log.warning(
            "The tagger '%s' has changed since this %s model was fitted on it. `learnerfix tune` fits it again.",
            *(checkpoint.tagger, checkpoint.task),
        )
    if checkpoint.tagger:
        options["tagger"] = tagger or load_tagger(checkpoint.tagger, runtime)
    try:
        return build(checkpoint, runtime, analyzer, **options)
    except (KeyError, TypeError) as error:
        raise InputError(f"the checkpoint's settings do not describe a model ({first_line(error)})") from error


def load_tagger(name: str | Path, runtime: "Runtime") -> Tagger:
    """Load a grammar checkpoint, for another model to consult."""
    checkpoint = _open(name)
    if checkpoint.task != "grammar":
        raise InputError(f"{name}: a tagger must be a grammar checkpoint, and this is a {checkpoint.task} one")
    return restore(checkpoint, runtime, lambda: load_analyzer(checkpoint.analyzer, runtime))


def load_analyzer(name: str | Path | None, runtime: "Runtime") -> Analyzer:
    """Load a syntax checkpoint, or Stanza."""
    kind, _, folder = str(name).partition(":")
    if kind == "stanza":
        from learnerfix_nn.english.reading.stanza import StanzaAnalyzer

        return StanzaAnalyzer(Path(folder).expanduser() if folder else None, str(runtime.device))
    checkpoint = _open(name or "syntax")
    if checkpoint.task != "syntax":
        raise InputError(f"{name}: an analyzer must be a syntax checkpoint, and this is a {checkpoint.task} one")
    return restore(checkpoint, runtime, lambda: load_analyzer(None, runtime))
