"""Measures of a recipe, not of one model: each trains afresh on parts of the data, and scores what it trained."""

import logging
from collections.abc import Callable
from pathlib import Path
from statistics import mean, stdev

from datasets import Dataset

from learnerfix_nn.errors import InputError
from learnerfix_nn.scoring.plots import new_axes, save_plot
from learnerfix_nn.training.contract import Metrics

log = logging.getLogger(__name__)

# (the documents to train on, those to score) -> figures
Trial = Callable[[Dataset, Dataset], Metrics]


def cross_validate(trial: Trial, documents: Dataset, folds: int) -> Metrics:
    """Over the training documents, in runs of neighbours, which are too alike to be on both sides."""
    if not 2 <= folds <= len(documents):
        raise InputError(f"folds must be from 2 to the number of training documents, {len(documents)}")
    results = []
    for fold in range(folds):
        log.info("Fold %d of %d", fold + 1, folds)
        tested = range(len(documents) * fold // folds, len(documents) * (fold + 1) // folds)
        rest = documents.select([index for index in range(len(documents)) if index not in tested], keep_in_memory=True)
        results.append(trial(rest, documents.select(tested)))
    names = [name for name in results[0] if all(name in result for result in results)]
    figures = {name: round(mean(result[name] for result in results), 2) for name in names}
    return figures | {f"{name}_deviation": round(stdev(result[name] for result in results), 2) for name in names}


def learning_curve(trial: Trial, documents: Dataset, tested: Dataset, sizes: list[int], folder: Path) -> Metrics:
    """The task's first figure on `tested`, after training on the first so many documents."""
    if not isinstance(sizes, list) or not all(type(size) is int and 2 <= size <= len(documents) for size in sizes):
        raise InputError(
            f"sizes must be a [list] of numbers from 2 to that of the training documents, {len(documents)}"
        )
    results = [trial(documents.select(range(size)), tested) for size in sizes]
    name = next(key for key in ("f0.5", "f1", "wide_f1", "las", *results[0]) if key in results[0])
    axes = new_axes(6, 4)
    axes.plot(sizes, [result[name] for result in results], marker="o")
    axes.set(xlabel="Training documents", ylabel=name, xticks=sizes)
    save_plot(axes, folder / "learning_curve.png")
    return {f"{name}_at_{size}": result[name] for size, result in zip(sizes, results, strict=True)}
