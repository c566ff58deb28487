"""What the models that correct English have in common: they work on a reading, so that a pipeline can share one."""

from abc import abstractmethod
from collections.abc import Sequence

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.predictor import Predictor
from learnerfix_nn.text.edits import Correction


class EnglishCorrector(Predictor[Correction]):
    @abstractmethod
    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        """Find the edits of texts that have been read already."""

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        return self.correct([Reading(text) for text in texts])

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])
