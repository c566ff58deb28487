"""Scoring a checkpoint, or a recipe, on a split of the data."""

import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from datasets import Dataset

from learnerfix_nn.checkpoint.folder import Checkpoint, locate, read_config
from learnerfix_nn.corpora.analyses import CachedAnalyzer
from learnerfix_nn.corpora.load import Data, fingerprint, hold_out
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import data_root, write_json
from learnerfix_nn.training.config import FREE_ON_RESUME, Config, compose
from learnerfix_nn.training.contract import Loader, Metrics
from learnerfix_nn.training.run import train
from learnerfix_nn.training.studies import cross_validate, learning_curve

log = logging.getLogger(__name__)

_PREDICTOR_OPTIONS = ("threshold", "style", "cases")


def evaluate(config: Config, loader: Loader) -> Metrics:
    """Measure a checkpoint or a recipe, write its report, and give the figures."""
    folder, split = Path(config["output_dir"]).expanduser(), config["split"]

    def data_for(task: str) -> Data:
        return Data(data_root(config["data_root"]), formats=loader.find_task(task).formats, **config["data"])

    if config["folds"] or config["sizes"]:
        recipe = _recipe(config)
        trial, data = partial(_train_and_score, config, loader, recipe), data_for(recipe["task"]["name"])
        if config["folds"]:
            documents = data.load("train", whole=True)
            figures = cross_validate(trial, documents, config["folds"])
        else:
            documents = data.load(split)
            figures = learning_curve(
                trial, data.load("train", whole=split == "test"), documents, config["sizes"], folder
            )
    elif not config["checkpoint"]:
        raise InputError("give a value for checkpoint=")
    elif loader.is_pipeline(str(config["checkpoint"])):
        documents = data_for("grammar").load(split)
        figures = loader.evaluate_pipeline(str(config["checkpoint"]), documents, folder, **_pipeline_options(config))
    else:
        checkpoint = locate(str(config["checkpoint"]))
        data = data_for(read_config(checkpoint)["task"])
        documents, trained_on = data.load(split), partial(data.load, "train", whole=split == "test")
        figures = _score(config, loader, checkpoint, documents, folder, trained_on)
    # Not metrics.json: output_dir may be a run's folder.
    report = folder / "evaluation.json"
    settings = {key: value for key, value in config.items() if key not in FREE_ON_RESUME}
    write_json(report, settings | {"scored_on": fingerprint(documents), "metrics": figures})
    log.info("Wrote %s", report)
    return figures


def _pipeline_options(config: Config) -> dict[str, Any]:
    for key in ("style", "cases"):
        if config[key] is not None:
            raise InputError(f"a pipeline has no option '{key}'")
    return {key: config[key] for key in ("threshold", "device", "precision")} | {"analyzer": config["analyzer"]["name"]}


def _score(
    config: Config, loader: Loader, path: Path, documents: Dataset, folder: Path, trained_on: Callable[[], Dataset]
) -> Metrics:
    checkpoint = Checkpoint.read(locate(path))
    task = loader.find_task(checkpoint.task)
    runtime = loader.runtime_for(checkpoint, config["device"], config["precision"])
    analyzer = config["analyzer"]["name"] or checkpoint.analyzer
    options = {key: config[key] for key in _PREDICTOR_OPTIONS if config[key] is not None}
    options |= {key: make(trained_on()) for key, make in task.options_from_data.items() if key not in options}
    predictor = loader.restore(
        checkpoint, runtime, lambda: CachedAnalyzer(loader.load_analyzer(analyzer, runtime)), **options
    )
    return task.evaluate(predictor, documents, folder)


def _recipe(config: Config) -> Config:
    if not isinstance(config["recipe"], str) or config["checkpoint"]:
        raise InputError(
            "folds and sizes train new models: give no checkpoint, but a recipe, as in recipe=\"'task=slash'\""
        )
    shared = {key: config[key] for key in ("data", "data_root", "device", "precision")}
    return compose("train", config["recipe"].split()) | shared


def _train_and_score(config: Config, loader: Loader, recipe: Config, documents: Dataset, tested: Dataset) -> Metrics:
    with TemporaryDirectory() as scratch:
        folder = train(recipe | {"output_dir": scratch}, loader, config["recipe"], splits=hold_out(documents))
        return _score(config, loader, folder, tested, folder, lambda: documents)
