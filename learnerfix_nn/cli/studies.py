"""Measures of a recipe, not of one model: each trains afresh on parts of the data, and scores what it trained."""

import logging
from collections.abc import Callable
from pathlib import Path
from statistics import mean, stdev
from tempfile import TemporaryDirectory

from datasets import Dataset

from learnerfix_nn.cli.hydra_app import Config, compose
from learnerfix_nn.cli.train import train
from learnerfix_nn.corpora.load import Data, hold_out
from learnerfix_nn.errors import InputError
from learnerfix_nn.scoring.plots import new_axes, save_plot

log = logging.getLogger(__name__)

# (checkpoint, documents, a folder for its plots, a way to get the documents that it learned from) -> figures
Measure = Callable[[Path, Dataset, Path, Callable[[], Dataset]], dict[str, float]]


def cross_validate(config: Config, recipe: list[str], data: Data, measure: Measure) -> dict[str, float]:
    """Over the training documents, in runs of neighbours, which are too alike to be on both sides."""
    documents, folds = data.load("train", whole=True), config["folds"]
    if not 2 <= folds <= len(documents):
        raise InputError(f"folds must be from 2 to the number of training documents, {len(documents)}")
    results = []
    for fold in range(folds):
        log.info("Fold %d of %d", fold + 1, folds)
        tested = range(len(documents) * fold // folds, len(documents) * (fold + 1) // folds)
        rest = documents.select([index for index in range(len(documents)) if index not in tested], keep_in_memory=True)
        results.append(_trial(config, recipe, rest, documents.select(tested), measure))
    names = [name for name in results[0] if all(name in result for result in results)]
    figures = {name: round(mean(result[name] for result in results), 2) for name in names}
    return figures | {f"{name}_deviation": round(stdev(result[name] for result in results), 2) for name in names}


def learning_curve(config: Config, recipe: list[str], data: Data, measure: Measure, folder: Path) -> dict[str, float]:
    """The task's first figure on `split`, after training on the first so many documents."""
    documents, tested = data.load("train", whole=config["split"] == "test"), data.load(config["split"])
    sizes = config["sizes"]
    if not isinstance(sizes, list) or not all(type(size) is int and 2 <= size <= len(documents) for size in sizes):
        raise InputError(
            f"sizes must be a [list] of numbers from 2 to that of the training documents, {len(documents)}"
        )
    results = [_trial(config, recipe, documents.select(range(size)), tested, measure) for size in sizes]
    name = next(key for key in ("f0.5", "f1", "wide_f1", "las", *results[0]) if key in results[0])
    axes = new_axes(6, 4)
    axes.plot(sizes, [result[name] for result in results], marker="o")
    axes.set(xlabel="Training documents", ylabel=name, xticks=sizes)
    save_plot(axes, folder / "learning_curve.png")
    return {f"{name}_at_{size}": result[name] for size, result in zip(sizes, results, strict=True)}


def _trial(
    config: Config, recipe: list[str], documents: Dataset, tested: Dataset, measure: Measure
) -> dict[str, float]:
    with TemporaryDirectory() as scratch:
        shared = {key: config[key] for key in ("data", "data_root", "device", "precision")}
        folder = train(compose("train", recipe) | shared | {"output_dir": scratch}, hold_out(documents))
        return measure(folder, tested, folder, lambda: documents)
