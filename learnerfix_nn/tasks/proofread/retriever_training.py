"""Contrastive training of the retriever.

Each correction that recurs has a learned point, which stands in for its cases (Proxy-NCA). A place is drawn to the
point of its correction and pushed from the others. A place that the editor left alone is pushed from them all.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import torch
from datasets import Dataset
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, normalize, pad

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.tasks.proofread.lessons import Lesson
from learnerfix_nn.tasks.proofread.reading import Reading
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH, Retriever, Span, place_inputs
from learnerfix_nn.tasks.proofread.rules import Rule
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack, with_frozen_states

_SHARPNESS = 14
_FAR_ENOUGH = 0.45  # The similarity that a place left alone should stay below.
_LEFT_ALONE, _ONE_OF_A_KIND = 0, -1
_LEFT_ALONE_WEIGHT = 0.3
_BATCH_SUBWORDS = 2048


class Contrast(nn.Module):
    def __init__(self, retriever: Retriever, corrections: int) -> None:
        super().__init__()
        self.retriever = retriever
        self.points = nn.Parameter(0.05 * torch.randn(corrections, PLACE_WIDTH))

    def forward(self, batch: Tensors) -> Tensor:
        (scores, wrongness), labels = self.scores(batch), batch["labels"]
        contrast = cross_entropy(scores.mT, labels, ignore_index=_ONE_OF_A_KIND, reduction="none")
        edited = (labels != _LEFT_ALONE).float()
        detection = binary_cross_entropy_with_logits(wrongness, edited, reduction="none")
        weights = batch["mask"] * (_LEFT_ALONE_WEIGHT + (1 - _LEFT_ALONE_WEIGHT) * edited)
        return ((contrast + detection / 2) * weights).sum() / len(labels)

    def scores(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """For being left alone and for each correction, [batch, places, 1 + corrections]; and how wrong a place is."""
        vectors = self.retriever(batch)
        with torch.autocast(vectors.device.type, enabled=False):
            similarities = vectors[..., :PLACE_WIDTH] @ normalize(self.points, dim=-1).T
        return _SHARPNESS * pad(similarities, (1, 0), value=_FAR_ENOUGH), vectors[..., PLACE_WIDTH]


class RetrieverTraining:
    monitor = "recognised"
    warmup_epochs = 0

    def __init__(self, retriever: Retriever, train: Sequence[Lesson], dev: Sequence[Lesson], runtime: Runtime) -> None:
        self._counts = Counter((rule.site.pattern, rule.output) for lesson in train for rule in lesson.rules)
        recurring = sorted({own for lesson in train for own in self._corrections(lesson) if self._counts[own] > 1})
        self._labels = {correction: index for index, correction in enumerate(recurring, 1)}
        self.model = Contrast(retriever, len(recurring)).to(runtime.device)
        self._train, self._dev, self._runtime = train, dev, runtime

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    @torch.no_grad()
    def validate(self) -> Metrics:
        """How often a place that needs a recurring correction lies nearest to that one's point."""
        examples, verdicts = self._prepare(self._dev), []
        for indices in batches_by_length(list(examples["length"]), _BATCH_SUBWORDS):
            batch = collate(unpack(examples, indices), self._runtime.device)
            with self._runtime.autocast():
                verdicts += (self.model.scores(batch)[0].argmax(-1) == batch["labels"])[batch["labels"] > 0].tolist()
        return {"recognised": percent(sum(verdicts), len(verdicts))}

    @cached_property
    def _examples(self) -> Dataset:
        return self._prepare(self._train)

    def _prepare(self, lessons: Sequence[Lesson]) -> Dataset:
        rows = [row for lesson in lessons if lesson.rules for row in self._make_examples(lesson)]
        examples = Dataset.from_dict({name: [row[name] for row in rows] for name in EXAMPLE}, EXAMPLE)
        return with_frozen_states(examples, self.model.retriever.encoder, self._runtime)

    def _corrections(self, lesson: Lesson) -> list[Any]:
        """For each rule, the commonest of the rules that have the same effect on this sentence."""

        def effect(rule: Rule) -> str:
            text = lesson.before.text
            return text[: rule.site.start] + (rule.output.at(rule.site) or "") + text[rule.site.end :]

        alike = [
            [(own.site.pattern, own.output) for own in lesson.rules if effect(own) == effect(rule)]
            for rule in lesson.rules
        ]
        return [max(own, key=lambda correction: self._counts[correction]) for own in alike]

    def _make_examples(self, lesson: Lesson) -> Iterator[dict[str, Any]]:
        chance, encoder = random.Random(lesson.case.before), self.model.retriever.encoder
        labels = [self._labels.get(correction, _ONE_OF_A_KIND) for correction in self._corrections(lesson)]
        edited = {rule.site[1:3]: label for rule, label in zip(lesson.rules, labels, strict=True)}
        apart = [s for s in _spans(lesson.before, chance) if all(s[1] < e.start or e.end < s[0] for e in lesson.edits)]
        corrected = [*(rule.corrected for rule in lesson.rules), *_spans(lesson.after, chance)]
        for reading, places in (
            (lesson.before, dict.fromkeys(apart, _LEFT_ALONE) | edited),
            (lesson.after, dict.fromkeys(corrected, _LEFT_ALONE)),
        ):
            example = place_inputs(reading, list(places), encoder)
            example |= {
                "labels": torch.tensor(list(places.values())),
                "mask": torch.ones(len(places), dtype=torch.bool),
            }
            yield pack(example, len(example["ids"]))


def _spans(reading: Reading, chance: random.Random) -> list[Span]:
    """A sample of gaps, words and short runs of words."""
    edges, shares = reading.edges, (0.5, 0.8, 0.25, 0.12)
    return [
        (start, end)
        for size, share in enumerate(shares)
        for start, end in zip(edges, edges[size:], strict=False)
        if chance.random() < share
    ]
