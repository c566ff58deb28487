"""Correctors in a row, whose edits come out as one list."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.feedback.categories import CATEGORIES
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction


class Link(NamedTuple):
    correct: Callable[[Sequence[Reading]], list[Correction]]
    least_confidence: float = 0.0
    calibration: Calibration | None = None  # From the corrector's own confidences to those that it has in the chain.


class CorrectorChain(EnglishCorrector):
    """Each corrector reads the text as those before it left it."""

    def __init__(
        self, links: Sequence[Link], parser: Analyzer, categories: frozenset[str] = frozenset(CATEGORIES)
    ) -> None:
        self._links, self._parser, self.categories = links, parser, categories

    def parser(self) -> Analyzer:
        return self._parser

    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        results = [Correction(reading.source, []) for reading in readings]
        for link in self._links:
            latest = [_confident(found, link) for found in link.correct(readings)]
            readings, results = list(map(Reading.after, readings, latest)), list(map(_composed, results, latest))
        return results


def _confident(found: Correction, link: Link) -> Correction:
    edits = found.edits
    if calibration := link.calibration:
        edits = [replace(edit, confidence=round(calibration(edit.confidence), 3)) for edit in edits]
    return Correction(found.text, [edit for edit in edits if edit.confidence >= link.least_confidence])


def _composed(earlier: Correction, later: Correction) -> Correction:
    """An edit that the tagger had a part in has the one kind `grammar`, so that the others are those of `check`."""
    edits = compose(earlier.text, earlier.edits, later.edits)
    return Correction(earlier.text, [replace(e, kind="grammar") if "grammar" in e.kind else e for e in edits])
