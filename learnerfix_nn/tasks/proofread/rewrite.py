"""From checked proposals to whole rewrites, best first."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.tasks.proofread.proposals import Proposal, Shortlist
from learnerfix_nn.text.edits import splice

LEAST_CHECKED_PROB = 0.05  # A less likely proposal is not worth the language model's time.

_CONSIDERED = 10  # Distinct edits of a sentence.


class Suggestion(NamedTuple):
    proposal: Proposal
    logit: float
    threshold: float = 0  # What it must reach, however low the history's threshold is.

    @property
    def span(self) -> tuple[int, int]:
        return self.proposal.edit.start, self.proposal.edit.end

    @property
    def prob(self) -> float:
        return (1 + math.tanh(self.logit / 2)) / 2

    @property
    def respells(self) -> bool:
        edit, _, result, *_ = self.proposal
        return is_respelling(
            result[: edit.start] + edit.original + result[edit.start + len(edit.replacement) :], result
        )

    def conflicts(self, other: "Suggestion") -> bool:
        """Edits that touch are most often two ways to mend one error, unless each only respells its own word."""
        a, b = self.proposal.minimal, other.proposal.minimal
        overlap = self.span[0] < other.span[1] and other.span[0] < self.span[1]
        touch = a.start <= b.end and b.start <= a.end
        if overlap or (a.start, a.end) == (b.start, b.end):
            return True
        return touch and self.proposal.case != other.proposal.case and not (self.respells and other.respells)


class Rewrite(NamedTuple):
    score: float  # The sum of its edits' log odds, each less that of the threshold.
    suggestions: tuple[Suggestion, ...]

    def of(self, text: str) -> str:
        """Apply the chosen suggestions to their sentence."""
        return splice(text, [chosen.proposal.edit for chosen in sorted(self.suggestions, key=lambda s: s.span)])


def distinct_suggestions(shortlist: Shortlist, logits: Sequence[float]) -> list[Suggestion]:
    """Pair a shortlist with its scores."""
    return distinct(map(Suggestion, shortlist.proposals, logits))


def distinct(suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    """The likeliest first, and one for each result."""
    ranked = sorted(suggestions, key=lambda suggestion: -suggestion.logit)
    by_result: dict[str, Suggestion] = {}
    for suggestion in ranked:
        by_result.setdefault(suggestion.proposal.result, suggestion)
    return list(by_result.values())[:_CONSIDERED]


def rewrites(text: str, suggestions: Sequence[Suggestion], threshold: float, count: int) -> list[Rewrite]:
    """The best `count` with different results. Leaving the sentence alone is among those that compete."""
    found = [Rewrite(0, ())]
    for suggestion in sorted(suggestions, key=lambda suggestion: -suggestion.logit)[:_CONSIDERED]:
        least = max(threshold, suggestion.threshold)
        bar = math.log(max(least, 1e-9) / max(1 - least, 1e-9))
        if count > 1 or suggestion.logit > bar:
            compatible = [r for r in found if not any(map(suggestion.conflicts, r.suggestions))]
            found += [Rewrite(score + suggestion.logit - bar, (*chosen, suggestion)) for score, chosen in compatible]
    by_result: dict[str, Rewrite] = {}
    for rewrite in sorted(found, key=lambda rewrite: -rewrite.score):
        by_result.setdefault(rewrite.of(text), rewrite)
        if len(by_result) == count:
            break
    return list(by_result.values())
