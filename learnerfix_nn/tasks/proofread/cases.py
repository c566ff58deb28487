"""A team's past corrections, and the suggestions that come of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from learnerfix_nn.text.edits import Correction, Edit

_PLACES_NAMED = 5


@dataclass(frozen=True)
class Case:
    before: str
    after: str
    source: str = ""  # Where it is kept, so that it can be found and disabled.


class PatternRule(NamedTuple):
    """A rule of a prh dictionary."""

    case: Case  # `/regular expression/flags`, and its replacement.
    empty_group: int  # A match counts only if this group is empty. 0 for none.
    note: str


class LeftOut(NamedTuple):
    where: str
    reason: str
    is_fault: bool  # It could not be read, so a correction may be lost.


@dataclass
class History:
    """All that a team gives us, and an account of reading it."""

    cases: list[Case] = field(default_factory=list)
    patterns: list[PatternRule] = field(default_factory=list)
    finished: list[str] = field(default_factory=list)  # Sentences that the editors left alone.
    rows: int = 0
    left_out: list[LeftOut] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.cases or self.patterns or self.finished)

    def leave_out(self, where: str, reason: str, is_fault: bool = False) -> None:
        self.left_out.append(LeftOut(where, reason, is_fault))

    def omissions(self) -> Iterator[str]:
        """A line for each fault, and one for each other reason."""
        yield from self.remarks
        places = defaultdict(list)
        for where, reason, is_fault in self.left_out:
            if is_fault:
                yield f"{where}: left out: {reason}"
            else:
                places[reason].append(where)
        for reason, found in places.items():
            more = f" and {len(found) - _PLACES_NAMED} more" if len(found) > _PLACES_NAMED else ""
            yield f"{', '.join(found[:_PLACES_NAMED])}{more}: left out: {reason}"

    def first_omission(self) -> str:
        """Name the first thing left out, for the one line that refuses a source with nothing in it."""
        return next((f" ({line})" for line in self.omissions()), "")


@dataclass(frozen=True)
class CaseEdit(Edit):
    case: Case = Case("", "")
    candidates: tuple["CaseEdit", ...] = ()  # Other edits of this place, likeliest first. Each has its own span.

    @classmethod
    def certain(cls, start: int, original: str, replacement: str, case: Case, reason: str = "") -> "CaseEdit":
        """Make an edit that a dictionary demands."""
        note = f"{as_in(case)} ({reason})" if reason else as_in(case)
        return cls(start, start + len(original), original, replacement, "proofread", note=note, case=case)


@dataclass(frozen=True)
class Proofreading(Correction):
    alternatives: list[str]  # Whole rewrites, best first.
    undecided: list[CaseEdit] = field(default_factory=list)  # Not made, but worth showing to a person.


def as_in(case: Case) -> str:
    """Cite a case as the reason for an edit."""
    return f"As in {case.source}: {case.before} → {case.after}"
