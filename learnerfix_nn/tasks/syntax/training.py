"""Training and measuring the analyzer."""

import logging
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from datasets import Dataset

from learnerfix_nn.checkpoint.folder import Checkpoint, trained_weights
from learnerfix_nn.corpora.cache import derive
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.building import place
from learnerfix_nn.predictor import regroup
from learnerfix_nn.reports.analysis import write_predictions
from learnerfix_nn.scoring.trees import score_trees
from learnerfix_nn.storage import source_digest
from learnerfix_nn.tasks.syntax.examples import collect_labels, inputs, targets
from learnerfix_nn.tasks.syntax.predictor import SyntaxPredictor, build_model
from learnerfix_nn.text.document import Sentence, from_rows, to_rows
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack
from learnerfix_nn.training.start import extended, take_weights

log = logging.getLogger(__name__)


class SyntaxTraining:
    monitor = "las"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        if setup.encoder is None:
            raise InputError("the syntax task needs an encoder: try encoder=minilm or encoder=scratch")
        train = _with_trees(setup.train, setup)
        self._dev = list(_sentences(_with_trees(setup.dev, setup)))
        labels = collect_labels(_sentences(train))
        if setup.start:
            labels = {
                column: extended(known, labels[column]) for column, known in setup.start.vocabulary["labels"].items()
            }
        self._settings = {"model": setup.settings["model"], "encoder": asdict(setup.encoder)}
        self._vocabulary = {"labels": labels, "pieces": setup.pieces()}
        self.model = build_model(self._settings, self._vocabulary)
        if setup.start:
            take_weights(self.model, setup.start.weights)
        place(self.model, setup.runtime, training=True)
        self._predictor = SyntaxPredictor(self.model, labels, setup.runtime)
        indices = {column: {label: index for index, label in enumerate(names)} for column, names in labels.items()}

        def make_examples(documents: list[Record]) -> Iterator[dict[str, Any]]:
            for sentence in _sentences(documents):
                example = inputs(sentence, self.model.encoder.subwords) | targets(sentence, indices)
                yield pack(example, len(example["ids"]))

        key = [source_digest(), asdict(setup.encoder), self._vocabulary]
        self._examples = derive(train, make_examples, EXAMPLE, "examples", key)

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        return score_trees(self._dev, self._predictor.parse(self._dev))

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("syntax", self._settings, self._vocabulary, trained_weights(self.model))


def evaluate(predictor: SyntaxPredictor, documents: Dataset, folder: Path) -> Metrics:
    """Score a parser's tags and trees against a treebank's."""
    gold = list(_sentences(documents))
    if not gold:
        raise InputError("the syntax task is measured on a treebank: try data=ewt, or a .conllu file")
    parsed = predictor.parse(gold)
    by_document = regroup(parsed, documents["sentences"])
    write_predictions(folder, documents["id"], ({"sentences": to_rows(sentences)} for sentences in by_document))
    return score_trees(gold, parsed)


def _sentences(documents: Dataset | list[Record]) -> Iterator[Sentence]:
    for document in documents:
        yield from from_rows(document["sentences"])


def _with_trees(documents: Dataset, setup: Setup) -> Dataset:
    """Where a corpus has no trees, the analyzer supplies them: a small model can learn from a large one so."""
    if all(documents["sentences"]):
        return documents
    log.warning("Some documents have no trees, so theirs are model-labelled by the analyzer.")
    analyzer = setup.analyzer()

    def label(shard: list[Record]) -> Iterator[dict[str, Any]]:
        analyses = analyzer.analyze([document["text"] for document in shard])
        for document, sentences in zip(shard, analyses, strict=True):
            yield {**document, "sentences": document["sentences"] or to_rows(sentences)}

    return derive(documents, label, RECORD, "trees", analyzer.fingerprint)
