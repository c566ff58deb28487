"""Teaching the judge on corrected essays: annotators' changes against decoys."""

import random
from collections.abc import Iterator
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any

import torch
from datasets import Dataset, Features

from learnerfix_nn.corpora.cache import derive, shards
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.layers.batching import batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.rerank.decoys import Decoys
from learnerfix_nn.tasks.rerank.judge import EDITED, Judge, reading
from learnerfix_nn.text.token_edits import apply_edits, spans_after
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack, with_frozen_states

_DEV_DOCUMENTS = 60
_BATCH_SUBWORDS = 2048


class JudgeTraining:
    """Examples are made on first use, so that a run which resumes after this stage does not wait for them."""

    monitor = "accuracy"
    warmup_epochs = 0

    def __init__(self, judge: Judge, train: Dataset, dev: Dataset, runtime: Runtime) -> None:
        self.model, self._runtime = judge, runtime
        self._train, self._dev = train, dev.select(range(min(len(dev), _DEV_DOCUMENTS)))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    @torch.no_grad()
    def validate(self) -> Metrics:
        examples, verdicts = self._prepare(self._dev), []
        for indices in batches_by_length(list(examples["length"]), _BATCH_SUBWORDS):
            batch = collate(unpack(examples, indices), self._runtime.device)
            with self._runtime.autocast():
                verdicts += ((self.model.log_odds(batch) > 0) == batch["right"][batch["mask"]]).tolist()
        return {"accuracy": percent(sum(verdicts), len(verdicts))}

    @cached_property
    def _examples(self) -> Dataset:
        return self._prepare(self._train)

    @cached_property
    def _decoys(self) -> Decoys:
        return Decoys(s for shard in shards(self._train) for document in shard for s in corrected_sentences(document))

    def _prepare(self, documents: Dataset) -> Dataset:
        encoder = self.model.encoder
        key = [source_digest(Path(__file__).parent), asdict(encoder.settings), digest(list(self._train["text"]))]
        features = Features(EXAMPLE | {f"{EDITED}ids": EXAMPLE["ids"]})
        examples = derive(documents, self._make_examples, features, "examples", key)
        return with_frozen_states(with_frozen_states(examples, encoder, self._runtime), encoder, self._runtime, EDITED)

    def _make_examples(self, documents: list[Record]) -> Iterator[dict[str, Any]]:
        for document in documents:
            chance = random.Random(document["text"])
            for sentence in corrected_sentences(document):
                if changes := self._decoys.candidate(sentence, chance):
                    source = reading(sentence.words, [change[:2] for change in changes], self.model.encoder)
                    edited = reading(apply_edits(sentence.words, changes), spans_after(changes), self.model.encoder)
                    right = torch.tensor([change in sentence.edits for change in changes])
                    example = source | {EDITED + name: tensor for name, tensor in edited.items()}
                    example |= {"right": right, "mask": torch.ones_like(right)}
                    length = len(source["ids"]) + len(edited["ids"])
                    yield pack(example, length) | {f"{EDITED}ids": edited["ids"].tolist()}
