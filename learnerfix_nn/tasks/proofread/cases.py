"""A team's past corrections, and the suggestions that come of them."""

from dataclasses import dataclass

from learnerfix_nn.text.edits import Correction, Edit


@dataclass(frozen=True)
class Case:
    before: str
    after: str
    source: str = ""  # Where it is kept, so that it can be found and disabled.


@dataclass(frozen=True)
class CaseEdit(Edit):
    case: Case = Case("", "")


@dataclass(frozen=True)
class Proofreading(Correction):
    alternatives: list[str]  # Whole rewrites, best first.
