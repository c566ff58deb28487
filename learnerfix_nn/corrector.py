"""What the models that correct English have in common: they work on a reading, so that a pipeline can share one."""

from abc import abstractmethod
from collections.abc import Sequence
from copy import copy
from typing import Self

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.feedback.categories import CATEGORIES
from learnerfix_nn.feedback.choosing import Choice
from learnerfix_nn.feedback.explain import explained
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.predictor import Predictor, check_threshold
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction


class EnglishCorrector(Predictor[Correction]):
    categories = frozenset(CATEGORIES)  # Of the edits that it gives.
    _choice = Choice()
    _explains = True

    @abstractmethod
    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        """Find the edits of texts that have been read already. They are explained afterwards, once for a pipeline."""

    @abstractmethod
    def parser(self) -> Analyzer | None:
        """Give the analyzer by which edits are explained, or None if they come with their notes."""

    def choosing(self, min_confidence: float = 0.0, max_edits: int | None = None, notes: str = "en") -> Self:
        """Give the same corrector, showing only some of its edits, or with notes in another language."""
        check_threshold(min_confidence, "least confidence")
        chooser = copy(self)
        chooser._choice = Choice(min_confidence, max_edits, notes)
        return chooser

    def for_text_alone(self) -> Self:
        """Give the same corrector without the parsing behind its notes, unless that decides which edits are kept."""
        quick = copy(self)
        quick._explains = self.categories != frozenset(CATEGORIES) or self._choice != Choice()
        return quick

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        readings = [Reading(text) for text in texts]
        with shared_outputs():
            results = self.correct(readings)
            if not self._explains:
                return results
            if parser := self.parser():
                results = explained(readings, results, parser)
        wanted = ([edit for edit in result.edits if edit.category in self.categories] for result in results)
        return [result.with_edits(self._choice(edits)) for result, edits in zip(results, wanted, strict=True)]

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])
