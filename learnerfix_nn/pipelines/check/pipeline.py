"""Spelling and then tense, as one list of edits."""

from pathlib import Path
from typing import Any

from learnerfix_nn.pipelines.chain import CorrectorChain, Link
from learnerfix_nn.predictor import Loader


def build(
    load: Loader,
    spell: str | Path,
    tense: str | Path,
    threshold: float | None = None,
    variety: str | None = None,
    **options: Any,
) -> CorrectorChain:
    """Put `check` together from the checkpoints and options that `load` was given."""
    speller, tenses = load(spell, variety=variety, **options), load(tense, threshold=threshold, variety=variety)
    return CorrectorChain([Link(speller.correct), Link(tenses.correct)], tenses.parser())
