"""Training the edit scorer on corrected essays: annotators' edits against sampled negatives."""

import random
from collections.abc import Iterator
from dataclasses import asdict
from functools import cached_property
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
from learnerfix_nn.tasks.rerank.data.negative_sampling import NegativeSampler
from learnerfix_nn.tasks.rerank.edit_scorer import EDITED, EditScorer, encode_spans
from learnerfix_nn.text.token_edits import apply_edits, spans_after
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack, with_frozen_states

_DEV_DOCUMENTS = 60
_BATCH_SUBWORDS = 2048


class EditScorerTraining:
    """Examples are made on first use, so that a run which resumes after this stage does not wait for them."""

    monitor = "accuracy"
    warmup_epochs = 0

    def __init__(self, edit_scorer: EditScorer, train: Dataset, dev: Dataset, runtime: Runtime) -> None:
        self.model, self._runtime = edit_scorer, runtime
        self._train, self._dev = train, dev.select(range(min(len(dev), _DEV_DOCUMENTS)))

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    @torch.no_grad()
    def validate(self) -> Metrics:
        examples, hits = self._prepare(self._dev), []
        for indices in batches_by_length(list(examples["length"]), _BATCH_SUBWORDS):
            batch = collate(unpack(examples, indices), self._runtime.device)
            with self._runtime.autocast():
                hits += ((self.model.logits(batch) > 0) == batch["right"][batch["mask"]]).tolist()
        return {"accuracy": percent(sum(hits), len(hits))}

    @cached_property
    def _examples(self) -> Dataset:
        return self._prepare(self._train)

    @cached_property
    def _sampler(self) -> NegativeSampler:
        return NegativeSampler(document for shard in shards(self._train) for document in shard)

    def _prepare(self, documents: Dataset) -> Dataset:
        encoder = self.model.encoder
        key = [source_digest(), asdict(encoder.settings), digest(list(self._train["text"]))]
        features = Features(EXAMPLE | {f"{EDITED}ids": EXAMPLE["ids"]})
        examples = derive(documents, self._make_examples, features, "examples", key)
        return with_frozen_states(with_frozen_states(examples, encoder, self._runtime), encoder, self._runtime, EDITED)

    def _make_examples(self, documents: list[Record]) -> Iterator[dict[str, Any]]:
        for document in documents:
            rng = random.Random(document["text"])
            for sentence in corrected_sentences(document):
                if edits := self._sampler.candidate(sentence, rng):
                    source = encode_spans(sentence.words, [edit[:2] for edit in edits], self.model.encoder)
                    edited = encode_spans(apply_edits(sentence.words, edits), spans_after(edits), self.model.encoder)
                    right = torch.tensor([edit in sentence.edits for edit in edits])
                    example = source | {EDITED + name: tensor for name, tensor in edited.items()}
                    example |= {"right": right, "mask": torch.ones_like(right)}
                    length = len(source["ids"]) + len(edited["ids"])
                    yield pack(example, length) | {f"{EDITED}ids": edited["ids"].tolist()}
