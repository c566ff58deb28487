"""Training the check, on what the trained scorer and detector propose in sentences that neither has learned from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import Any, NamedTuple

import torch
from datasets import Dataset, concatenate_datasets

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.data.generated_slips import with_slips
from learnerfix_nn.tasks.proofread.learning.evaluation import both_sides, mean_figures, quiet_threshold
from learnerfix_nn.tasks.proofread.learning.material import Slipped
from learnerfix_nn.tasks.proofread.learning.scorer_training import DevSet
from learnerfix_nn.tasks.proofread.learning.trials import Trial
from learnerfix_nn.tasks.proofread.result_check import ResultCheck, undoings
from learnerfix_nn.tasks.proofread.rewrite import rewrites
from learnerfix_nn.tasks.proofread.slips.kinds import SLIPS
from learnerfix_nn.tasks.proofread.suggesting import SENTENCES_AT_ONCE, Offers, Suggester, with_thresholds
from learnerfix_nn.text.edits import splice
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack

_SLIPPED_SHARE = 3  # One finished sentence in so many is also tried with a slip in it.
_MOST_SLIPS_IN_FINISHED = 0.2  # Edits of each kind, in 100 sentences.
_LEAST_THRESHOLD = 0.5


class Tried(NamedTuple):
    """Suggestions whose evidence is gathered, so that each epoch only has to weigh it."""

    offers: Offers
    evidence: list[Tensors]


def case_examples(trials: Iterable[Trial], suggester: Suggester) -> Iterator[dict[str, Any]]:
    """Label what histories propose."""
    for trial in trials:
        index = CaseIndex(trial.history)
        offers = [
            [suggestion for suggestion in offered if trial.judges(parse.text, suggestion.proposal.result)]
            for parse, offered in zip(trial.parses, suggester.from_cases(trial.parses, index), strict=True)
        ]
        yield from _labelled(Tried(offers, suggester.evidence(trial.parses, offers, index.size)), trial.right)


def slip_examples(finished: Sequence[str], real: Sequence[Slipped], suggester: Suggester) -> Iterator[dict[str, Any]]:
    """Label what the detector proposes, in finished sentences and in some with a slip."""
    sentences = [*((text, []) for text in finished), *_one_slip_each(finished), *real]
    right = [{splice(text, [edit]) for edit in edits} for text, edits in sentences]
    return _labelled(_slips_in([text for text, _ in sentences], suggester), right)


def _one_slip_each(finished: Sequence[str]) -> list[Slipped]:
    rng = Random(1)
    return [with_slips(sentence, 1, rng) for sentence in finished[::_SLIPPED_SHARE]]


def _slips_in(texts: Sequence[str], suggester: Suggester) -> Tried:
    tried = Tried([], [])
    for start in range(0, len(texts), SENTENCES_AT_ONCE):
        parses = [Parse(text) for text in texts[start : start + SENTENCES_AT_ONCE]]
        offers = suggester.from_slips(parses, suggester.read(parses))
        tried.offers.extend(offers)
        tried.evidence.extend(suggester.evidence(parses, offers, 0))
    return tried


def _labelled(tried: Tried, right: Sequence[set[str]]) -> Iterator[dict[str, Any]]:
    for offered, tensors, results in zip(*tried, right, strict=True):
        if tensors:
            labels = [suggestion.proposal.result in results for suggestion in offered[: len(tensors["mask"])]]
            yield pack(tensors | {"right": torch.tensor(labels)}, len(labels))


class CheckTraining:
    monitor = "f0.5"
    warmup_epochs = 0

    def __init__(
        self,
        check: ResultCheck,
        suggester: Suggester,
        examples: Dataset,
        dev: Sequence[DevSet],
        finished: Sequence[str],
        least_thresholds: Mapping[str, float],
    ) -> None:
        """The thresholds for slips are tuned on the `finished` sentences. A model with no detector is given none."""
        self.model, self._suggester = check, suggester
        undone = [pack(one, 1) for example in unpack(examples, range(len(examples))) for one in undoings(example)]
        self._examples = concatenate_datasets([examples, Dataset.from_list(undone, EXAMPLE)]) if undone else examples
        self._dev = []
        for cases, index in dev:
            parses = list(map(Parse, both_sides(cases)))
            offers = suggester.from_cases(parses, index)
            self._dev.append((cases, Tried(offers, suggester.evidence(parses, offers, index.size))))
        self._finished, self._slipped = finished, _one_slip_each(finished)
        self._in_finished = _slips_in(finished, suggester)
        self._in_slipped = _slips_in([text for text, _ in self._slipped], suggester)
        self._least_thresholds = dict.fromkeys(SLIPS, _LEAST_THRESHOLD) | dict(least_thresholds)
        self.slip_thresholds: dict[str, float] = {}

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        revised = self._suggester.revised
        figures = mean_figures([(cases, revised(*tried)) for cases, tried in self._dev], None)
        return figures | self.tune_slips() if self._finished else figures

    def tune_slips(self) -> Metrics:
        """Give each kind of slip a threshold, since some are mistaken for good text far more often than others."""
        in_finished, in_slipped = (self._suggester.revised(*tried) for tried in (self._in_finished, self._in_slipped))
        for kind, least in self._least_thresholds.items():
            of_kind = ([found for found in offered if found.proposal.slip == kind] for offered in in_finished)
            quiet = list(zip(self._finished, of_kind, strict=True))
            self.slip_thresholds[kind] = quiet_threshold(quiet, least, _MOST_SLIPS_IN_FINISHED)
        mended = [
            rewrites(text, with_thresholds(offered, self.slip_thresholds), 0, 1)[0].of(text) == splice(text, edits)
            for (text, edits), offered in zip(self._slipped, in_slipped, strict=True)
            if edits
        ]
        return {"generated_slips": percent(sum(mended), len(mended))}
