"""The second half of the check: it reads what each likely proposal makes of its sentence."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from rapidfuzz.distance import Postfix, Prefix
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, pad, softplus

from learnerfix_nn.japanese.lexicon import KANJI
from learnerfix_nn.japanese.style import is_change_of_politeness, is_respelling
from learnerfix_nn.japanese.words import analyse
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.masked_language_model import Cloze, MaskedLanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.rewrite import Suggestion
from learnerfix_nn.tasks.proofread.slips.kinds import SLIPS

_CONTEXT = 10  # Subwords on each side of an edit that the language model reads,
_BEFORE, _AFTER = 1, 2  # and those that it scores with it. What follows a Japanese word shows whether its form fits.
_STRIDE = 3  # Subwords so far apart are hidden in one pass.
_WIDTH = 48
_INDIFFERENT = 3  # Up to so much gain or loss, the language model has no real opinion.
_SUREST = 4  # Log odds that a proposal can come with.


class Fluency(NamedTuple):
    """The log probabilities of the subwords in which a version of a sentence differs, and of their neighbours."""

    own: list[float]
    neighbours: list[float]

    def measures(self) -> list[float]:
        return [sum(self.own), sum(self.neighbours), min(self.own + self.neighbours, default=0), len(self.own)]


class Evidence(NamedTuple):
    """The parts of the rows that `check_inputs` makes, in their order."""

    before: Tensor  # Each of these three has the measures of a `Fluency`.
    after: Tensor
    gain: Tensor
    is_respelling: Tensor
    is_politeness: Tensor
    has_kanji: Tensor  # Of the old letters and of the new,
    sizes: Tensor  # and so too here.
    length: Tensor
    to_mecab: Tensor
    history: Tensor
    slip: Tensor  # A flag for each kind.
    case_gain: Tensor  # In the case's own sentence. It tells a mended error from a matter of style.

    @classmethod
    def of(cls, rows: Tensor) -> "Evidence":
        """Name the columns of some rows."""
        return cls(*rows.split(_WIDTHS, -1))

    def undone(self) -> "Evidence":
        """Give the evidence for the opposite edit."""
        fluency = self._replace(before=self.after, after=self.before, gain=-self.gain, to_mecab=-self.to_mecab)
        return fluency._replace(has_kanji=self.has_kanji.flip(-1), sizes=self.sizes.flip(-1))


_WIDTHS = [4, 4, 4, 1, 1, 2, 2, 1, 2, 2, len(SLIPS), 4]

Readings = Mapping[tuple[str, str], tuple[Fluency, Fluency]]  # Of sentences, before and after an edit.


def fluencies(
    model: MaskedLanguageModel, runtime: Runtime, pairs: Sequence[tuple[str, str]]
) -> list[tuple[Fluency, Fluency]]:
    """Score both sentences of each pair where they differ, by their pseudo-log-likelihood."""
    versions: list[tuple[list[Cloze], range]] = []
    for pair in pairs:
        old, new = (model.encoder.subwords.encode(list(text), [""] * len(text))[0] for text in pair)
        front = Prefix.similarity(old, new)
        back, cut = Postfix.similarity(old[front:], new[front:]), max(0, front - _CONTEXT)
        for ids in (old, new):
            window = ids[cut : len(ids) - back + _CONTEXT][: model.encoder.window - 2]
            own = range(front - cut, len(ids) - back - cut)
            scored = range(max(0, own.start - _BEFORE), min(own.stop + _AFTER, len(window)))
            versions.append(([Cloze(window, scored[i::_STRIDE]) for i in range(min(_STRIDE, len(scored)))], own))
    answers, found = iter(model.log_probs([cloze for clozes, _ in versions for cloze in clozes], runtime)), []
    for clozes, own in versions:
        scores = dict(chain(*(zip(cloze.places, next(answers), strict=True) for cloze in clozes)))
        found.append(
            Fluency([p for i, p in scores.items() if i in own], [p for i, p in scores.items() if i not in own])
        )
    return list(zip(found[::2], found[1::2], strict=True))


def check_inputs(text: str, suggestions: Sequence[Suggestion], readings: Readings, cases: int) -> Tensors:
    """Gather the evidence for a sentence's suggestions, made by so many `cases` or else by the detector."""
    before, after = _measures(readings, [(text, suggestion.proposal.result) for suggestion in suggestions])
    case_before, case_after = _measures(readings, [suggestion.proposal.precedent for suggestion in suggestions])
    gain, case_gain = after - before, case_after - case_before
    facts = [_facts(text, suggestion, cases) for suggestion in suggestions]
    return {
        "priors": torch.tensor([suggestion.logit for suggestion in suggestions]),
        "gains": torch.tensor(gain[:, :2].sum(1)).float(),
        "case_gains": torch.tensor(case_gain[:, :2].sum(1)).float(),
        "evidence": torch.tensor(np.hstack([before / 8, after / 8, gain / 8, facts, case_gain / 8])).float(),
        "spans": torch.tensor([(s.proposal.minimal.start, s.proposal.minimal.end) for s in suggestions]),
        "mask": torch.ones(len(suggestions), dtype=torch.bool),
    }


def _measures(readings: Readings, pairs: Sequence[tuple[str, str] | None]) -> NDArray[np.float64]:
    """[2, pairs, measures]. They are 0 for a pair that was not read."""
    unread = Fluency([], []), Fluency([], [])
    found = (readings.get(pair, unread) if pair else unread for pair in pairs)
    return np.array([[version.measures() for version in versions] for versions in found], float).swapaxes(0, 1)


def _facts(text: str, suggestion: Suggestion, cases: int) -> list[float]:
    _, minimal, result, _, slip, _ = suggestion.proposal
    old, new = analyse(text), analyse(result)
    style = [is_respelling(text, result), is_change_of_politeness(text, result)]
    kanji = [bool(KANJI.search(letters)) for letters in (minimal.original, minimal.replacement)]
    sizes = [math.log1p(size) / 2 for size in (len(minimal.original), len(minimal.replacement), len(text))]
    to_mecab = [math.asinh((new.cost - old.cost) / 3000), math.asinh(len(new.words) - len(old.words))]
    return [*style, *kanji, *sizes, *to_mecab, math.log1p(cases) / 4, not slip, *(slip == kind for kind in SLIPS)]


def undoings(example: Tensors) -> Iterator[Tensors]:
    """Reverse each right edit of a history that the language model clearly prefers, into a sure and wrong one.

    A case can be sure of itself in a sentence that it spoils, but a history seldom shows that about its own cases.
    """
    is_slip = Evidence.of(example["evidence"]).slip.any(-1)
    for row in (example["right"] & (example["gains"] >= _INDIFFERENT) & ~is_slip).nonzero():
        one = {name: tensor[row] for name, tensor in example.items()}
        evidence = torch.cat(Evidence.of(one["evidence"]).undone(), -1)
        priors = torch.full_like(one["priors"], _SUREST)
        yield one | {"evidence": evidence, "priors": priors, "gains": -one["gains"], "right": ~one["right"]}


class ResultCheck(nn.Module):
    """Revises each suggestion's log odds by its fluency, and then beside its rivals for the place."""

    def __init__(self, reads_cases: bool) -> None:
        super().__init__()
        self.reads_cases, self._columns = reads_cases, sum(_WIDTHS if reads_cases else _WIDTHS[:-1])
        self.alone = nn.Sequential(nn.Linear(self._columns, _WIDTH), nn.GELU(), nn.Dropout(0.1))
        self.weights = nn.Linear(_WIDTH, 4)
        self.rivalry = nn.Linear(3, 1)

    def forward(self, batch: Tensors) -> Tensor:
        right = batch["right"].float()
        losses = [binary_cross_entropy_with_logits(logits, right, reduction="none") for logits in self.logits(batch)]
        return ((0.3 * losses[0] + losses[1]) * batch["mask"]).sum() / len(right)

    def logits(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Score each suggestion alone, and then in context: [batch, suggestions] twice."""
        with torch.autocast(batch["mask"].device.type, enabled=False):
            priors, gains = _SUREST * (batch["priors"] / _SUREST).tanh(), batch["gains"] / 4
            # The evidence says how far to trust each, within bounds, and a clear loss of fluency always counts.
            # Otherwise the network learns that a sure case is always right, as in its own history it nearly is.
            hidden = self.alone(batch["evidence"][..., : self._columns])
            bias, of_prior, of_gain, of_loss = self.weights(hidden).unbind(-1)
            alone = 2 * (bias / 2).tanh() + 1.5 * of_prior.sigmoid() * priors + 2 * of_gain.sigmoid() * gains
            loss = batch["case_gains"].clamp(max=0) - batch["gains"]  # Beyond what the editor accepted in the case.
            alone = alone - (0.5 + of_loss.sigmoid()) * softplus(loss - _INDIFFERENT)

            starts, ends = batch["spans"].unbind(-1)
            others = batch["mask"][:, None] & ~torch.eye(alone.size(1), dtype=torch.bool, device=alone.device)
            touch = (starts[:, :, None] <= ends[:, None]) & (starts[:, None] <= ends[:, :, None])
            groups = (alone[:, None].masked_fill(~(others & group), -torch.inf) for group in (touch, ~touch))
            pools = [pad(logits, (0, 1), value=-5).logsumexp(-1) for logits in groups]
            rival, elsewhere = pools
            beside = torch.stack([softplus(rival - alone), rival.sigmoid(), elsewhere.sigmoid()], -1)
            revised = alone + self.rivalry(beside).squeeze(-1)
            if self.training:
                return alone, revised
            # Where the language model is indifferent, a notation that the history favours wins.
            evidence = Evidence.of(batch["evidence"])
            is_notation = evidence.is_respelling.any(-1) & ~evidence.slip.any(-1)
            is_notation &= (loss < _INDIFFERENT) & (batch["priors"] > 0)
            return alone, torch.where(is_notation, revised.maximum(batch["priors"]), revised)
