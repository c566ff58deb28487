"""`python evaluate.py` and `learnerfix evaluate`."""

import inspect
import logging
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from learnerfix_nn.cli.hydra_app import Config, launch
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import data_root, write_json

log = logging.getLogger(__name__)

_OPTIONS = ("threshold", "style", "cases")


def main(arguments: Sequence[str] | None = None) -> None:
    launch("evaluate", evaluate, arguments)


def evaluate(config: Config) -> dict[str, float]:
    from learnerfix_nn.cli import studies
    from learnerfix_nn.corpora.load import Data
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    data, folder = Data(data_root(config["data_root"]), **config["data"]), Path(config["output_dir"]).expanduser()

    measure = partial(_measure, config)

    if config["folds"]:
        figures = studies.cross_validate(config, _recipe(config), data, measure)
    elif config["sizes"]:
        figures = studies.learning_curve(config, _recipe(config), data, measure, folder)
    else:
        history = partial(data.load, "train", whole=config["split"] == "test")
        figures = measure(_checkpoint(config), data.load(config["split"]), folder, history)
    width = max(map(len, figures))
    print("\n".join(f"{name:<{width}}  {value:>7g}" for name, value in figures.items()))
    # Not metrics.json: output_dir may be a run's own folder.
    report = folder / "evaluation.json"
    write_json(report, {key: config[key] for key in ("checkpoint", "recipe", "data", "split")} | {"metrics": figures})
    log.info("Wrote %s", report)
    return figures


def _measure(
    config: Config, name: str | Path, documents: Any, folder: Path, history: Callable[[], Any]
) -> dict[str, float]:
    from learnerfix_nn.checkpoint.folder import Checkpoint, locate
    from learnerfix_nn.corpora.analyses import CachedAnalyzer
    from learnerfix_nn.corpora.schema import corrected_text
    from learnerfix_nn.loading import load_analyzer, restore, runtime_for
    from learnerfix_nn.tasks import find_task

    checkpoint = Checkpoint.read(locate(name))
    runtime = runtime_for(checkpoint, config["device"], config["precision"])
    analyzer = config["analyzer"]["name"] or checkpoint.analyzer
    options = {key: config[key] for key in _OPTIONS if config[key] is not None}
    task = find_task(checkpoint.task)
    if "cases" in inspect.signature(task.predictor).parameters and "cases" not in options:
        options["cases"] = [(document["text"], corrected_text(document)) for document in history()]
    predictor = restore(checkpoint, runtime, lambda: CachedAnalyzer(load_analyzer(analyzer, runtime)), **options)
    return task.evaluate(predictor, documents, folder)


def _checkpoint(config: Config) -> str:
    if not config["checkpoint"]:
        raise InputError("give a value for checkpoint=")
    return str(config["checkpoint"])


def _recipe(config: Config) -> list[str]:
    if not isinstance(config["recipe"], str) or config["checkpoint"]:
        raise InputError(
            "folds and sizes train new models: give no checkpoint, but a recipe, as in recipe=\"'task=slash'\""
        )
    return config["recipe"].split()
