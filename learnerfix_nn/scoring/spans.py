"""Scoring one kind of edit against a corpus's own, with no parser in between.

A prediction detects a gold edit by touching it, and corrects it by giving the same words, wherever it draws its span.
One that lies in text which the annotators changed for another reason is not judged, but a strict score counts
it as wrong.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from learnerfix_nn.text.edits import Edit

_WORD = re.compile(r"\w+(?:['’]\w+)*|\S")
_CONTEXT = 30


class Verdict(Enum):
    CORRECTED = auto()
    DETECTED = auto()
    WRONG = auto()
    NOT_JUDGED = auto()


@dataclass(frozen=True)
class Gold:
    text: str
    edits: Sequence[Edit]  # Of the kind that is scored.
    other_spans: Sequence[tuple[int, int]]

    def judge(self, predictions: Iterable[Edit]) -> list[Verdict]:
        """Judge each prediction. A gold edit answers for one of them at most."""
        return [verdict for verdict, _ in self._judged(predictions)]

    def unmatched(self, predictions: Sequence[Edit]) -> tuple[list[Edit], list[Edit]]:
        """Give the gold edits that were not made, and the predictions that were judged and are not right."""
        judged = list(zip(predictions, self._judged(predictions), strict=True))
        made = [gold for _, (verdict, gold) in judged if verdict == Verdict.CORRECTED]
        wrong = [edit for edit, (verdict, _) in judged if verdict in (Verdict.DETECTED, Verdict.WRONG)]
        return [gold for gold in self.edits if gold not in made], wrong

    def _judged(self, predictions: Iterable[Edit]) -> Iterator[tuple[Verdict, Edit | None]]:
        remaining = list(self.edits)
        for edit in predictions:
            span = edit.start, edit.end
            same = [gold for gold in remaining if self._same_words(edit, _spaced(gold))]
            if near := same or [gold for gold in remaining if touch(span, (gold.start, gold.end))]:
                remaining.remove(near[0])
                yield Verdict.CORRECTED if same else Verdict.DETECTED, near[0]
            else:
                excused = any(start < end and touch(span, (start, end)) for start, end in self.other_spans)
                yield Verdict.NOT_JUDGED if excused else Verdict.WRONG, None

    def _same_words(self, one: Edit, other: Edit) -> bool:
        left, right = max(0, min(one.start, other.start) - _CONTEXT), max(one.end, other.end) + _CONTEXT

        def words(edit: Edit) -> list[str]:
            edited = self.text[left : edit.start] + edit.replacement + self.text[edit.end : right]
            return _WORD.findall(edited.lower().replace("’", "'"))

        return words(one) == words(other)


def score_spans(golds: Sequence[Gold], predictions: Iterable[Iterable[Edit]]) -> dict[str, float]:
    """Counts, and percentages."""
    verdicts = [verdict for gold, edits in zip(golds, predictions, strict=True) for verdict in gold.judge(edits)]
    wanted = sum(len(gold.edits) for gold in golds)
    proposed = len(verdicts) - verdicts.count(Verdict.NOT_JUDGED)
    corrected = verdicts.count(Verdict.CORRECTED)
    return {
        "gold": wanted,
        "proposed": proposed,
        "precision": percent(corrected, proposed),
        "recall": percent(corrected, wanted),
        "f0.5": f_score(corrected, proposed, wanted, 0.5),
        "f1": f_score(corrected, proposed, wanted),
        "detection_f1": f_score(corrected + verdicts.count(Verdict.DETECTED), proposed, wanted),
        "not_judged": len(verdicts) - proposed,
        "strict_precision": percent(corrected, len(verdicts)),
        "strict_f0.5": f_score(corrected, len(verdicts), wanted, 0.5),
        "strict_f1": f_score(corrected, len(verdicts), wanted),
    }


def percent(part: float, whole: float) -> float:
    """Give a share in percent, to one decimal. A share of nothing is 0."""
    return round(100 * part / whole, 1) if whole else 0.0


def f_score(hits: int, proposed: int, wanted: int, beta: float = 1.0) -> float:
    """Give the F-score of some counts, in percent."""
    return percent((1 + beta**2) * hits, beta**2 * wanted + proposed)


def _spaced(edit: Edit) -> Edit:
    """Corpora write an inserted word without its spaces."""
    if edit.start < edit.end or edit.replacement.startswith(("'", "’")):
        return edit
    return Edit(edit.start, edit.end, "", f" {edit.replacement} ")


def touch(one: tuple[int, int], other: tuple[int, int]) -> bool:
    """Whether two edits' spans are of the same place."""
    reach = 2 if one[0] == one[1] or other[0] == other[1] else 0  # An insertion may sit a space away.
    return one[0] < other[1] + reach and other[0] < one[1] + reach
