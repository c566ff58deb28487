"""Spelling, grammar and then tense, as one list of edits."""

from pathlib import Path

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
    links = [
        Link(load(spell, dictionary=dictionary, variety=variety), tagger.threshold),
        Link(tagger),
        Link(load(tense, variety=variety), tagger.threshold),
    ]
    return CorrectorChain(links, categories)
