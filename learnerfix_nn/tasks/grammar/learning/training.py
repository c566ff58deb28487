"""Training the tagger."""

from collections.abc import Iterator
from dataclasses import asdict
from random import Random
from typing import Any

import torch
from datasets import Dataset

from learnerfix_nn.checkpoint.folder import Checkpoint, trained_weights
from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.corpora.load import fingerprint
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.backbones import masked_word_head
from learnerfix_nn.layers.building import place
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.grammar.data.curriculum import Curriculum, Mix, sentence_pairs
from learnerfix_nn.tasks.grammar.data.drills import drill_sentences
from learnerfix_nn.tasks.grammar.learning.tuning import tune
from learnerfix_nn.tasks.grammar.learning.warm_start import read_start, take_weights
from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.tasks.grammar.passages import split_passages
from learnerfix_nn.tasks.grammar.proposals import Proposer
from learnerfix_nn.tasks.grammar.tags import count_phrases, tag
from learnerfix_nn.tasks.grammar.transforms import BASIC_OPERATIONS, Operation
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack, scratch_pieces


class GrammarTraining:
    monitor = "f0.5"

    def __init__(self, setup: Setup) -> None:
        if setup.encoder is None:
            raise InputError("the grammar task needs an encoder: try encoder=minilm or encoder=scratch")
        settings, self._runtime = setup.settings, setup.runtime
        mix = Mix(**settings["mix"])
        self._mixes = [*(Mix(**settings["mix"] | changes) for changes in settings["pretraining"]), mix]
        self.warmup_epochs = len(settings["pretraining"])
        self._settings = {"model": settings["model"], "encoder": asdict(setup.encoder), "analyzer": setup.analyzer_name}
        self._settings |= {name: settings[name] for name in ("passages", "textbook_rules", "int8")}
        start = read_start(settings["start_from"], self._settings) if settings["start_from"] else None
        operations = len(Operation) if settings["wide_tags"] else BASIC_OPERATIONS

        split = split_passages if settings["passages"] else split_sentences
        self._curriculum = Curriculum(setup.train, split, setup.analyzer)
        dev = [pair for document in setup.dev for pair in sentence_pairs(document) if document["edits"]]
        self._dev = Random(0).sample(dev, min(len(dev), settings["dev_sentences"]))
        self._min_precision = settings["min_precision"]

        generated = self._curriculum.by_kind(max(mix.each_kind for mix in self._mixes), Random(0))
        counts = dict(count_phrases([*self._curriculum.real, *generated], operations).most_common(settings["phrases"]))
        if not counts:
            raise InputError("the training data holds no corrections that put in a word: try data=fce_wi")
        pieces = start.vocabulary["pieces"] if start else scratch_pieces(setup.encoder, setup.train)
        self._vocabulary = {"phrases": list(counts), "pieces": pieces, "operations": operations}
        self.model = build_model(self._settings, self._vocabulary)
        self._initialise_phrase_heads(list(counts.values()), setup.encoder.name)
        place(self.model, setup.runtime, training=True)
        if start:
            take_weights(self.model, start)
            setup.credit(settings["start_from"])
        self._key: list[Any] = [source_digest(), asdict(setup.encoder), self._vocabulary]
        self._key += [fingerprint(setup.train), settings["passages"], drill_sentences(), setup.analyzer_name]
        self._seed = settings["mix_seed"]

    @torch.no_grad()
    def _initialise_phrase_heads(self, counts: list[int], encoder: str | None) -> None:
        """The encoder's masked-word head already knows which words fit a place, and the counts which are needed."""
        log_counts = torch.tensor(counts).log()
        replacement, insertion = self.model.replacement, self.model.insertion
        for head in (replacement, insertion):
            head.bias.copy_(log_counts - log_counts.mean())
        if encoder and (pretrained := masked_word_head(encoder)):
            dense, norm = pretrained
            if dense.weight.shape == replacement.dense.weight.shape:
                replacement.dense.load_state_dict(dense.state_dict())
                replacement.norm.load_state_dict(norm.state_dict())

    def examples(self, epoch: int) -> Dataset:
        mix = self._mixes[min(epoch, self.warmup_epochs)]

        def rows() -> Iterator[dict[str, Any]]:
            for pair in self._curriculum.epoch(mix, Random(self._seed + epoch)):
                tags = tag(pair, self.model.vocabulary)._asdict()
                example = self.model.inputs(pair.source) | {name: torch.tensor(row) for name, row in tags.items()}
                yield pack(example, len(example["ids"]))

        return cached("examples", digest(self._key, asdict(mix), self._seed + epoch), EXAMPLE, rows)

    def validate(self) -> Metrics:
        proposals = Proposer(self.model, self._runtime)([pair.source for pair in self._dev])
        tuning = tune(self._dev, proposals, self._min_precision)
        self._settings["tuned"] = tuning.as_settings()
        return tuning.figures | {"threshold": tuning.threshold}

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("grammar", self._settings, self._vocabulary, trained_weights(self.model))
