"""Spelling, grammar and then tense, as one list of edits."""

from functools import partial
from pathlib import Path

from learnerfix_nn.english.rules.mechanics import articles_by_sound, by_rule, spaces_after_marks
from learnerfix_nn.english.words.house_style import Dictionary
from learnerfix_nn.feedback.categories import Names, chosen_categories
from learnerfix_nn.pipelines.chain import CorrectorChain, Link
from learnerfix_nn.predictor import Loader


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
) -> CorrectorChain:
    """Put `correct` together from the checkpoints and options that `load` was given."""
    categories = chosen_categories(only, ignore)
    dictionary = dictionary if isinstance(dictionary, str | Path) else list(dictionary)  # Two models read it.
    tagger = load(grammar, threshold=threshold, dictionary=dictionary, variety=variety)
    speller, tenses = load(spell, dictionary=dictionary, variety=variety), load(tense, variety=variety)
    links = [
        Link(partial(by_rule, spaces_after_marks), tagger.threshold),
        Link(speller.correct, tagger.threshold),
        Link(tagger.correct),
        Link(tenses.correct, tagger.threshold),
        Link(partial(by_rule, articles_by_sound), tagger.threshold),  # Last, since the models may change the next word.
    ]
    return CorrectorChain(links, tagger.parser(), categories)
