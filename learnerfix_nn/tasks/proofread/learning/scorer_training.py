"""Training the scorer, by ten-fold jackknifing of each history and on finished sentences."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import torch
from datasets import Dataset

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.analysed_cases import Embedder
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.learning.evaluation import both_sides, mean_figures
from learnerfix_nn.tasks.proofread.learning.trials import Trial
from learnerfix_nn.tasks.proofread.model import Check, edit_logits
from learnerfix_nn.tasks.proofread.proposals import TRAINING_SHORTLIST, propose
from learnerfix_nn.tasks.proofread.retriever import embed
from learnerfix_nn.tasks.proofread.rewrite import distinct_suggestions
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import pack

DevSet = tuple[list[Case], CaseIndex]


def scorer_examples(trials: Iterable[Trial], embedder: Embedder | None, runtime: Runtime) -> Iterator[dict[str, Any]]:
    """The retriever knows the answers for the cases that it trained on, so for those there is no `embedder`."""
    for trial in trials:
        index = CaseIndex(trial.history)
        found = propose(index, embedder or partial(embed, None, runtime), trial.parses, TRAINING_SHORTLIST)
        for parse, right_results, (proposals, tensors) in zip(trial.parses, trial.right, found, strict=True):
            if rows := [row for row, proposal in enumerate(proposals) if trial.judges(parse.text, proposal.result)]:
                tensors["embedding"] *= embedder is not None
                tensors["right"] = torch.tensor([proposal.result in right_results for proposal in proposals])
                yield pack({name: tensor[rows] for name, tensor in tensors.items()}, len(rows))


class ScorerTraining:
    monitor = "f0.5"
    warmup_epochs = 0

    def __init__(self, scorer: Check, examples: Dataset, dev: Sequence[DevSet], runtime: Runtime) -> None:
        self.model, self._examples, self._runtime = scorer, examples, runtime
        embedder = partial(embed, scorer.retriever, runtime)
        self._dev = [
            (cases, list(propose(index, embedder, list(map(Parse, both_sides(cases)))))) for cases, index in dev
        ]

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        offers = [
            (cases, map(distinct_suggestions, shortlists, edit_logits(self.model, self._runtime, shortlists)))
            for cases, shortlists in self._dev
        ]
        return mean_figures(offers, self.model.fixed_threshold)
