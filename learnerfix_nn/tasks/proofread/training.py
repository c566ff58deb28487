"""Training in two stages: the retriever, and then the judge, on each fold of a history as the rest of it sees it."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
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
from learnerfix_nn.layers.building import place
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.history import sentence_cases
from learnerfix_nn.tasks.proofread.judge import check
from learnerfix_nn.tasks.proofread.lessons import FOLDS, UNSEEN_FOLDS, Embedded, Kept, Lesson, embed_cases
from learnerfix_nn.tasks.proofread.memory import Memory
from learnerfix_nn.tasks.proofread.predictor import Proofreader, build_model
from learnerfix_nn.tasks.proofread.proposals import propose
from learnerfix_nn.tasks.proofread.reading import Reading
from learnerfix_nn.tasks.proofread.retriever import embed
from learnerfix_nn.tasks.proofread.retriever_training import RetrieverTraining
from learnerfix_nn.tasks.proofread.rewrite import distinct_options
from learnerfix_nn.tasks.proofread.trial import TOP, Trial, best_threshold, measure, within_top
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack, scratch_pieces

_SMALL_SIZES = (1, 1, 3, 10, 30, 100, 300)
_SMALL_SHARE = 0.25  # Of the cases of a fold, which are tried on a small history as well.


class ProofreadTraining:
    monitor = "f0.5"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._runtime, histories, dev = setup.runtime, _histories(setup.train), _histories(setup.dev)
        self._settings: dict[str, Any] = {
            "evidence": setup.settings["evidence"],
            "encoder": asdict(setup.encoder) if setup.encoder else None,
        }
        self._vocabulary = {"pieces": scratch_pieces(setup.encoder, setup.train)}
        self.model = build_model(self._settings, self._vocabulary)
        place(self.model, setup.runtime, training=True)
        if retriever := self.model.retriever:
            lessons, dev_lessons = ([Lesson.of(c) for own in split.values() for c in own] for split in (histories, dev))
            seen = [lesson for lesson in lessons if lesson.fold not in UNSEEN_FOLDS]
            stage = RetrieverTraining(retriever, seen, dev_lessons, setup.runtime)
            setup.fit("retriever", stage, setup.settings["retriever_trainer"])
            load_weights(retriever, trained_weights(retriever))  # Rounded as it will be stored.

        self._embed = partial(embed, retriever and retriever.eval(), setup.runtime)
        weights = save(trained_weights(retriever)) if retriever else b""
        model = digest(weights, self._settings["encoder"], setup.runtime.bf16)
        embedded = {name: embed_cases(cases, self._embed, Kept(model)) for name, cases in histories.items()}
        parts = []
        for history in embedded.values():
            key = digest(model, source_digest(Path(__file__).parent), [asdict(own.lesson.case) for own in history])
            parts += [
                cached("examples", digest(key, fold), EXAMPLE, partial(self._make_examples, history, fold))
                for fold in range(FOLDS)
            ]
        self._examples = concatenate_datasets(parts)
        self._dev = []
        for name, cases in dev.items():  # Dev cases from some other folder are tried on all the histories as one.
            memory = Memory(embedded.get(name) or [own for history in embedded.values() for own in history])
            readings = [Reading(text) for case in cases for text in (case.before, case.after)]
            self._dev.append((cases, list(propose(memory, self._embed, readings))))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        """The mean over the histories, each at its own best threshold."""
        results = []
        for cases, proposed in self._dev:
            options = map(distinct_options, proposed, check(self.model, self._runtime, proposed))
            trials = [Trial(case, next(options), next(options)) for case in cases]
            results.append(measure(trials, best_threshold(trials)))
        return {name: round(mean(result[name] for result in results), 1) for name in results[0]}

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("proofread", self._settings, self._vocabulary, trained_weights(self.model))

    def _make_examples(self, history: Sequence[Embedded], fold: int) -> Iterator[dict[str, Any]]:
        tried = [own.lesson for own in history if own.lesson.fold == fold]
        rest = [own for own in history if own.lesson.fold != fold]
        yield from self._tried_on(rest, tried, fold)
        # A new team has few cases, and tries them on text that they bear on.
        chance, showing = random.Random(fold), defaultdict(list)
        for own in rest:
            for rule in own.lesson.rules:
                showing[rule.site.pattern, rule.output].append(own)
        for lesson in tried if fold in UNSEEN_FOLDS else ():
            related = [showing[key] for rule in lesson.rules if (key := (rule.site.pattern, rule.output)) in showing]
            if related and chance.random() < _SMALL_SHARE:
                others = chance.sample(rest, min(len(rest), chance.choice(_SMALL_SIZES) - 1))
                yield from self._tried_on([chance.choice(chance.choice(related)), *others], [lesson], fold)

    def _tried_on(self, history: Sequence[Embedded], tried: Sequence[Lesson], fold: int) -> Iterator[dict[str, Any]]:
        """A corrected sentence is an example too: one in which every proposal is wrong."""
        questions = [(lesson.before, lesson.steps()) for lesson in tried]
        questions += {lesson.after.text: (lesson.after, set[str]()) for lesson in tried}.values()
        # The retriever knows the answers for the cases that it trained on, so there the judge must do without it.
        embedder = self._embed if fold in UNSEEN_FOLDS else partial(embed, None, self._runtime)
        found = propose(Memory(history), embedder, [reading for reading, _ in questions])
        for (_, steps), (_, proposals, tensors) in zip(questions, found, strict=True):
            if proposals:
                tensors["embedding"] *= fold in UNSEEN_FOLDS
                right = torch.tensor([proposal.result in steps for proposal in proposals])
                yield pack(tensors | {"right": right}, len(proposals))


def evaluate(proofreader: Proofreader, documents: Dataset, folder: Path) -> Metrics:
    trials = proofreader.trials([case for cases in _histories(documents).values() for case in cases])
    threshold = proofreader.threshold
    return measure(trials, threshold) | {f"within_top_{TOP}": within_top(trials, threshold), "threshold": threshold}


def _histories(documents: Dataset) -> dict[str, list[Case]]:
    """The files of one folder are one team's history."""
    histories = defaultdict(list)
    for document in documents:
        for case in sentence_cases(document["text"], corrected_text(document), document["id"]):
            histories[document["id"].rpartition("/")[0]].append(case)
    if not histories:
        raise InputError("the data holds no corrections of Japanese: give a file of before and after pairs")
    return dict(histories)
