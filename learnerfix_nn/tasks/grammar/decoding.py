"""Iterative decoding: each pass tags only the sentences that the last one changed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from learnerfix_nn.english.rules.merging import merge_related
from learnerfix_nn.english.rules.sentence_starts import with_capitals
from learnerfix_nn.english.rules.verb_forms import with_forms_pooled
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.proposals import Proposer
from learnerfix_nn.tasks.grammar.revision import compose
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, apply_edits

PASSES = 4

Rescorer = Callable[[Sequence[Words], Sequence[ScoredEdits]], list[ScoredEdits]]


class Passage(NamedTuple):
    words: Words
    permits: Callable[[TokenEdit], bool]


class Decoding(NamedTuple):
    edits: ScoredEdits
    proposals: ScoredEdits  # Of the first pass, whether they were taken or not.


@dataclass(frozen=True)
class CalibratedTagger:
    proposer: Proposer
    calibration: Calibration

    def __call__(self, sentences: Sequence[Words]) -> Iterator[ScoredEdits]:
        """Give each sentence's proposals, with the chance that each is right."""
        for words, proposals in zip(sentences, self.proposer(sentences), strict=True):
            yield {edit: self.calibration(prob) for edit, prob in with_capitals(words, proposals).items()}


@dataclass(frozen=True)
class Decoder:
    taggers: Sequence[CalibratedTagger]  # Several are an ensemble.
    threshold: float  # The least confidence of an edit.
    passes: int = PASSES  # At most.
    rescore: Rescorer | None = None  # Revises the confidences of each pass.

    def first_pass(self, sources: Sequence[Passage]) -> list[ScoredEdits]:
        """Give the permitted proposals for each passage as it was written."""
        return list(map(_permitted, sources, self._propose([source.words for source in sources])))

    def decode(self, sources: Sequence[Passage]) -> list[Decoding]:
        """Correct each passage, in as many passes as keep changing it."""
        first_pass = self.first_pass(sources)
        edits = [self._select(source.words, found) for source, found in zip(sources, first_pass, strict=True)]
        changed = [index for index, found in enumerate(edits) if found]
        for _ in range(self.passes - 1):
            if not changed:
                break
            drafts = [apply_edits(sources[index].words, edits[index]) for index in changed]
            revised = {
                index: self._revise(sources[index], edits[index], proposals)
                for index, proposals in zip(changed, self._propose(drafts), strict=True)
            }
            changed = [index for index, found in revised.items() if found and found != edits[index]]
            edits = [revised.get(index, found) for index, found in enumerate(edits)]
        return list(map(Decoding, map(_merged, sources, edits), first_pass))

    def _revise(self, source: Passage, edits: ScoredEdits, proposals: ScoredEdits) -> ScoredEdits:
        further = self._select(apply_edits(source.words, edits), proposals)
        return _permitted(source, compose(source.words, edits, further))

    def _select(self, words: Words, proposals: ScoredEdits) -> ScoredEdits:
        return select(with_forms_pooled(words, proposals), self.threshold)

    def _propose(self, sentences: Sequence[Words]) -> list[ScoredEdits]:
        proposals = list(map(_averaged, zip(*(tagger(sentences) for tagger in self.taggers), strict=True)))
        return self.rescore(sentences, proposals) if self.rescore else proposals


def _averaged(opinions: Sequence[ScoredEdits]) -> ScoredEdits:
    """Edits are averaged, not tags, so the taggers need share neither an encoder nor a vocabulary."""
    edits = dict.fromkeys(chain(*opinions))
    return {edit: sum(opinion.get(edit, 0) for opinion in opinions) / len(opinions) for edit in edits}


def select(proposals: ScoredEdits, threshold: float) -> ScoredEdits:
    """The most confident first, less those that conflict with them."""
    chosen: ScoredEdits = {}
    for edit in sorted(proposals, key=proposals.__getitem__, reverse=True):
        if proposals[edit] >= threshold and not any(edit.conflicts(other) for other in chosen):
            chosen[edit] = proposals[edit]
    return chosen


def _merged(source: Passage, edits: ScoredEdits) -> ScoredEdits:
    return _permitted(source, merge_related(source.words, edits))


def _permitted(source: Passage, edits: ScoredEdits) -> ScoredEdits:
    return {edit: confidence for edit, confidence in edits.items() if source.permits(edit)}
