"""Contrastive training of the retriever.

Each correction that recurs has a learned proxy, which stands in for its cases (Proxy-NCA). A place is drawn to the
proxy of its correction and pushed from the others. A place that the editor left alone is pushed from them all.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import torch
from datasets import Dataset
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, normalize, pad

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.tasks.proofread.analysed_cases import AnalysedCase
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH, Retriever, Span, place_inputs
from learnerfix_nn.text.edits import splice
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack, with_frozen_states

_SCALE = 14
_MARGIN = 0.45  # The similarity that a place left alone should stay below.
_LEFT_ALONE, _SINGLETON = 0, -1
_LEFT_ALONE_WEIGHT = 0.3
_SAMPLED_SHARES = (0.5, 0.8, 0.25, 0.12)  # Of the spans of 0, 1, 2 and 3 words.
_BATCH_SUBWORDS = 2048


class ProxyNCA(nn.Module):
    former_names = (("points", "proxies"),)

    def __init__(self, retriever: Retriever, corrections: int) -> None:
        super().__init__()
        self.retriever = retriever
        self.proxies = nn.Parameter(0.05 * torch.randn(corrections, PLACE_WIDTH))

    def forward(self, batch: Tensors) -> Tensor:
        (scores, error_logits), labels = self.scores(batch), batch["labels"]
        contrast = cross_entropy(scores.mT, labels, ignore_index=_SINGLETON, reduction="none")
        edited = (labels != _LEFT_ALONE).float()
        detection = binary_cross_entropy_with_logits(error_logits, edited, reduction="none")
        weights = batch["mask"] * (_LEFT_ALONE_WEIGHT + (1 - _LEFT_ALONE_WEIGHT) * edited)
        return ((contrast + detection / 2) * weights).sum() / len(labels)

    def scores(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Score what each place needs.

        For being left alone and for each correction, [batch, places, 1 + corrections]; and how wrong a place is.
        """
        vectors = self.retriever(batch)
        with torch.autocast(vectors.device.type, enabled=False):
            similarities = vectors[..., :PLACE_WIDTH] @ normalize(self.proxies, dim=-1).T
        return _SCALE * pad(similarities, (1, 0), value=_MARGIN), vectors[..., PLACE_WIDTH]


class RetrieverTraining:
    monitor = "recognised"
    warmup_epochs = 0

    def __init__(
        self, retriever: Retriever, train: Sequence[AnalysedCase], dev: Sequence[AnalysedCase], runtime: Runtime
    ) -> None:
        self._counts = Counter((rule.site.pattern, rule.output) for case in train for rule in case.rules)
        recurring = sorted({key for case in train for key in self._corrections(case) if self._counts[key] > 1})
        self._labels = {correction: index for index, correction in enumerate(recurring, 1)}
        self.model = ProxyNCA(retriever, len(recurring)).to(runtime.device)
        self._train, self._dev, self._runtime = train, dev, runtime

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    @torch.no_grad()
    def validate(self) -> Metrics:
        """How often a place that needs a recurring correction lies nearest to that one's proxy."""
        examples, hits = self._prepare(self._dev), []
        for indices in batches_by_length(list(examples["length"]), _BATCH_SUBWORDS):
            batch = collate(unpack(examples, indices), self._runtime.device)
            with self._runtime.autocast():
                hits += (self.model.scores(batch)[0].argmax(-1) == batch["labels"])[batch["labels"] > 0].tolist()
        return {"recognised": percent(sum(hits), len(hits))}

    @cached_property
    def _examples(self) -> Dataset:
        return self._prepare(self._train)

    def _prepare(self, cases: Sequence[AnalysedCase]) -> Dataset:
        rows = [row for case in cases if case.rules for row in self._make_examples(case)]
        examples = Dataset.from_dict({name: [row[name] for row in rows] for name in EXAMPLE}, EXAMPLE)
        return with_frozen_states(examples, self.model.retriever.encoder, self._runtime)

    def _corrections(self, case: AnalysedCase) -> list[Any]:
        """For each rule, the commonest of the rules that have the same effect on this sentence."""
        text, rules = case.before.text, case.rules
        results = [splice(text, [site.edit(text, output.at(site) or "")]) for site, output, _ in rules]
        by_result = defaultdict(list)
        for result, rule in zip(results, rules, strict=True):
            by_result[result].append((rule.site.pattern, rule.output))
        return [max(by_result[result], key=self._counts.__getitem__) for result in results]

    def _make_examples(self, case: AnalysedCase) -> Iterator[dict[str, Any]]:
        rng, encoder = random.Random(case.before.text), self.model.retriever.encoder
        labels = [self._labels.get(correction, _SINGLETON) for correction in self._corrections(case)]
        edited = {rule.site.span: label for rule, label in zip(case.rules, labels, strict=True)}
        apart = [s for s in _spans(case.before, rng) if all(s[1] < e.start or e.end < s[0] for e in case.edits)]
        corrected = [*(rule.corrected for rule in case.rules), *_spans(case.after, rng)]
        before, after = dict.fromkeys(apart, _LEFT_ALONE) | edited, dict.fromkeys(corrected, _LEFT_ALONE)
        for parse, places in ((case.before, before), (case.after, after)):
            example = place_inputs(parse, list(places), encoder)
            example["labels"] = torch.tensor(list(places.values()))
            example["mask"] = torch.ones(len(places), dtype=torch.bool)
            yield pack(example, len(example["ids"]))


def _spans(parse: Parse, rng: random.Random) -> list[Span]:
    """A sample of gaps, words and short runs of words."""
    runs = (zip(parse.edges, parse.edges[words:], strict=False) for words in range(len(_SAMPLED_SHARES)))
    return [span for spans, share in zip(runs, _SAMPLED_SHARES, strict=True) for span in spans if rng.random() < share]
