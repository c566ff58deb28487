"""Which cases give way: an earlier one to a later one, and a history to those that were named before it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.japanese.words import FUNCTION_WORDS, MARKS, analyse
from learnerfix_nn.tasks.proofread.cases import Case, History
from learnerfix_nn.tasks.proofread.patterns import Patterns
from learnerfix_nn.tasks.proofread.rules import split_edits
from learnerfix_nn.tasks.proofread.terms import is_term
from learnerfix_nn.text.edits import Edit

Change = tuple[str, str]  # Words, and what they became.

# A notation that the history changes to and fro more often depends on its context, as 時 and とき do.
_MOST_TURNS = 2


def standing(cases: Sequence[Case], edits: Iterable[Sequence[Edit]] | None = None) -> list[Case]:
    """Keep the cases that no later one contradicts. Their `edits` spare the parsing, where they are known.

    A case is contradicted by another correction of its sentence, and by one that undoes it.
    """
    latest = {case.before: case.after for case in cases}
    return [case for case in not_undone(cases, edits) if latest[case.before] == case.after]


def not_undone(cases: Sequence[Case], edits: Iterable[Sequence[Edit]] | None = None) -> list[Case]:
    """Keep the cases that no later one reverses, or whose notation none changes back."""
    by_change = defaultdict(list)
    for number, (case, own) in enumerate(zip(cases, edits or map(_edits, cases), strict=True)):
        for change in _changes(case, own):
            by_change[change].append(number)
    reversed_later: set[int] = set()
    for (old, new), numbers in by_change.items():
        if (opposite := by_change.get((new, old))) and opposite[-1] > numbers[-1]:
            turns = len(list(groupby(sorted(numbers + opposite), set(numbers).__contains__))) - 1
            if is_term(cases[opposite[-1]]) or (turns <= _MOST_TURNS and is_respelling(old, new)):
                reversed_later.update(numbers)
    last = {(case.before, case.after): number for number, case in enumerate(cases)}
    return [
        case
        for number, case in enumerate(cases)
        if number not in reversed_later and last.get((case.after, case.before), -1) <= last[case.before, case.after]
    ]


def combined(histories: Sequence[History]) -> History:
    """Make one history of several, less whatever would undo or redo the corrections of one that comes before it."""
    whole, *others = histories or [History()]
    for other in others:
        made = {change for case in whole.cases for change in _changes(case, _edits(case)) if _has_content(change)}
        decided = {old for old, _ in made}
        approved = {new for _, new in made} | {rule.case.after for rule in whole.patterns if "$" not in rule.case.after}
        earlier = Patterns(whole.patterns)
        cases = [
            case
            for case in other.cases
            if not any(
                (new, old) in made or (old in decided and (old, new) not in made) or _rewrites(earlier, new)
                for old, new in _changes(case, _edits(case))
            )
        ]
        patterns = [rule for rule in other.patterns if not _rewrites(Patterns([rule]), *approved)]
        whole = History([*cases, *whole.cases], [*whole.patterns, *patterns], [*whole.finished, *other.finished])
    return whole


def _edits(case: Case) -> list[Edit]:
    return split_edits(Parse(kana.standard(case.before)), Parse(kana.standard(case.after)))


def _changes(case: Case, edits: Sequence[Edit]) -> set[Change]:
    whole = {(case.before, case.after)} if is_term(case) else set()
    return whole or {(edit.original, edit.replacement) for edit in edits if edit.original and edit.replacement}


def _has_content(change: Change) -> bool:
    """A change of particles or endings holds in its own context only, so two of those do not conflict."""
    return is_respelling(*change) or any(word.pos not in (*FUNCTION_WORDS, *MARKS) for word in analyse(change[0]).words)


def _rewrites(patterns: Patterns, *words: str) -> bool:
    """Whether patterns would change any of some words as a whole."""
    edits = patterns.edits("\n".join(words))
    return any(edit.original in words and edit.original != edit.replacement for edit in edits)
