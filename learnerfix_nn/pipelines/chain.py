"""Correctors in a row, whose edits come out as one list."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.feedback.categories import CATEGORIES
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.edits import Correction, Edit


class Link(NamedTuple):
    corrector: EnglishCorrector
    least_confidence: float = 0.0


class CorrectorChain(EnglishCorrector):
    """Each corrector reads the text as those before it left it."""

    def __init__(self, links: Sequence[Link], categories: frozenset[str] = frozenset(CATEGORIES)) -> None:
        self._links, self._categories = links, categories

    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        results = [Correction(reading.source, []) for reading in readings]
        latest: list[Correction] = []
        with shared_outputs():
            for corrector, least_confidence in self._links:
                readings = list(map(Reading.after, readings, latest)) or readings
                latest = [_confident(found, least_confidence) for found in corrector.correct(readings)]
                results = list(map(_composed, results, latest))
        return [Correction(result.text, self._chosen(result.edits)) for result in results]

    def _chosen(self, edits: Sequence[Edit]) -> list[Edit]:
        """An edit that the tagger had a part in has the one kind `grammar`, so that the others are those of `check`."""
        chosen = (edit for edit in edits if edit.category in self._categories)
        return [replace(edit, kind="grammar") if "grammar" in edit.kind else edit for edit in chosen]


def _confident(found: Correction, least_confidence: float) -> Correction:
    return Correction(found.text, [edit for edit in found.edits if edit.confidence >= least_confidence])


def _composed(earlier: Correction, later: Correction) -> Correction:
    return Correction(earlier.text, compose(earlier.text, earlier.edits, later.edits))
