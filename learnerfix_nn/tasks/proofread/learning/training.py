"""Training in two stages: the retriever, and then the scorer, by ten-fold jackknifing of each history."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import mean
from typing import Any

import torch
from datasets import Dataset, concatenate_datasets
from safetensors.torch import save

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, trained_weights
from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.corpora.schema import corrected_text
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.building import place
from learnerfix_nn.reports.analysis import write_predictions
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.analysed_cases import (
    FOLDS,
    UNSEEN_FOLDS,
    AnalysedCase,
    EmbeddedCase,
    EmbeddingCache,
    embed_cases,
)
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.data.pairing import sentence_cases
from learnerfix_nn.tasks.proofread.learning.evaluation import TOP, HeldOutCase, best_threshold, measure, within_top
from learnerfix_nn.tasks.proofread.learning.retriever_training import RetrieverTraining
from learnerfix_nn.tasks.proofread.model import build_model, edit_logits
from learnerfix_nn.tasks.proofread.predictor import Proofreader
from learnerfix_nn.tasks.proofread.proposals import TRAINING_SHORTLIST, propose
from learnerfix_nn.tasks.proofread.retriever import embed
from learnerfix_nn.tasks.proofread.rewrite import distinct_suggestions, rewrites
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack
from learnerfix_nn.training.start import take_weights

_SMALL_SIZES = (1, 1, 3, 10, 30, 100, 300)
_SMALL_SHARE = 0.25  # Of the cases of a fold, which are tried on a small history as well.


class ProofreadTraining:
    monitor = "f0.5"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._runtime, histories, dev = setup.runtime, _histories(setup.train), _histories(setup.dev)
        encoder = asdict(setup.encoder) if setup.encoder else None
        self._settings: dict[str, Any] = {"evidence": setup.settings["evidence"], "encoder": encoder}
        if setup.settings["formula"]:
            if encoder:
                raise InputError("task.formula reads no encoder: add encoder=none")
            self._settings["formula"] = setup.settings["formula"]
        self._vocabulary = {"pieces": setup.pieces()}
        self.model = build_model(self._settings, self._vocabulary)
        if setup.start:
            take_weights(self.model, setup.start.weights)
        place(self.model, setup.runtime, training=True)
        if retriever := self.model.retriever:
            seen = [analysed for analysed in _analysed(histories) if analysed.fold not in UNSEEN_FOLDS]
            stage = RetrieverTraining(retriever, seen, _analysed(dev), setup.runtime)
            setup.fit("retriever", stage, setup.settings["retriever_trainer"])
            load_weights(retriever, trained_weights(retriever))  # Rounded as it will be stored.

        self._embed = partial(embed, retriever and retriever.eval(), setup.runtime)
        weights = save(trained_weights(retriever)) if retriever else b""
        model = digest(weights, self._settings["encoder"], setup.runtime.precision)
        embedded = {name: embed_cases(cases, self._embed, EmbeddingCache(model)) for name, cases in histories.items()}
        parts = []
        for name, history in embedded.items():
            key = digest(model, source_digest(), list(map(asdict, histories[name])))
            for fold in range(FOLDS):
                make = partial(self._make_examples, history, fold)
                parts.append(cached("examples", digest(key, fold), EXAMPLE, make))
        self._examples = concatenate_datasets(parts)
        self._dev = []
        for name, cases in dev.items():  # Dev cases from some other folder are tried on all the histories as one.
            index = CaseIndex(embedded.get(name) or list(chain(*embedded.values())))
            parses = [Parse(text) for case in cases for text in (case.before, case.after)]
            self._dev.append((cases, list(propose(index, self._embed, parses))))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        """The mean over the histories, each at its best threshold."""
        results = []
        for cases, shortlists in self._dev:
            suggestions = map(distinct_suggestions, shortlists, edit_logits(self.model, self._runtime, shortlists))
            held_out = [HeldOutCase(case, next(suggestions), next(suggestions)) for case in cases]
            fixed = self.model.fixed_threshold
            results.append(measure(held_out, best_threshold(held_out) if fixed is None else fixed))
        return {name: round(mean(result[name] for result in results), 1) for name in results[0]}

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("proofread", self._settings, self._vocabulary, trained_weights(self.model))

    def _make_examples(self, history: Sequence[EmbeddedCase], fold: int) -> Iterator[dict[str, Any]]:
        tried = [analysed for analysed, _ in history if analysed.fold == fold]
        rest = [embedded for embedded in history if embedded.analysed.fold != fold]
        yield from self._jackknifed(rest, tried, fold)
        # A new team has few cases, and tries them on text that they bear on.
        rng, showing = random.Random(fold), defaultdict(list)
        for embedded in rest:
            for rule in embedded.analysed.rules:
                showing[rule.site.pattern, rule.output].append(embedded)
        for analysed in tried if fold in UNSEEN_FOLDS else ():
            related = [showing[key] for rule in analysed.rules if (key := (rule.site.pattern, rule.output)) in showing]
            if related and rng.random() < _SMALL_SHARE:
                others = rng.sample(rest, min(len(rest), rng.choice(_SMALL_SIZES) - 1))
                yield from self._jackknifed([rng.choice(rng.choice(related)), *others], [analysed], fold)

    def _jackknifed(
        self, history: Sequence[EmbeddedCase], tried: Sequence[AnalysedCase], fold: int
    ) -> Iterator[dict[str, Any]]:
        """A corrected sentence is an example too: one in which every proposal is wrong."""
        labelled = [(analysed.before, analysed.right_results()) for analysed in tried]
        labelled += {analysed.after.text: (analysed.after, set[str]()) for analysed in tried}.values()
        # The retriever knows the answers for the cases that it trained on, so there the scorer must do without it.
        embedder = self._embed if fold in UNSEEN_FOLDS else partial(embed, None, self._runtime)
        found = propose(CaseIndex(history), embedder, [parse for parse, _ in labelled], TRAINING_SHORTLIST)
        for (_, right_results), (proposals, tensors) in zip(labelled, found, strict=True):
            if proposals:
                tensors["embedding"] *= fold in UNSEEN_FOLDS
                right = torch.tensor([proposal.result in right_results for proposal in proposals])
                yield pack(tensors | {"right": right}, len(proposals))


def evaluate(proofreader: Proofreader, documents: Dataset, folder: Path) -> Metrics:
    """Score a proofreader on cases that its history does not hold."""
    held_out = proofreader.score_cases([case for cases in _histories(documents).values() for case in cases])
    threshold = proofreader.threshold
    outputs = (rewrites(case.before, offered, threshold, 1)[0].of(case.before) for case, offered, _ in held_out)
    records = (
        {"text": case.before, "corrected": output} for (case, _, _), output in zip(held_out, outputs, strict=True)
    )
    write_predictions(folder, [case.source for case, _, _ in held_out], records)
    return measure(held_out, threshold) | {f"within_top_{TOP}": within_top(held_out, threshold), "threshold": threshold}


def _analysed(histories: dict[str, list[Case]]) -> list[AnalysedCase]:
    return [AnalysedCase.of(case) for cases in histories.values() for case in cases]


def _histories(documents: Dataset) -> dict[str, list[Case]]:
    """The files of one folder are one team's history."""
    histories = defaultdict(list)
    for document in documents:
        for case in sentence_cases(document["text"], corrected_text(document), document["id"]):
            histories[document["id"].rpartition("/")[0]].append(case)
    if not histories:
        raise InputError("the data holds no corrections of Japanese: give a file of before and after pairs")
    return dict(histories)
