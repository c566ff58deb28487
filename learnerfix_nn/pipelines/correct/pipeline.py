"""Spelling, grammar and then tense, as one list of edits."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.english.house_style import Dictionary
from learnerfix_nn.english.selection import Names, chosen_categories
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.predictor import Loader, Predictor
from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.edits import Correction, Edit


class Stage(NamedTuple):
    correct: Callable[[list[str]], list[Correction]]
    least_confidence: float


class EssayCorrector(Predictor[Correction]):
    """Each stage reads the text as those before it left it."""

    def __init__(self, stages: Sequence[Stage], categories: frozenset[str]) -> None:
        self._stages, self._categories = stages, categories

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        results = [Correction(text, []) for text in texts]
        with shared_outputs():
            for stage in self._stages:
                found = stage.correct([result.corrected for result in results])
                results = [_revised(*pair, stage.least_confidence) for pair in zip(results, found, strict=True)]
        return [
            Correction(
                result.text, [_with_one_kind(edit) for edit in result.edits if edit.category in self._categories]
            )
            for result in results
        ]


def _revised(earlier: Correction, later: Correction, least_confidence: float) -> Correction:
    edits = [edit for edit in later.edits if edit.confidence >= least_confidence]
    return Correction(earlier.text, compose(earlier.text, earlier.edits, edits))


def _with_one_kind(edit: Edit) -> Edit:
    """So that the kinds are those of `check`, and `grammar`."""
    return replace(edit, kind="grammar") if "grammar" in edit.kind else edit


def build(
    load: Loader,
    spell: str | Path = "spell",
    grammar: str | Path = "grammar",
    tense: str | Path = "tense",
    threshold: float | None = None,
    only: Names = (),
    ignore: Names = (),
    dictionary: Dictionary = (),
    variety: str | None = None,
) -> EssayCorrector:
    categories = chosen_categories(only, ignore)
    dictionary = dictionary if isinstance(dictionary, str | Path) else list(dictionary)  # Two models read it.
    tagger = load(grammar, threshold=threshold, dictionary=dictionary, variety=variety)
    stages = [
        Stage(load(spell, dictionary=dictionary, variety=variety), tagger.threshold),
        Stage(tagger, 0),
        Stage(load(tense, variety=variety), tagger.threshold),
    ]
    return EssayCorrector(stages, categories)
