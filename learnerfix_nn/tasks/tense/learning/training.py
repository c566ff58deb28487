"""Training: generated errors first, then real ones, with the thresholds and the calibration tuned on dev."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import chain
from typing import Any

import torch
from datasets import Dataset, concatenate_datasets

from learnerfix_nn.checkpoint.folder import Checkpoint, trained_weights
from learnerfix_nn.corpora.cache import derive, shards
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.english.verb_phrases.tenses import INDEX, TENSES, Tense
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.building import optional_encoder, place
from learnerfix_nn.layers.sentence_cache import SentenceCache
from learnerfix_nn.storage import source_digest
from learnerfix_nn.tasks.tense.data.generate import ErrorGenerator
from learnerfix_nn.tasks.tense.data.labels import label_essays, read_corrected
from learnerfix_nn.tasks.tense.data.lone_sentences import lone_sentences
from learnerfix_nn.tasks.tense.decoding import predict_phrases
from learnerfix_nn.tasks.tense.learning.gold import GoldCorpus
from learnerfix_nn.tasks.tense.learning.tuning import tune
from learnerfix_nn.tasks.tense.model import ModelSettings, TenseModel
from learnerfix_nn.tasks.tense.windows import essay_windows
from learnerfix_nn.text.token_edits import state_width
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, add_frozen_states, pack, unpack, with_frozen_states
from learnerfix_nn.training.start import by_label, take_weights


class TenseTraining:
    monitor = "f0.5"

    def __init__(self, setup: Setup) -> None:
        self._setup, self._analyzer = setup, setup.analyzer()
        model_settings = ModelSettings(**setup.settings["model"])
        if setup.encoder and not model_settings.width:
            raise InputError("task.model.width=0 leaves no place for an encoder: add encoder=none")
        if model_settings.tagger_states and not (model_settings.width and setup.settings["tagger"]):
            raise InputError("task.model.tagger_states needs a task.model.width above 0, and a task.tagger")
        self._settings: dict[str, Any] = {
            "model": asdict(model_settings),
            "encoder": asdict(setup.encoder) if setup.encoder else None,
            "analyzer": setup.analyzer_name,
            "tagger": setup.settings["tagger"],
        }
        self._tagger = setup.tagger(setup.settings["tagger"]) if setup.settings["tagger"] else None
        self._vocabulary: dict[str, Any] = {"pieces": setup.pieces()}
        self._encoder = optional_encoder(self._settings["encoder"], self._vocabulary["pieces"])
        self._key = [source_digest(), self._analyzer.fingerprint]
        self._states_from = self._tagger if model_settings.tagger_states else None
        if self._states_from:
            self._vocabulary["tagger_width"] = state_width(self._states_from)

        generated = setup.settings["generated"]
        self._essays, dev = (
            _corrected(split) if generated["sentences"] else split for split in (setup.train, setup.dev)
        )
        real = self._examples(self._essays)
        if all(right == written for right, written in _tense_pairs(real)):
            raise InputError("the training data corrects no tense: it needs texts before and after correction")
        known = setup.start.vocabulary["features"] if setup.start else []
        features = sorted({*known, *_frequent_features(real, setup.settings["min_feature_count"])})
        self._vocabulary["features"] = features
        self.model = TenseModel(model_settings, features, self._encoder, self._vocabulary.get("tagger_width", 0))
        if setup.start:  # The first row is for features that the model does not know.
            learned = setup.start.weights["features.weight"]
            rows = by_label(self.model.features.weight, [None, *features], learned, [None, *known])
            take_weights(self.model, setup.start.weights | {"features.weight": rows})
        place(self.model, setup.runtime, training=True)

        self.warmup_epochs: int = generated["epochs"]
        self._generator = ErrorGenerator(_tense_pairs(real), generated["rate"])
        self._mixed = with_frozen_states(real, self._encoder, setup.runtime)
        if generated["sentences"]:
            sentences = lone_sentences(chain.from_iterable(shards(setup.train)), generated["sentences"])
            with_errors = self._with_errors(Dataset.from_list(sentences, RECORD), "sentences")
            self._mixed = concatenate_datasets([self._mixed, with_errors])

        self._dev = GoldCorpus.of(dev, self._analyzer)
        self._tagged_dev = SentenceCache(sum(len(essay.sentences) for essay in self._dev.essays))
        with self._tagged_dev.active():
            self._dev_windows = essay_windows(self._dev.essays, self._encoder, self._states_from)
        add_frozen_states([window.tensors for window in chain(*self._dev_windows)], self._encoder, setup.runtime)

    def examples(self, epoch: int) -> Dataset:
        if epoch >= self.warmup_epochs:
            return self._mixed
        return self._with_errors(self._essays, str(epoch % self._setup.settings["generated"]["versions"]))

    def _with_errors(self, source: Dataset, seed: str) -> Dataset:
        """Make examples of the corrected texts, with errors put into them."""

        def corrupt(documents: list[Record]) -> Iterator[Record]:
            for document, essay in zip(documents, read_corrected(documents, self._analyzer), strict=True):
                yield self._generator.corrupt(document["id"], essay, seed)

        documents = derive(source, corrupt, RECORD, "generated", [self._key, repr(self._generator), seed])
        return with_frozen_states(self._examples(documents), self._encoder, self._setup.runtime)

    def validate(self) -> Metrics:
        predictions = predict_phrases(self.model, self._setup.runtime, self._dev.essays, self._dev_windows)
        with self._tagged_dev.active():
            self._settings["tuned"], figures = tune(self._dev, predictions, self._tagger)
        return figures

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("tense", self._settings, self._vocabulary, trained_weights(self.model))

    def _examples(self, documents: Dataset) -> Dataset:
        def make(shard: list[Record]) -> Iterator[dict[str, Any]]:
            labelled = label_essays(shard, self._analyzer)
            windows = essay_windows([essay for essay, _ in labelled], self._encoder, self._states_from)
            for (_, labels), of_essay in zip(labelled, windows, strict=True):
                for window in of_essay:
                    right = torch.tensor([INDEX[labels[index]] for index in window.phrases])
                    yield pack(window.tensors | {"labels": right}, window.length)

        subwords = self._encoder and [asdict(self._encoder.settings), self._vocabulary["pieces"]]
        tagger = self._states_from and self._states_from.fingerprint
        return derive(documents, make, EXAMPLE, "examples", [self._key, subwords, tagger])


def _corrected(documents: Dataset) -> Dataset:
    """The documents that have edits. The others are prose, which is there only to give sentences."""
    return documents.select([index for index, edits in enumerate(documents["edits"]) if edits], keep_in_memory=True)


def _tensors(examples: Dataset) -> Iterator[Tensors]:
    return (unpack(examples, [index])[0] for index in range(len(examples)))


def _tense_pairs(examples: Dataset) -> Iterator[tuple[Tense, Tense]]:
    for example in _tensors(examples):
        for right, written in zip(example["labels"].tolist(), example["written"].tolist(), strict=True):
            yield TENSES[right], TENSES[written]


def _frequent_features(examples: Dataset, min_count: int) -> list[int]:
    counts: Counter[int] = Counter()
    for example in _tensors(examples):
        counts.update(example["features"].flatten().tolist())
    return sorted(feature for feature, count in counts.items() if count >= min_count)
