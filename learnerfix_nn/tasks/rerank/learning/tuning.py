"""What is chosen on dev: β, the weight of the corrector's own score."""

from collections.abc import Sequence
from typing import Any

from datasets import Dataset

from learnerfix_nn.errors import InputError
from learnerfix_nn.tasks.rerank.data.gold import LabelledList, labelled, maxmatch
from learnerfix_nn.tasks.rerank.decoding import ScoredList
from learnerfix_nn.tasks.rerank.learning.evaluation import gain_over_baseline
from learnerfix_nn.tasks.rerank.predictor import Reranker
from learnerfix_nn.training.contract import Metrics

_BETA_GRID = [0.0, *(round(10 ** (power / 4), 5) for power in range(-16, 9))]


def tune(dev: Sequence[LabelledList], scored: Sequence[ScoredList], costs: Sequence[float]) -> tuple[Metrics, Metrics]:
    """The checkpoint's `tuned` settings, and the figures that they give."""
    gains = [entry.targets(costs[entry.nbest.ranked])["gains"].tolist() for entry in dev]

    def dev_gain(beta: float) -> float:
        return sum(list_gains[nbest.best(beta)] for list_gains, nbest in zip(gains, scored, strict=True))

    beta = max(_BETA_GRID, key=dev_gain)
    chosen = [nbest.chosen(beta) for nbest in scored]
    figures = maxmatch(dev, chosen) | gain_over_baseline(dev, chosen)
    combined = maxmatch(dev, [s.nbest.text(s.combined(beta, costs)) for s in scored])["f0.5"]
    mean = round((figures["f0.5"] + combined) / 2, 2)
    return {"beta": beta}, figures | {"combined_f0.5": combined, "f0.5_mean": mean, "beta": beta}


def retune(reranker: Reranker, documents: Dataset, _: dict[str, Any]) -> tuple[dict[str, Any], Metrics]:
    """Fit a trained reranker's β to other lists."""
    if not all(documents["annotators"]):
        raise InputError("rerank is tuned on candidate lists: try data=pillars, or see docs/rerank.md")
    dev = list(map(labelled, documents))
    tuned, figures = tune(dev, reranker.score([entry.nbest for entry in dev]), reranker.costs)
    return {"tuned": tuned}, figures
