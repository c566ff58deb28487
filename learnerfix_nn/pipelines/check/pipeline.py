"""Spelling and then tense, as one list of edits."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.predictor import Loader, Predictor
from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.edits import Correction

Corrector = Callable[[list[str]], list[Correction]]


class Checker(Predictor[Correction]):
    """Corrects tense in the text as spelling left it."""

    def __init__(self, spell: Corrector, tense: Corrector) -> None:
        self._spell, self._tense = spell, tense

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        with shared_outputs():
            spelt = self._spell(list(texts))
            tensed = self._tense([result.corrected for result in spelt])
        return [
            Correction(first.text, compose(first.text, first.edits, second.edits))
            for first, second in zip(spelt, tensed, strict=True)
        ]


def build(
    load: Loader,
    spell: str | Path = "spell",
    tense: str | Path = "tense",
    threshold: float | None = None,
    variety: str | None = None,
    **options: Any,
) -> Checker:
    return Checker(load(spell, variety=variety, **options), load(tense, threshold=threshold, variety=variety))
