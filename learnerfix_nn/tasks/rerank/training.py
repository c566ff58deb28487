"""Training in two stages: the judge on corrected essays, and then the combiner and the layer on lists."""

import inspect
import logging
import sys
from collections.abc import Iterator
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
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.building import place
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.rerank.choose import score_pools
from learnerfix_nn.tasks.rerank.decoys import Decoys
from learnerfix_nn.tasks.rerank.evidence import gather_evidence
from learnerfix_nn.tasks.rerank.examples import make_examples
from learnerfix_nn.tasks.rerank.gold import Labelled, edit_costs, generated_lists, labelled, maxmatch
from learnerfix_nn.tasks.rerank.judge import Judge
from learnerfix_nn.tasks.rerank.judge_training import JudgeTraining
from learnerfix_nn.tasks.rerank.model import ModelSettings
from learnerfix_nn.tasks.rerank.pool import Pool
from learnerfix_nn.tasks.rerank.predictor import build_model
from learnerfix_nn.text.token_edits import TokenEdit
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack, scratch_pieces, unpack

log = logging.getLogger(__name__)

_COSTED_LISTS = 10_000
_BETAS = [0.0, *(round(10 ** (power / 4), 5) for power in range(-16, 9))]


class RerankTraining:
    monitor = "f0.5_mean"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._runtime, own = setup.runtime, setup.settings
        model_settings = ModelSettings(**own["model"])
        (lists, essays), (dev_lists, dev_essays) = _lists_and_essays(setup.train), _lists_and_essays(setup.dev)
        if not len(lists) or not len(dev_lists):
            lists, dev_lists, essays = _generate(essays, dev_essays)
        judged = model_settings.features["judge"]
        if judged and not setup.encoder:
            raise InputError("the judge needs an encoder: choose one, or set task.model.features.judge=false")
        lender = Checkpoint.read(locate(own["judge_from"])) if judged and not len(essays) else None
        if lender and (lender.task != "rerank" or not lender.settings["encoder"]):
            raise InputError(f"task.judge_from={own['judge_from']} is not a rerank checkpoint with a judge")
        self._settings: dict[str, Any] = {
            "model": asdict(model_settings),
            "encoder": lender.settings["encoder"]
            if lender
            else asdict(setup.encoder)
            if judged and setup.encoder
            else None,
            "language_model": {"name": own["language_model"]} if model_settings.features["language_model"] else None,
            "analyzer": setup.analyzer_name if model_settings.sparse_groups else None,
            "costs": edit_costs(
                [labelled(document) for document in islice(lists, 0, None, 1 + len(lists) // _COSTED_LISTS)]
            ),
        }
        systems = {candidate["system"] for candidates in lists["candidates"] for candidate in candidates}
        self._vocabulary: dict[str, Any] = {
            "pieces": lender.vocabulary["pieces"] if lender else scratch_pieces(setup.encoder, setup.train),
            "systems": sorted(systems - {None}),
            "corpora": sorted(set(map(_corpus, lists["id"]))),
        }
        self.model = build_model(self._settings, self._vocabulary)
        place(self.model, setup.runtime, training=True)
        if (judge := self.model.judge) and lender:
            log.info("The data holds no corrected essays, so the judge is that of '%s'.", own["judge_from"])
            load_weights(
                judge, {k.removeprefix("judge."): w for k, w in lender.weights.items() if k.startswith("judge.")}
            )
        elif judge:
            stage = JudgeTraining(judge, essays, dev_essays or essays, setup.runtime)
            setup.fit("judge", stage, own["judge_trainer"])
            load_weights(judge, trained_weights(judge))  # Rounded as it will be stored.

        self._analyzer = setup.analyzer() if model_settings.sparse_groups else None
        self._examples = self._prepare(lists, own["gold_candidate"])
        self._dev = [labelled(document) for document in dev_lists]
        self._dev_examples = unpack(self._prepare(dev_lists, with_gold=False), range(len(dev_lists)))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        scored = score_pools(self.model, self._runtime, [own.pool for own in self._dev], self._dev_examples)
        gains = [example["gains"].tolist() for example in self._dev_examples]
        beta = max(_BETAS, key=lambda beta: sum(own[s.best(beta)] for own, s in zip(gains, scored, strict=True)))
        figures = maxmatch(self._dev, [s.pool.text(s.pool.options[s.best(beta)]) for s in scored])
        costs = self._settings["costs"]
        combined = maxmatch(self._dev, [s.pool.text(s.combined(beta, costs)) for s in scored])["f0.5"]
        self._settings["tuned"] = {"beta": beta}
        return figures | {
            "combined_f0.5": combined,
            "f0.5_mean": round((figures["f0.5"] + combined) / 2, 2),
            "beta": beta,
        }

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("rerank", self._settings, self._vocabulary, trained_weights(self.model))

    def _prepare(self, lists: Dataset, with_gold: bool) -> Dataset:
        model, here, costs = self.model.eval(), Path(__file__).parent, self._settings["costs"]
        corpora = {name: index for index, name in enumerate(self._vocabulary["corpora"])}

        def read(documents: list[Record]) -> list[Labelled]:
            found = [labelled(document) for document in documents]
            for own in found if with_gold else ():
                own.pool.add(own.references()[0])
            return found

        def examples(documents: list[Record]) -> Iterator[dict[str, Any]]:
            found, groups = read(documents), model.settings.sparse_groups
            made = make_examples([own.pool for own in found], self._vocabulary["systems"], groups, self._analyzer)
            for document, own, example in zip(documents, found, made, strict=True):
                example["corpus"] = torch.tensor([corpora.get(_corpus(document["id"]), 0)])
                yield pack(example | own.targets(costs[own.pool.ranked]), len(own.pool.options))

        def evidence(documents: list[Record]) -> Iterator[dict[str, bytes]]:
            pools = [own.pool for own in read(documents)]
            for tensors in gather_evidence(pools, model.judge, model.language_model, self._runtime):
                yield {"evidence_tensors": save(tensors)}

        key = [source_digest(here), with_gold, costs, self._vocabulary["systems"], model.settings.sparse_groups]
        key += [corpora, self._analyzer and self._analyzer.fingerprint]
        # The evidence is slow to make, so its key holds only the code and the networks that it depends on.
        code = [inspect.getsource(sys.modules[part.__module__]) for part in (TokenEdit, Pool, Judge, gather_evidence)]
        networks = digest(*code, save(trained_weights(model.judge)) if model.judge else b"", self._runtime.bf16)
        evidence_key = [networks, with_gold, self._settings["encoder"], self._settings["language_model"]]
        parts = [
            derive(lists, examples, EXAMPLE, "examples", key),
            derive(lists, evidence, Features(evidence_tensors=Value("large_binary")), "evidence", evidence_key),
        ]
        return concatenate_datasets(parts, axis=1)


def _corpus(identifier: str) -> str:
    """A list's id is its file's name and its number."""
    return identifier.rpartition(":")[0]


def _lists_and_essays(documents: Dataset) -> tuple[Dataset, Dataset]:
    listed = [bool(annotators) for annotators in documents["annotators"]]
    lists, essays = ([index for index, flag in enumerate(listed) if flag == wanted] for wanted in (True, False))
    return documents.select(lists, keep_in_memory=True), documents.select(essays, keep_in_memory=True)


def _generate(essays: Dataset, dev_essays: Dataset) -> tuple[Dataset, Dataset, Dataset]:
    """Lists for train and dev, and the essays that remain for the judge, which must not have read those lists."""
    if len(essays) < 2 or not len(dev_essays) or not any(essays["edits"]):
        raise InputError("rerank needs candidate lists in both train and dev, or else corrected essays in both")
    log.warning("The data holds no candidate lists, so they are generated from its essays.")
    decoys = Decoys(s for shard in shards(essays) for document in shard for s in corrected_sentences(document))
    first, second = (essays.select(range(start, len(essays), 2), keep_in_memory=True) for start in (0, 1))
    key = [source_digest(Path(__file__).parent), digest(list(essays["text"]))]

    def lists(documents: list[Record]) -> Iterator[Record]:
        return (own for document in documents for own in generated_lists(document, decoys))

    return derive(first, lists, RECORD, "generated", key), derive(dev_essays, lists, RECORD, "generated", key), second
