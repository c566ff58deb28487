"""Histories tried on sentences that they do not hold: the examples of the scorer, and then of the check."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.style import is_change_of_politeness, is_respelling
from learnerfix_nn.tasks.proofread.analysed_cases import UNSEEN_FOLDS, AnalysedCase, EmbeddedCase

_SMALL_SIZES = (1, 1, 3, 10, 30, 100, 300)
_SMALL_SHARE = 0.25  # Of the cases of a fold, which are tried on a small history as well.
_SIZES_ON_FINISHED = (10, 30, 100, 300, 1000)
_FINISHED_AT_ONCE = 50  # Sentences for each small history.


class Trial(NamedTuple):
    history: Sequence[EmbeddedCase]
    parses: list[Parse]
    right: list[set[str]]  # For each sentence, what one right edit can make of it.
    is_foreign: bool = False  # The sentences are another team's.

    def judges(self, text: str, result: str) -> bool:
        """Whether the trial knows if an edit is right. Another team's text says nothing of this team's style."""
        return not self.is_foreign or not (is_respelling(text, result) or is_change_of_politeness(text, result))


def jackknifed(history: Sequence[EmbeddedCase], fold: int, most: int | None = None) -> Iterator[Trial]:
    """Try at `most` so many cases of a fold on the other folds, and some of them on a few cases alone."""
    tried = [analysed for analysed, _ in history if analysed.fold == fold][:most]
    rest = [embedded for embedded in history if embedded.analysed.fold != fold]
    yield _on_cases(rest, tried)
    # A new team has few cases, and tries them on text that they bear on.
    rng, showing = Random(fold), defaultdict(list)
    for embedded in rest:
        for rule in embedded.analysed.rules:
            showing[rule.site.pattern, rule.output].append(embedded)
    for analysed in tried if fold in UNSEEN_FOLDS else ():
        related = [showing[key] for rule in analysed.rules if (key := (rule.site.pattern, rule.output)) in showing]
        if related and rng.random() < _SMALL_SHARE:
            others = rng.sample(rest, min(len(rest), rng.choice(_SMALL_SIZES) - 1))
            yield _on_cases([rng.choice(rng.choice(related)), *others], [analysed])


def _on_cases(history: Sequence[EmbeddedCase], tried: Sequence[AnalysedCase]) -> Trial:
    """A corrected sentence is an example too: one in which every proposal is wrong."""
    corrected = list({analysed.after.text: analysed.after for analysed in tried}.values())
    right = [*(analysed.right_results() for analysed in tried), *(set() for _ in corrected)]
    return Trial(history, [*(analysed.before for analysed in tried), *corrected], right)


def on_finished(history: Sequence[EmbeddedCase], sentences: Sequence[str]) -> Iterator[Trial]:
    """Try a history on finished sentences: on half of them whole, and on the others in small samples."""
    parses, rng = [Parse(sentence) for sentence in sentences], Random(0)
    sizes = [size for size in _SIZES_ON_FINISHED if 3 * size <= len(history)]
    half = len(parses) // 2 if sizes else len(parses)
    yield Trial(history, parses[:half], [set()] * half, is_foreign=True)
    for start in range(half, len(parses), _FINISHED_AT_ONCE):
        some = parses[start : start + _FINISHED_AT_ONCE]
        yield Trial(rng.sample(history, rng.choice(sizes)), some, [set()] * len(some), is_foreign=True)
