"""From checked proposals to whole rewrites, best first."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from learnerfix_nn.tasks.proofread.proposals import Proposal, Proposed

_CONSIDERED = 10  # Distinct edits of a sentence.


class Option(NamedTuple):
    proposal: Proposal
    log_odds: float

    @property
    def chance(self) -> float:
        return (1 + math.tanh(self.log_odds / 2)) / 2

    def clashes(self, other: "Option") -> bool:
        """Edits that touch are most often two ways to mend one error."""
        own, theirs = self.proposal, other.proposal
        overlap = own.edit.start < theirs.edit.end and theirs.edit.start < own.edit.end
        touch = own.least.start <= theirs.least.end and theirs.least.start <= own.least.end
        return overlap or (touch and own.case != theirs.case) or own.least[:2] == theirs.least[:2]


class Rewrite(NamedTuple):
    merit: float  # The sum of its edits' log odds, each less that of the threshold.
    options: tuple[Option, ...]

    def of(self, text: str) -> str:
        for edit in sorted((option.proposal.edit for option in self.options), reverse=True):
            text = edit.into(text)
        return text


def distinct_options(proposed: Proposed, log_odds: Sequence[float]) -> list[Option]:
    """The likeliest first, and one for each result."""
    ranked = sorted(map(Option, proposed.proposals, log_odds), key=lambda option: -option.log_odds)
    by_result: dict[str, Option] = {}
    for option in ranked:
        by_result.setdefault(option.proposal.result, option)
    return list(by_result.values())[:_CONSIDERED]


def rewrites(text: str, options: Sequence[Option], threshold: float, count: int) -> list[Rewrite]:
    """The best `count` with different results. Leaving the sentence alone is among those that compete."""
    bar = math.log(max(threshold, 1e-9) / max(1 - threshold, 1e-9))
    found = [Rewrite(0, ())]
    for option in options:
        if count > 1 or option.log_odds > bar:
            found += [
                Rewrite(merit + option.log_odds - bar, (*chosen, option))
                for merit, chosen in found
                if not any(map(option.clashes, chosen))
            ]
    by_result: dict[str, Rewrite] = {}
    for rewrite in sorted(found, key=lambda rewrite: -rewrite.merit):
        by_result.setdefault(rewrite.of(text), rewrite)
        if len(by_result) == count:
            break
    return list(by_result.values())
