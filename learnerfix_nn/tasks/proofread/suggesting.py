"""From sentences to suggestions: one pass of the encoder, the history's and the detector's proposals, the check."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain

import torch
from torch import Tensor

from learnerfix_nn.japanese.kana import LOANWORD
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.model import Check, ReadingModel, edit_logits
from learnerfix_nn.tasks.proofread.proposals import propose
from learnerfix_nn.tasks.proofread.result_check import check_inputs, fluencies
from learnerfix_nn.tasks.proofread.retriever import embed, read
from learnerfix_nn.tasks.proofread.rewrite import (
    LEAST_CHECKED_PROB,
    Rewrite,
    Suggestion,
    distinct,
    distinct_suggestions,
    rewrites,
)
from learnerfix_nn.tasks.proofread.slips.candidates import slip_suggestions
from learnerfix_nn.tasks.proofread.slips.detector import detect, letter_inputs
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.rules import rule

SENTENCES_AT_ONCE = 256
_NEIGHBOURING = 2  # Letters between two edits.

Offers = list[list[Suggestion]]  # For each sentence, the likeliest first.


class Suggester:
    """A model with no language model stops at its scorer, and finds no slips."""

    def __init__(self, model: Check | ReadingModel, runtime: Runtime) -> None:
        self._reader = model if isinstance(model, ReadingModel) else None
        self.scorer = model.scorer if isinstance(model, ReadingModel) else model
        self._runtime = runtime
        self.embed = partial(embed, self.scorer.retriever, runtime)

    def __call__(
        self, texts: Sequence[str], index: CaseIndex, slip_thresholds: Mapping[str, float]
    ) -> Iterator[list[Suggestion]]:
        """Suggest edits for each sentence. Slips are looked for if their kinds have thresholds."""
        for start in range(0, len(texts), SENTENCES_AT_ONCE):
            parses = [Parse(text) for text in texts[start : start + SENTENCES_AT_ONCE]]
            states = self.read(parses) if slip_thresholds else None
            offers = self.checked(parses, self.from_cases(parses, index, states), index.size)
            offers = self._beside_respellings(parses, offers, index)
            if states:
                slips = [
                    [slip for slip in found if not _in_teams_loanword(parse.text, slip, index)]
                    for parse, found in zip(parses, self.from_slips(parses, states), strict=True)
                ]
                for offered, found in zip(offers, self.checked(parses, slips, 0), strict=True):
                    offered += with_thresholds(found, slip_thresholds)
            yield from (sorted(offered, key=lambda suggestion: -suggestion.logit) for offered in offers)

    def _beside_respellings(self, parses: Sequence[Parse], offers: Offers, index: CaseIndex) -> Offers:
        """Judge a respelling again once its neighbours are made. The history has 行う事, and nothing like 行なう事."""
        offers = [[_narrowed(parse, found) for found in offered] for parse, offered in zip(parses, offers, strict=True)]
        again = []
        for number, (parse, offered) in enumerate(zip(parses, offers, strict=True)):
            made = rewrites(parse.text, [found for found in offered if found.logit > 0 and found.respells], 0.5, 1)[0]
            if neighbours := [found for found in offered if _is_doubted_neighbour(found, made.suggestions)]:
                again.append((number, made, neighbours))
        results = [Parse(made.of(parses[number].text)) for number, made, _ in again]
        second_offers = self.checked(results, self.from_cases(results, index), index.size)
        for (number, made, neighbours), second in zip(again, second_offers, strict=True):
            logits = {suggestion.proposal.result: suggestion.logit for suggestion in second}
            for neighbour in neighbours:
                logit = logits.get(Rewrite(0, (*made.suggestions, neighbour)).of(parses[number].text), neighbour.logit)
                offers[number] = distinct([*offers[number], neighbour._replace(logit=logit)])
        return offers

    def read(self, parses: Sequence[Parse]) -> list[Tensor]:
        """Give the encoder's states, which retrieval and the detector share."""
        return read(self.scorer.retriever.encoder, self._runtime, parses) if self.scorer.retriever else []

    def from_cases(self, parses: Sequence[Parse], index: CaseIndex, states: Sequence[Tensor] | None = None) -> Offers:
        """Give the edits that the history proposes, with the scorer's log odds."""
        shortlists = list(propose(index, partial(self.embed, states=states), parses))
        return list(map(distinct_suggestions, shortlists, edit_logits(self.scorer, self._runtime, shortlists)))

    def from_slips(self, parses: Sequence[Parse], states: Sequence[Tensor]) -> Offers:
        """Give the edits that would mend the slips that the detector suspects, with its log odds."""
        assert self._reader and self._reader.detector and self.scorer.retriever  # Or there would be no threshold.
        examples = [letter_inputs(*pair, self.scorer.retriever.encoder) for pair in zip(parses, states, strict=True)]
        doubts = detect(self._reader.detector, self._runtime, examples)
        return [slip_suggestions(parse, *doubt) for parse, doubt in zip(parses, doubts, strict=True)]

    def checked(self, parses: Sequence[Parse], offers: Offers, cases: int) -> Offers:
        """Revise the log odds of the likely suggestions, which a history of so many `cases` made."""
        return self.revised(offers, self.evidence(parses, offers, cases)) if self._reader else offers

    def evidence(self, parses: Sequence[Parse], offers: Offers, cases: int) -> list[Tensors]:
        """Read the results of each sentence's likely suggestions. A sentence with none has no tensors."""
        assert self._reader
        likely = [[suggestion for suggestion in offered if suggestion.prob >= LEAST_CHECKED_PROB] for offered in offers]
        pairs = [(parse.text, s.proposal.result) for parse, some in zip(parses, likely, strict=True) for s in some]
        precedents = [s.proposal.precedent for s in chain(*likely)] if self._reader.check.reads_cases else []
        wanted = list(dict.fromkeys([*pairs, *filter(None, precedents)]))
        read_as = dict(zip(wanted, fluencies(self._reader.language_model, self._runtime, wanted), strict=True))
        return [
            check_inputs(parse.text, some, read_as, cases) if some else {}
            for parse, some in zip(parses, likely, strict=True)
        ]

    @torch.no_grad()
    def revised(self, offers: Offers, evidence: Sequence[Tensors]) -> Offers:
        """Give the suggestions with the check's log odds, wherever it has evidence."""
        assert self._reader
        examples = list(filter(None, evidence))
        rows = iter(self._reader.check.logits(collate(examples, self._runtime.device))[1].tolist() if examples else ())
        found = []
        for offered, tensors in zip(offers, evidence, strict=True):
            logits = next(rows)[: len(tensors["mask"])] if tensors else []
            checked = [suggestion._replace(logit=logit) for suggestion, logit in zip(offered, logits, strict=False)]
            found.append(sorted([*checked, *offered[len(logits) :]], key=lambda suggestion: -suggestion.logit))
        return found


def with_thresholds(slips: Sequence[Suggestion], thresholds: Mapping[str, float]) -> list[Suggestion]:
    """Give each slip the threshold of its kind."""
    return [suggestion._replace(threshold=thresholds[suggestion.proposal.slip]) for suggestion in slips]


@rule("protection", off=False)
def _in_teams_loanword(text: str, slip: Suggestion, index: CaseIndex) -> bool:
    """A loanword that the team's corrected sentences use is no slip, however like a commoner one it looks."""
    start, end = slip.span
    around = (word for word in LOANWORD.finditer(text) if word.start() <= start and end <= word.end())
    return any(word[0] in index.loanwords for word in around)


def _narrowed(parse: Parse, suggestion: Suggestion) -> Suggestion:
    """A rule may take in words that it leaves as they are, and those may need a respelling of their own."""
    edit, minimal, result, *_ = suggestion.proposal
    start, end = (parse.edges[index] for index in parse.word_span(minimal.start, minimal.end))
    if not edit.start <= start < end <= edit.end or (start, end) == suggestion.span or not suggestion.respells:
        return suggestion
    words = Edit(start, end, parse.text[start:end], result[start : end + len(result) - len(parse.text)])
    return suggestion._replace(proposal=suggestion.proposal._replace(edit=words))


def _is_doubted_neighbour(suggestion: Suggestion, made: Sequence[Suggestion]) -> bool:
    start, end = suggestion.span
    is_near = any(other.span[0] <= end + _NEIGHBOURING and start <= other.span[1] + _NEIGHBOURING for other in made)
    return is_near and suggestion.logit < 0 and suggestion.respells and not any(map(suggestion.conflicts, made))
