"""Training the cross-encoder on lists: a corrector's own edits, right and wrong."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cached_property, partial
from itertools import chain
from typing import Any

import torch
from datasets import Dataset
from torch.nn.functional import binary_cross_entropy_with_logits

from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.corpora.cache import cached, shards
from learnerfix_nn.corpora.load import fingerprint
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.rerank.cross_encoder import CrossEncoder, encode_edit
from learnerfix_nn.tasks.rerank.data.gold import labelled
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack
from learnerfix_nn.training.start import take_weights
from learnerfix_nn.training.workers import in_workers

_DEV_LISTS = 1000


def take_adapters(scorer: CrossEncoder, name: str) -> None:
    """Start from a tagger's encoder, which already knows where learners err."""
    tagger, ours = Checkpoint.read(locate(name)), asdict(scorer.encoder.settings)
    theirs = tagger.settings.get("encoder") or {}
    if other := [key for key in ("name", "layers", "tuned_layers", "adapter_rank") if theirs.get(key) != ours[key]]:
        raise InputError(f"task.judge_adapters={name} has another encoder.{other[0]} than this run")
    take_weights(scorer, {key: weight for key, weight in tagger.weights.items() if key.startswith("encoder.")})


class CrossEncoderTraining:
    monitor = "log_likelihood"
    warmup_epochs = 0

    def __init__(self, scorer: CrossEncoder, train: Dataset, dev: Dataset, setup: Setup) -> None:
        self.model, self._train, self._runtime, self._workers = scorer, train, setup.runtime, setup.workers
        self._dev = dev.select(range(0, len(dev), 1 + len(dev) // _DEV_LISTS), keep_in_memory=True)

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        lists = list(map(labelled, self._dev))
        edits = [(nbest.words, edit) for nbest, _ in lists for edit in nbest.edits]
        logits = torch.tensor(self.model.score(edits, self._runtime))
        right = torch.cat([entry.right_edits() for entry in lists])
        loss = binary_cross_entropy_with_logits(logits, right.float(), reduction="sum").item() / max(len(edits), 1)
        return {"accuracy": percent(int(((logits > 0) == right).sum()), len(edits)), "log_likelihood": round(-loss, 4)}

    @cached_property
    def _examples(self) -> Dataset:
        encoder = self.model.encoder

        def rows() -> Iterator[dict[str, Any]]:
            with in_workers(partial(_edit_examples, encoder), list(shards(self._train)), self._workers) as made:
                yield from chain.from_iterable(made)

        key = digest(source_digest(), asdict(encoder.settings), fingerprint(self._train))
        return cached("examples", key, EXAMPLE, rows)


def _edit_examples(encoder: Encoder, documents: list[Record]) -> list[dict[str, Any]]:
    rows = []
    for entry in map(labelled, documents):
        for edit, right in zip(entry.nbest.edits, entry.right_edits(), strict=True):
            example = encode_edit(entry.nbest.words, edit, encoder)
            rows.append(pack(example | {"right": right[None], "mask": torch.ones(1).bool()}, len(example["ids"])))
    return rows
