"""Training the tagger."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from itertools import chain
from pathlib import Path
from random import Random
from typing import Any

import torch
from datasets import Dataset

from learnerfix_nn.checkpoint.folder import Checkpoint, trained_weights
from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.corpora.load import fingerprint, load_path
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.backbones import masked_word_head
from learnerfix_nn.layers.building import place
from learnerfix_nn.layers.encoder import EncoderSettings
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.grammar.data.curriculum import Curriculum, Mix, essay_pairs
from learnerfix_nn.tasks.grammar.data.drills import drill_sentences
from learnerfix_nn.tasks.grammar.data.targets import hard_targets, soft_targets, spelling_targets
from learnerfix_nn.tasks.grammar.learning.distillation import Distillation, Teacher, word_keys
from learnerfix_nn.tasks.grammar.learning.tuning import tune
from learnerfix_nn.tasks.grammar.model import EditTagger, build_model
from learnerfix_nn.tasks.grammar.passages import split_passages
from learnerfix_nn.tasks.grammar.proposals import Proposer
from learnerfix_nn.tasks.grammar.tags import Pair, count_phrases
from learnerfix_nn.tasks.grammar.transforms import BASIC_OPERATIONS, Operation
from learnerfix_nn.text.token_edits import ScoredEdits
from learnerfix_nn.training.averaging import StartAverage
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack
from learnerfix_nn.training.start import by_label, extended, take_weights
from learnerfix_nn.training.workers import in_workers

_PAIRS_AT_ONCE = 512


def tagged_examples(model: EditTagger, soft: Mapping[Pair, ScoredEdits], pairs: Sequence[Pair]) -> list[dict[str, Any]]:
    """Turn sentences and their corrections into stored examples. Those with `soft` targets are learned from these."""
    rows = []
    for pair in pairs:
        if pair in soft:
            targets = soft_targets(pair.source, soft[pair], model.vocabulary)
        else:
            targets = hard_targets(pair, model.vocabulary)
        if model.spelling:
            targets |= spelling_targets(pair, pair in soft)
        example = model.inputs(pair.source) | targets
        rows.append(pack(example, len(example["ids"])))
    return rows


def untagged_examples(
    model: EditTagger, soft: Mapping[Pair, ScoredEdits], pairs: Sequence[Pair]
) -> list[dict[str, Any]]:
    """Store sentences for teachers to tag. They teach no spelling, so that still comes from the corrections."""
    rows = []
    for pair in pairs:
        example = model.inputs(pair.source) | {"word_keys": word_keys(pair.source)}
        if model.spelling:
            example |= spelling_targets(pair, pair in soft or not pair.target)
        rows.append(pack(example, len(example["ids"])))
    return rows


class GrammarTraining:
    monitor = "f0.5"

    def __init__(self, setup: Setup) -> None:
        if setup.encoder is None:
            raise InputError("the grammar task needs an encoder: try encoder=minilm or encoder=scratch")
        settings, self._runtime = setup.settings, setup.runtime
        if settings["passes"] < 1:
            raise InputError(f"task.passes must be at least 1, not {settings['passes']}")
        if not 0 <= settings["start_share"] < 1 or (settings["start_share"] and not setup.start):
            raise InputError("task.start_share must be at least 0 and below 1, and needs a task.start_from")
        if settings["unlabelled"] and not settings["teachers"]:
            raise InputError("task.unlabelled needs task.teachers, who say what its essays need")
        mix = Mix(**settings["mix"])
        self._mixes = [*(Mix(**settings["mix"] | changes) for changes in settings["pretraining"]), mix]
        self.warmup_epochs = len(settings["pretraining"])
        self._settings = {"model": settings["model"], "encoder": asdict(setup.encoder), "analyzer": setup.analyzer_name}
        self._settings |= {"passages": settings["passages"], "passes": settings["passes"]}
        known = setup.start.vocabulary if setup.start else {}
        operations = len(Operation) if settings["wide_tags"] else known.get("operations", BASIC_OPERATIONS)

        split = split_passages if settings["passages"] else split_sentences
        unlabelled = [load_path(Path(path).expanduser()) for path in settings["unlabelled"]]
        self._curriculum = Curriculum(setup.train, split, setup.analyzer, chain(*unlabelled))
        dev = essay_pairs(setup.dev)
        self._dev = Random(0).sample(dev, min(len(dev), settings["dev_sentences"]))
        self._min_precision = settings["min_precision"]

        generated = self._curriculum.by_kind(max(mix.each_kind for mix in self._mixes), Random(0))
        counts = dict(count_phrases([*self._curriculum.real, *generated], operations).most_common(settings["phrases"]))
        if not counts:
            raise InputError("the training data holds no corrections that put in a word: try data=fce_wi")
        # A little new data must not make the tagger forget the phrases that it knew.
        known_phrases = known.get("phrases", [])
        phrases = extended(list(counts), known_phrases)[: max(settings["phrases"], len(known_phrases))]
        self._vocabulary = {"phrases": phrases, "pieces": setup.pieces(), "operations": operations}
        self._tagger = build_model(self._settings, self._vocabulary)
        self._initialise_phrase_heads([counts.get(phrase, 1) for phrase in phrases], setup.encoder)
        place(self._tagger, setup.runtime, training=True)
        if setup.start:
            weights = dict(setup.start.weights)
            for name in ("replacement.bias", "insertion.bias"):
                weights[name] = by_label(self._tagger.get_parameter(name), phrases, weights[name], known_phrases)
            take_weights(self._tagger, weights)
        self._average = StartAverage(self._tagger, settings["start_share"])
        teachers = _teachers(self._tagger, setup)
        self.model = Distillation(self._tagger, teachers) if teachers else self._tagger
        self._make_examples = untagged_examples if teachers else tagged_examples
        self._key: list[Any] = [source_digest(), asdict(setup.encoder), settings["model"], self._vocabulary]
        self._key += [
            fingerprint(setup.train, *unlabelled),
            settings["passages"],
            drill_sentences(),
            setup.analyzer_name,
        ]
        self._key += [bool(teachers)]
        self._seed, self._workers = settings["mix_seed"], setup.workers

    @torch.no_grad()
    def _initialise_phrase_heads(self, counts: list[int], encoder: EncoderSettings) -> None:
        """The encoder's masked-word head already knows which words fit a place, and the counts which are needed."""
        log_counts = torch.tensor(counts).log()
        replacement, insertion = self._tagger.replacement, self._tagger.insertion
        for head in (replacement, insertion):
            head.bias.copy_(log_counts - log_counts.mean())
        if encoder.name and (pretrained := masked_word_head(encoder.name, encoder.revision)):
            dense, norm = pretrained.dense, pretrained.norm
            if dense.weight.shape == replacement.dense.weight.shape:
                for ours, theirs in ((replacement.dense, dense), (replacement.norm, norm)):
                    ours.load_state_dict({"bias": torch.zeros_like(ours.bias)} | theirs.state_dict())  # Some have none.

    def examples(self, epoch: int) -> Dataset:
        mix = self._mixes[min(epoch, self.warmup_epochs)]

        def rows() -> Iterator[dict[str, Any]]:
            pairs = list(self._curriculum.epoch(mix, Random(self._seed + epoch)))
            shares = [pairs[start : start + _PAIRS_AT_ONCE] for start in range(0, len(pairs), _PAIRS_AT_ONCE)]
            make = partial(self._make_examples, self._tagger, self._curriculum.soft)
            with in_workers(make, shares, self._workers) as made:
                yield from chain.from_iterable(made)

        return cached("examples", digest(self._key, asdict(mix), self._seed + epoch), EXAMPLE, rows)

    def validate(self) -> Metrics:
        with self._average.applied():
            proposals = Proposer(self._tagger, self._runtime)([pair.source for pair in self._dev])
        tuning = tune(self._dev, proposals, self._min_precision)
        self._settings["tuned"] = tuning.as_settings()
        return tuning.figures | {"threshold": tuning.threshold}

    def checkpoint(self) -> Checkpoint:
        with self._average.applied():
            return Checkpoint("grammar", self._settings, self._vocabulary, trained_weights(self._tagger))


def _teachers(student: EditTagger, setup: Setup) -> list[Teacher]:
    teachers = [Teacher(name, student, setup.runtime) for name in setup.settings["teachers"]]
    for name in setup.settings["teachers"]:
        setup.credit(name)
    return teachers
