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
        precision: "fp32", "bf16", or "auto" for bf16 where the processor has it.
        options: The task's, such as `threshold` for tense.
    """
    analyzers = cache(load_analyzer)  # The models of a pipeline share theirs.

    def load_checkpoint(name: str | Path, **options: Any) -> Any:
        from learnerfix_nn.checkpoint.folder import Checkpoint, locate

        checkpoint = Checkpoint.read(locate(name))
        runtime = runtime_for(checkpoint, device, precision)
        return restore(checkpoint, runtime, lambda: analyzers(analyzer or checkpoint.analyzer, runtime), **options)

    if pipeline_stages(name):
        return importlib.import_module(f"learnerfix_nn.pipelines.{name}.pipeline").build(load_checkpoint, **options)
    return load_checkpoint(name, **options)


def runtime_for(checkpoint: "Checkpoint", device: str | None, precision: str) -> "Runtime":
    """ONNX graphs run on the CPU and give fp32, and what is left of the model is best off beside them."""
    from learnerfix_nn.layers.runtime import Runtime

    if checkpoint.is_onnx:
        return Runtime.choose(device or "cpu", "fp32" if precision == "auto" else precision)
    return Runtime.choose(device, precision)


def restore(checkpoint: "Checkpoint", runtime: "Runtime", analyzer: Callable[[], Analyzer], **options: Any) -> Any:
    build = find_task(checkpoint.task).predictor
    if extra := sorted(options.keys() - inspect.signature(build).parameters.keys()):
        raise InputError(f"a {checkpoint.task} model has no option '{extra[0]}'")
    try:
        return build(checkpoint, runtime, analyzer, **options)
    except (KeyError, TypeError) as error:
        raise InputError(f"the checkpoint's settings do not describe a model ({first_line(error)})") from error


def load_analyzer(name: str | Path | None, runtime: "Runtime") -> Analyzer:
    from learnerfix_nn.checkpoint.folder import Checkpoint, locate

    kind, _, folder = str(name).partition(":")
    if kind == "stanza":
        from learnerfix_nn.english.stanza import StanzaAnalyzer

        return StanzaAnalyzer(Path(folder).expanduser() if folder else None, str(runtime.device))
    checkpoint = Checkpoint.read(locate(name or "syntax"))
    if checkpoint.task != "syntax":
        raise InputError(f"{name}: an analyzer must be a syntax checkpoint, and this is a {checkpoint.task} one")
    return restore(checkpoint, runtime, lambda: load_analyzer(None, runtime))
