"""Training in two stages: the edit scorer on corrected essays, and then the combiner and the layer on lists."""

import inspect
import logging
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

import torch
from datasets import Dataset, Features, Value, concatenate_datasets
from safetensors.torch import save

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, locate, trained_weights
from learnerfix_nn.corpora.cache import derive, shards
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.backbones import identify
from learnerfix_nn.layers.building import place
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.rerank.cross_encoder import CrossEncoder
from learnerfix_nn.tasks.rerank.data.corpus import NBEST_LISTS
from learnerfix_nn.tasks.rerank.data.gold import LabelledList, edit_costs, generated_lists, labelled
from learnerfix_nn.tasks.rerank.data.negative_sampling import NegativeSampler
from learnerfix_nn.tasks.rerank.decoding import score_lists
from learnerfix_nn.tasks.rerank.edit_scorer import EditScorer
from learnerfix_nn.tasks.rerank.examples import make_examples
from learnerfix_nn.tasks.rerank.learning.cross_encoder_training import CrossEncoderTraining, take_adapters
from learnerfix_nn.tasks.rerank.learning.edit_scorer_training import EditScorerTraining
from learnerfix_nn.tasks.rerank.learning.tuning import tune
from learnerfix_nn.tasks.rerank.model import ModelSettings
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.tasks.rerank.neural_features import neural_features
from learnerfix_nn.tasks.rerank.predictor import build_model
from learnerfix_nn.tasks.rerank.tagger_features import tagger_features
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import TokenEdit
from learnerfix_nn.training.contract import Metrics, Setup, Stage
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack
from learnerfix_nn.training.start import extended, take_weights

log = logging.getLogger(__name__)

_COSTED_LISTS = 10_000
_SCORER_PREFIXES = ("edit_scorer.", "judge.")  # Of its weights, now and formerly.
_NEURAL_CODE = (TokenEdit, NBestList, EditScorer, CrossEncoder, inspect.unwrap(neural_features))
_TAGGER_CODE = (TokenEdit, NBestList, Support, tagger_features)


class RerankTraining:
    monitor = "f0.5_mean"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._runtime, config = setup.runtime, setup.settings
        model_settings = ModelSettings(**config["model"])
        (lists, essays), (dev_lists, dev_essays) = _lists_and_essays(setup.train), _lists_and_essays(setup.dev)
        if not len(lists) or not len(dev_lists):
            lists, dev_lists, essays = _generate(essays, dev_essays)
        encoder, lender = None, None
        if model_settings.features["judge"]:
            if not setup.encoder:
                raise InputError("the edit scorer needs an encoder: choose one, or set task.model.features.judge=false")
            lender = None if len(essays) or setup.start or config["judge_lists"] else _read_lender(config["judge_from"])
            encoder = lender.settings["encoder"] if lender else asdict(setup.encoder)
        earlier = lender or setup.start
        sample = islice(lists, 0, None, 1 + len(lists) // _COSTED_LISTS)
        self._settings: dict[str, Any] = {
            "model": asdict(model_settings),
            "encoder": encoder,
            "cross_encoder": bool(config["judge_lists"] or (earlier and earlier.settings.get("cross_encoder"))),
            "language_model": _pinned(config["language_model"]) if model_settings.features["language_model"] else None,
            "analyzer": setup.analyzer_name if model_settings.sparse_groups else None,
            "tagger": config["tagger"],
            "costs": edit_costs([labelled(document) for document in sample]),
        }
        systems = {candidate["system"] for candidates in lists["candidates"] for candidate in candidates}
        known = setup.start.vocabulary if setup.start else {}
        self._vocabulary: dict[str, Any] = {
            "pieces": lender.vocabulary["pieces"] if lender else setup.pieces(),
            "systems": extended(known.get("systems", []), sorted(systems - {None})),
            "corpora": extended(known.get("corpora", []), sorted(set(map(_corpus, lists["id"])))),
        }
        self.model = build_model(self._settings, self._vocabulary)
        if setup.start:
            take_weights(self.model, setup.start.weights)
        place(self.model, setup.runtime, training=True)
        if (scorer := self.model.edit_scorer) and lender:
            log.info("The data holds no corrected essays, so the edit scorer is that of '%s'.", config["judge_from"])
            lent = {name: weight for name, weight in lender.weights.items() if name.startswith(_SCORER_PREFIXES)}
            load_weights(scorer, {name.partition(".")[2]: weight for name, weight in lent.items()})
            setup.credit(config["judge_from"])
        elif scorer and (len(essays) or config["judge_lists"]):
            setup.fit("judge", _scorer_stage(scorer, essays, dev_essays, dev_lists, setup), config["judge_trainer"])
            load_weights(scorer, trained_weights(scorer))  # Rounded as it will be stored.

        self._analyzer = setup.analyzer() if model_settings.sparse_groups else None
        self._tagger = setup.tagger(config["tagger"]) if config["tagger"] else None
        self._examples = self._prepare(lists, config["gold_candidate"])
        self._dev = [labelled(document) for document in dev_lists]
        self._dev_examples = unpack(self._prepare(dev_lists, with_gold=False), range(len(dev_lists)))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        scored = score_lists(self.model, self._runtime, [entry.nbest for entry in self._dev], self._dev_examples)
        self._settings["tuned"], figures = tune(self._dev, scored, self._settings["costs"])
        return figures

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("rerank", self._settings, self._vocabulary, trained_weights(self.model))

    def _prepare(self, lists: Dataset, with_gold: bool) -> Dataset:
        model, costs = self.model.eval(), self._settings["costs"]
        corpora = {name: index for index, name in enumerate(self._vocabulary["corpora"])}

        def read(documents: list[Record]) -> list[LabelledList]:
            found = [labelled(document) for document in documents]
            for entry in found if with_gold else ():
                entry.nbest.add(next(entry.references()))
            return found

        def examples(documents: list[Record]) -> Iterator[dict[str, Any]]:
            found, groups = read(documents), model.settings.sparse_groups
            made = make_examples([entry.nbest for entry in found], self._vocabulary["systems"], groups, self._analyzer)
            for document, entry, example in zip(documents, found, made, strict=True):
                example["corpus"] = torch.tensor([corpora.get(_corpus(document["id"]), 0)])
                yield pack(example | entry.targets(costs[entry.nbest.ranked]), len(entry.nbest.hypotheses))

        def neural(documents: list[Record]) -> Iterator[dict[str, bytes]]:
            nbests = [entry.nbest for entry in read(documents)]
            for tensors in neural_features(nbests, model.edit_scorer, model.language_model, self._runtime):
                yield {"neural_tensors": save(tensors)}

        key = [source_digest(), with_gold, costs, self._vocabulary["systems"], model.settings.sparse_groups]
        key += [corpora, self._analyzer and self._analyzer.fingerprint]
        # Neural features are slow to make, so their key holds only the code and networks that they depend on.
        weights = save(trained_weights(model.edit_scorer)) if model.edit_scorer else b""
        networks = digest(_digest_of_code(_NEURAL_CODE), weights, self._runtime.precision)
        neural_key = [networks, with_gold, self._settings["encoder"], self._settings["language_model"]]
        parts = [
            derive(lists, examples, EXAMPLE, "examples", key),
            derive(lists, neural, Features(neural_tensors=Value("large_binary")), "features", neural_key),
        ]
        if tagger := self._tagger:

            def tagged(documents: list[Record]) -> Iterator[dict[str, bytes]]:
                for tensors in tagger_features([entry.nbest for entry in read(documents)], tagger):
                    yield {"tagger_tensors": save(tensors)}

            tagger_key = [tagger.fingerprint, with_gold, _digest_of_code(_TAGGER_CODE)]
            parts.append(derive(lists, tagged, Features(tagger_tensors=Value("large_binary")), "features", tagger_key))
        return concatenate_datasets(parts, axis=1)


def _scorer_stage(scorer: EditScorer, essays: Dataset, dev_essays: Dataset, dev_lists: Dataset, setup: Setup) -> Stage:
    if not isinstance(scorer, CrossEncoder):
        return EditScorerTraining(scorer, essays, dev_essays or essays, setup.runtime)
    if tagger := setup.settings["judge_adapters"]:
        take_adapters(scorer, tagger)
        setup.credit(tagger)
    if path := setup.settings["judge_lists"]:
        lists, _ = _lists_and_essays(load_path(Path(path).expanduser(), formats=[NBEST_LISTS]))
        if not len(lists):
            raise InputError(f"{path}: holds no candidate lists; `learnerfix jackknife` makes some")
    else:
        (lists,) = _generated(essays, [essays])
    return CrossEncoderTraining(scorer, lists, dev_lists, setup)


def _digest_of_code(parts: Iterable[Any]) -> str:
    return digest(*(Path(inspect.getfile(part)).read_bytes() for part in parts))


def _pinned(name: str) -> dict[str, str]:
    return {"name": name, "revision": identify(name)[0]}


def _read_lender(name: str) -> Checkpoint:
    checkpoint = Checkpoint.read(locate(name))
    if checkpoint.task != "rerank" or not checkpoint.settings["encoder"]:
        raise InputError(f"task.judge_from={name} is not a rerank checkpoint with an edit scorer")
    return checkpoint


def _corpus(identifier: str) -> str:
    """A list's id is its file's name and its number."""
    return identifier.rpartition(":")[0]


def _lists_and_essays(documents: Dataset) -> tuple[Dataset, Dataset]:
    listed = [bool(annotators) for annotators in documents["annotators"]]
    lists, essays = ([index for index, flag in enumerate(listed) if flag == wanted] for wanted in (True, False))
    return documents.select(lists, keep_in_memory=True), documents.select(essays, keep_in_memory=True)


def _generate(essays: Dataset, dev_essays: Dataset) -> tuple[Dataset, Dataset, Dataset]:
    """Lists for train and dev, and the essays that remain for the edit scorer, which must not have read those lists."""
    if len(essays) < 2 or not len(dev_essays) or not any(essays["edits"]):
        raise InputError("rerank needs candidate lists in both train and dev, or else corrected essays in both")
    log.warning("The data holds no candidate lists, so they are generated from its essays.")
    first, second = (essays.select(range(start, len(essays), 2), keep_in_memory=True) for start in (0, 1))
    lists, dev_lists = _generated(essays, [first, dev_essays])
    return lists, dev_lists, second


def _generated(essays: Dataset, parts: Iterable[Dataset]) -> list[Dataset]:
    """Stand-in lists for each of the parts, whose false edits are those that annotators made in `essays`."""
    sampler = NegativeSampler(document for shard in shards(essays) for document in shard)
    key = [source_digest(), digest(list(essays["text"]))]

    def lists(documents: list[Record]) -> Iterator[Record]:
        return (made for document in documents for made in generated_lists(document, sampler))

    return [derive(part, lists, RECORD, "generated", key) for part in parts]
