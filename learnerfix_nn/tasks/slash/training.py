"""Learning a style, by default from weights that know several already, and measuring the result."""

import logging
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Any

import torch
from datasets import Dataset

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, trained_weights
from learnerfix_nn.corpora.cache import derive, shards
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.building import optional_encoder, place
from learnerfix_nn.reports.analysis import write_predictions
from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.storage import source_digest
from learnerfix_nn.tasks.slash.corpus import BREAK
from learnerfix_nn.tasks.slash.features import Boundaries
from learnerfix_nn.tasks.slash.model import ModelSettings, SlashModel
from learnerfix_nn.tasks.slash.predictor import Slasher
from learnerfix_nn.tasks.slash.scores import breaks, document_boundaries, score_documents
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, add_frozen_states, pack, with_frozen_states

log = logging.getLogger(__name__)

# F1 is best with a few more slashes than the likeliest slashing has. A book's dev set is too small to tune this on.
_BIAS = {"neural": 0.3}
_BIASES = [step / 4 for step in range(-16, 17)]  # That `tune` tries.
_SHORTEST_UNIQUE_SENTENCE = 30  # Characters. A shorter one may recur by coincidence.


class SlashTraining:
    monitor = "f1"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        _require_breaks(setup.train)
        self._runtime, self._analyzer = setup.runtime, setup.analyzer()
        self._styles: dict[str, str] = setup.settings["styles"] or {"own": ""}  # The name that --style takes.
        model_settings = ModelSettings(**setup.settings["model"])
        self._settings: dict[str, Any] = {
            "model": asdict(model_settings),
            "encoder": asdict(setup.encoder) if setup.encoder else None,
            "analyzer": setup.analyzer_name,
            "styles": list(self._styles),
            "tuned": {"bias": _BIAS.get(model_settings.kind, 0.0)},
        }
        seen = sorted(set(map(_fingerprint, setup.train["text"])))
        self._vocabulary: dict[str, Any] = {"pieces": setup.pieces(), "seen": seen}
        encoder = optional_encoder(self._settings["encoder"], self._vocabulary["pieces"])
        self.model = SlashModel(model_settings, len(self._styles), encoder)
        if setup.start:
            self._start_from(setup.start)
        place(self.model, setup.runtime, training=True)

        key: list[Any] = [source_digest(), self._analyzer.fingerprint, self._settings["model"]]
        key += [self._settings["encoder"], self._vocabulary["pieces"], list(self._styles.items())]
        examples = derive(setup.train, self._make_examples, EXAMPLE, "examples", key)
        self._examples = with_frozen_states(examples, encoder, setup.runtime)
        self._dev_gold = [gold_breaks(document) for document in setup.dev]
        self._dev = [boundaries for shard in shards(setup.dev) for boundaries in self._boundaries(shard)]
        add_frozen_states([sentence.tensors for sentence in chain(*self._dev)], encoder, setup.runtime)

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        documents, bias = score_documents(self.model, self._runtime, self._dev), self._settings["tuned"]["bias"]
        return score_breaks(self._dev_gold, [breaks(self.model, document, bias) for document in documents])

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("slash", self._settings, self._vocabulary, trained_weights(self.model))

    def _start_from(self, start: Checkpoint) -> None:
        weights = dict(start.weights)
        for key in weights.keys() & {"scorer.styles", "scorer.heads"}:  # A new style begins midway between the known.
            weights[key] = torch.stack([weights[key].float().mean(0)] * len(self._styles))
        load_weights(self.model, weights)
        self._vocabulary["seen"] = sorted({*self._vocabulary["seen"], *start.vocabulary["seen"]})

    def _boundaries(self, documents: Sequence[Record]) -> list[list[Boundaries]]:
        analyses = self._analyzer.analyze([document["text"] for document in documents])
        pairs = zip(analyses, map(self._style, documents), strict=True)
        return [document_boundaries(self.model, sentences, style) for sentences, style in pairs]

    def _style(self, document: Record) -> int:
        for index, part in enumerate(self._styles.values()):
            if part in document["id"]:
                return index
        raise InputError(f"{document['id']} belongs to none of task.styles")

    def _make_examples(self, documents: list[Record]) -> Iterator[dict[str, Any]]:
        for document, sentences in zip(documents, self._boundaries(documents), strict=True):
            gold = gold_breaks(document)
            for offsets, tensors in sentences:
                yield pack(tensors | {"labels": torch.tensor([offset in gold for offset in offsets])}, len(offsets))


def evaluate(slasher: Slasher, documents: Dataset, folder: Path) -> Metrics:
    """Score a slasher's breaks against a book's.

    `seen` counts the sentences that the model, or the one that it started from, was trained on.
    """
    _require_breaks(documents)
    results = [result for shard in shards(documents) for result in slasher([document["text"] for document in shard])]
    seen = sum(len(r.text) >= _SHORTEST_UNIQUE_SENTENCE and _fingerprint(r.text) in slasher.seen for r in results)
    if seen:
        log.warning(
            "The model was trained on %d of these %d sentences, so its figures are too good.", seen, len(results)
        )
    write_predictions(folder, documents["id"], ({"slashed": r.slashed} | asdict(r) for r in results))
    return score_breaks(list(map(gold_breaks, documents)), [result.breaks for result in results]) | {"seen": seen}


def retune(slasher: Slasher, documents: Dataset, _: dict[str, Any]) -> tuple[dict[str, Any], Metrics]:
    """Fit how readily a trained model slashes to another book."""
    scores, golds = slasher.scores(list(documents["text"])), list(map(gold_breaks, documents))
    figures = {bias: score_breaks(golds, (breaks(slasher.model, found, bias) for found in scores)) for bias in _BIASES}
    best = max(_BIASES, key=lambda bias: (figures[bias]["f1"], -abs(bias)))
    return {"tuned": {"bias": best}}, figures[best] | {"bias": best}


def gold_breaks(document: Record) -> set[int]:
    """Give the offsets at which a book starts a new group."""
    return {edit["start"] for edit in document["edits"] if edit["kind"] == BREAK}


def _require_breaks(documents: Dataset) -> None:
    if not any(map(gold_breaks, documents)):
        raise InputError("the data has no slashes: give a .txt file with a sentence a line, like 'We met / at noon.'")


def score_breaks(golds: Sequence[set[int]], predictions: Iterable[list[int]]) -> Metrics:
    """Score each document's breaks against the book's."""
    pairs = list(zip(golds, predictions, strict=True))
    hits = sum(len(gold.intersection(found)) for gold, found in pairs)
    proposed, wanted = sum(len(found) for _, found in pairs), sum(map(len, golds))
    return {
        "f1": f_score(hits, proposed, wanted),
        "precision": percent(hits, proposed),
        "recall": percent(hits, wanted),
    }


def _fingerprint(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))
