"""Slashing text with a trained model."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.building import optional_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor
from learnerfix_nn.tasks.slash.model import ModelSettings, SlashModel
from learnerfix_nn.tasks.slash.scores import (
    SentenceScores,
    breaks,
    breaks_of_length,
    document_boundaries,
    score_documents,
)
from learnerfix_nn.tasks.slash.slashing import Slashing
from learnerfix_nn.text.document import Analyzer


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> SlashModel:
    """Make the slash model that a checkpoint describes, with its weights still to load."""
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    return SlashModel(ModelSettings(**settings["model"]), len(settings["styles"]), encoder)


class Slasher(Predictor[Slashing]):
    """Marks sense groups in one of its checkpoint's styles."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        analyzer: Callable[[], Analyzer],
        style: str | None = None,
        group_length: float | None = None,
    ) -> None:
        self.styles: list[str] = checkpoint.settings["styles"]
        self._set_style(style, group_length)
        self.model, self._bias = checkpoint.model(build_model, runtime), checkpoint.settings["tuned"]["bias"]
        self._runtime, self._analyzer = runtime, analyzer()
        self.seen = frozenset(checkpoint.vocabulary["seen"])

    def restyled(self, style: str | None, group_length: float | None) -> "Slasher":
        """Give a slasher with other options, which shares this one's weights."""
        other = copy(self)
        other._set_style(style, group_length)
        return other

    def _set_style(self, style: str | None, group_length: float | None) -> None:
        if style is not None and style not in self.styles:
            raise unknown("style", style, self.styles)
        if group_length is not None and not (isinstance(group_length, int | float) and group_length >= 1):
            raise InputError(f"the group length must be a number of words, 1 or more, not {group_length}")
        self._style, self._length = self.styles.index(style) if style else 0, group_length

    def _left_alone(self, text: str) -> Slashing:
        return Slashing(text, [])

    def _predict(self, texts: Sequence[str]) -> list[Slashing]:
        return list(map(Slashing, texts, map(self._breaks, self.scores(texts))))

    def scores(self, texts: Sequence[str]) -> list[list[SentenceScores]]:
        """Score the boundaries of each sentence of each text."""
        documents = [document_boundaries(self.model, found, self._style) for found in self._analyzer.analyze(texts)]
        return score_documents(self.model, self._runtime, documents)

    def _breaks(self, scores: Sequence[SentenceScores]) -> list[int]:
        if self._length:
            return breaks_of_length(self.model, scores, self._length)
        return breaks(self.model, scores, self._bias)
