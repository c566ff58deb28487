"""A team's past corrections, and the suggestions that come of them."""

from dataclasses import dataclass, field

from learnerfix_nn.text.edits import Correction, Edit


@dataclass(frozen=True)
class Case:
    before: str
    after: str
    source: str = ""  # Where it is kept, so that it can be found and disabled.


@dataclass(frozen=True)
class CaseEdit(Edit):
    case: Case = Case("", "")
    candidates: tuple["CaseEdit", ...] = ()  # Other edits of this place, likeliest first. Each has its own span.


@dataclass(frozen=True)
class Proofreading(Correction):
    alternatives: list[str]  # Whole rewrites, best first.
    undecided: list[CaseEdit] = field(default_factory=list)  # Not made, but worth showing to a person.
