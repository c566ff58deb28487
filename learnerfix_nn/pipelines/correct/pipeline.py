"""Spelling, grammar and then tense, as one list of edits."""

from collections.abc import Mapping
from copy import copy
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.rules.mechanics import articles_by_sound, by_rule, spaces_after_marks
from learnerfix_nn.english.words.house_style import Dictionary
from learnerfix_nn.feedback.categories import CATEGORIES, Names, chosen_categories
from learnerfix_nn.pipelines.chain import CorrectorChain, Link
from learnerfix_nn.pipelines.correct.rescoring import rescored
from learnerfix_nn.predictor import Loader
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.predictor import GrammarCorrector

if TYPE_CHECKING:
    from learnerfix_nn.tasks.rerank.predictor import Reranker


def build(
    load: Loader,
    grammar: str | Path,
    spell: str | Path | None = None,
    tense: str | Path | None = None,
    rerank: str | Path | None = None,
    threshold: float | None = None,
    only: Names = (),
    ignore: Names = (),
    dictionary: Dictionary = (),
    variety: str | None = None,
) -> CorrectorChain:
    """Put `correct` together from the checkpoints and options that `load` was given.

    The reranker takes part only beside a tagger whose confidences were fitted with it.
    """
    categories = chosen_categories(only, ignore)
    dictionary = dictionary if isinstance(dictionary, str | Path) else list(dictionary)  # Two models read it.
    tagger = load(grammar, threshold=threshold, dictionary=dictionary, variety=variety)
    speller = load(spell, dictionary=dictionary, variety=variety) if spell else None
    tenses = load(tense, variety=variety) if tense else None
    fitted = tagger.in_correct or {}
    if rerank and tagger.in_best:
        tagger, fitted = with_reranker(tagger, load(rerank)), tagger.in_best
    calibrations = {kind: Calibration(**values) for kind, values in fitted.get("calibrations", {}).items()}
    least = fitted.get("threshold", tagger.threshold) if threshold is None else threshold
    return chained(speller, tagger, tenses, least, calibrations, categories)


def with_reranker(tagger: GrammarCorrector, reranker: "Reranker") -> GrammarCorrector:
    """Give a tagger whose every pass is put to the reranker's edit scorer."""
    tagger = copy(tagger)
    tagger.rescore = partial(rescored, reranker.edit_logits)
    return tagger


def chained(
    speller: EnglishCorrector | None,
    tagger: GrammarCorrector,
    tenses: EnglishCorrector | None,
    threshold: float,
    calibrations: Mapping[str, Calibration],
    categories: frozenset[str] = frozenset(CATEGORIES),
) -> CorrectorChain:
    """Put the models in a row. An edit needs a confidence of `threshold`, after the calibration of its kind."""
    of_grammar, tagger = calibrations.get("grammar"), copy(tagger)
    # The tagger applies its threshold itself, since each of its passes reads what the last one wrote.
    tagger.threshold = of_grammar.inverse()(threshold) if of_grammar else threshold
    links = [
        Link(partial(by_rule, spaces_after_marks), threshold),
        Link(speller.correct, threshold, calibrations.get("spell")) if speller else None,
        Link(tagger.correct, calibration=of_grammar),
        Link(tenses.correct, threshold, calibrations.get("tense")) if tenses else None,
        Link(partial(by_rule, articles_by_sound), threshold),  # Last, since the models may change the next word.
    ]
    return CorrectorChain([link for link in links if link], tagger.parser(), categories)
