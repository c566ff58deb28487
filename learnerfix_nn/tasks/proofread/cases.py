"""A team's past corrections, and the suggestions that come of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from learnerfix_nn.feedback.catalogue import note, noted, translated
from learnerfix_nn.text.edits import AnyEdit, Correction, Edit

_PLACES_NAMED = 5


@dataclass(frozen=True)
class Case:
    before: str
    after: str
    source: str = ""  # Where it is kept, so that it can be found and disabled. For a slip, `slip:` and its kind.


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
        return explained(cls(start, start + len(original), original, replacement, "proofread", case=case), reason)


@dataclass(frozen=True)
class Proofreading(Correction):
    alternatives: list[str]  # Whole rewrites, best first.
    undecided: list[CaseEdit] = field(default_factory=list)  # Not made, but worth showing to a person.

    def worded_in(self, language: str) -> "Proofreading":
        """The same result, with all its notes in a language."""
        undecided = [_worded_in(language, edit) for edit in self.undecided]
        return replace(self, edits=[_worded_in(language, edit) for edit in self.edits], undecided=undecided)


def explained(edit: CaseEdit, reason: str = "", slip: str = "") -> CaseEdit:
    """Give an edit its note, in English: its case with any `reason` of a dictionary, or else its kind of slip."""
    name = f"slip_{slip}" if slip else "case_with_reason" if reason else "case"
    return noted(edit, note(name, old=edit.case.before, new=edit.case.after, source=edit.case.source, reason=reason))


def _worded_in(language: str, edit: AnyEdit) -> AnyEdit:
    if isinstance(edit, CaseEdit):
        edit = replace(edit, candidates=tuple(translated(other, language) for other in edit.candidates))
    return translated(edit, language)
