"""Spelling and then tense, as one list of edits."""

from collections.abc import Callable
from typing import overload

from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.edits import Correction

Corrector = Callable[[list[str]], list[Correction]]


class Checker:
    """Call it on an essay for a `Correction`, or on a list of essays for a list of those."""

    def __init__(self, spell: Corrector, tense: Corrector) -> None:
        self._spell, self._tense = spell, tense

    @overload
    def __call__(self, texts: str) -> Correction: ...
    @overload
    def __call__(self, texts: list[str]) -> list[Correction]: ...
    def __call__(self, texts: str | list[str]) -> Correction | list[Correction]:
        if isinstance(texts, str):
            return self([texts])[0]
        spelt = self._spell(texts)
        tensed = self._tense([result.corrected for result in spelt])
        return [
            Correction(first.text, compose(first.text, first.edits, second.edits))
            for first, second in zip(spelt, tensed, strict=True)
        ]
