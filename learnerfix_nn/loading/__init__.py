"""From a name to a model that is ready to use. Torch is imported only when one is asked for."""

import importlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.pipelines import pipeline_stages
from learnerfix_nn.tasks import find_task
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import Tagger

if TYPE_CHECKING:
    from learnerfix_nn.checkpoint.folder import Checkpoint
    from learnerfix_nn.layers.runtime import Runtime


def load(
    name: str | Path,
    *,
    analyzer: str | Path | None = None,
    device: str | None = None,
    precision: str = "auto",
    **options: Any,
) -> Any:
    """Open a shipped model or a pipeline, such as "check", by its name, or a checkpoint folder.

    Call the result on a string, or on a list of strings for a list of results.

    Args:
        analyzer: "stanza", "stanza:MODEL_FOLDER", or a `syntax` checkpoint. By default, the one it was trained with.
        device: A torch device. By default a GPU if there is one.
        precision: "fp32", "bf16", "int8", or "auto" for the fastest that suits the model and the processor.
        options: The task's, such as `threshold` for tense.
    """
    analyzers = cache(load_analyzer)  # Stanza is not in the store, and the models of a pipeline share it.

    def load_checkpoint(name: str | Path, **options: Any) -> Any:
        checkpoint = _open(name)
        runtime = runtime_for(checkpoint, device, precision)
        tagger = None
        if checkpoint.tagger:  # In its own best precision, so that all who consult it share one copy.
            tagger = load_tagger(checkpoint.tagger, runtime_for(_open(checkpoint.tagger), device, precision))
        return restore(
            checkpoint, runtime, lambda: analyzers(analyzer or checkpoint.analyzer, runtime), tagger, **options
        )

    if pipeline_stages(name):
        return importlib.import_module(f"learnerfix_nn.pipelines.{name}.pipeline").build(load_checkpoint, **options)
    return load_checkpoint(name, **options)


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
