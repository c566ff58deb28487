"""Generated errors, which follow the patterns of the real ones."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from random import Random

from learnerfix_nn.english.words.capitals import capitalised, cased_like
from learnerfix_nn.english.words.inflections import FORMS, inflect
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.tasks.grammar.tags import Pair, caseless_edits, lowered
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits

_LONGEST_PATTERN = 2
_FEWEST_SIGHTINGS = 3
_FLATTENING = 0.7  # Below 1, rare patterns such as then/than get more than their share.
_SMOOTHING = 20
_HIGHEST_PROB = 0.4
# A word seen fewer times than this has shown few of its errors, so it gets a wrong ending at the usual rate.
_RARE_WORD = 150
_INFLECTION_WEIGHT = 0.015


class PatternGenerator:
    """For each right word or pair of words, it knows what learners write in its place, and how often."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self._occurrences = Counter(phrase for pair in pairs for phrase in _phrases(lowered(pair.target)))
        sightings: defaultdict[tuple[Words, Words], float] = defaultdict(float)
        for pair in pairs:
            for right, wrong, share in _patterns(pair):
                sightings[right, wrong] += share
        self._mistakes: dict[Words, dict[Words, float]] = {}
        expected = 0.0
        for (right, wrong), count in sightings.items():
            if count >= _FEWEST_SIGHTINGS and all(english().knows(word) or not word.isalpha() for word in wrong):
                weight = count**_FLATTENING / (self._occurrences[right] + _SMOOTHING)
                self._mistakes.setdefault(right, {})[wrong] = weight
                expected += weight * self._occurrences[right]
        words = sum(len(pair.target) for pair in pairs)
        self._weight_per_word = max(expected / max(words, 1), _INFLECTION_WEIGHT)

    def corrupt(self, pair: Pair, rate: float, rng: Random) -> Pair:
        """The pair with about `rate` more errors a word, none of them next to another."""
        source = lowered(pair.source)
        taken = {index for start, end, _ in caseless_edits(pair) for index in range(start - 1, end + 1)}
        errors = []
        for start in range(len(source)):
            for end in range(start + 1, min(start + _LONGEST_PATTERN, len(source)) + 1):
                if (
                    taken.isdisjoint(range(start, end))
                    and (wrong := self._draw(source[start:end], rate, rng)) is not None
                ):
                    errors.append(TokenEdit(start, end, _cased(pair.source[start:end], wrong, start == 0)))
                    taken.update(range(start, end + 1))
        corrupted = apply_edits(pair.source, errors)
        if not corrupted:
            return pair
        if pair.source[0][0].isupper():
            corrupted = (capitalised(corrupted[0]), *corrupted[1:])
        return Pair(corrupted, pair.target)

    def _draw(self, right: Words, rate: float, rng: Random) -> Words | None:
        scale = rate / self._weight_per_word
        mistakes = self._mistakes.get(right)
        if mistakes and rng.random() < min(_HIGHEST_PROB, scale * sum(mistakes.values())):
            return rng.choices(list(mistakes), list(mistakes.values()))[0]
        if len(right) == 1 and self._occurrences[right] < _RARE_WORD and rng.random() < scale * _INFLECTION_WEIGHT:
            forms = [inflect(right[0], form) for form in FORMS]
            if others := [form for form in forms if form and form != right[0] and english().lists(form)]:
                return (rng.choice(others),)
        return None


def _phrases(words: Words) -> Iterator[Words]:
    for length in range(1, _LONGEST_PATTERN + 1):
        for start in range(len(words) - length + 1):
            yield words[start : start + length]


def _patterns(pair: Pair) -> Iterator[tuple[Words, Words, float]]:
    """Right words, wrong words, and the share of one sighting. A needless word is put down to each neighbour."""
    source = lowered(pair.source)
    for start, end, right in caseless_edits(pair):
        wrong = source[start:end]
        if max(len(right), len(wrong)) > _LONGEST_PATTERN:
            continue
        if right:
            yield right, wrong, 1
            continue
        if before := source[max(start - 1, 0) : start]:
            yield before, before + wrong, 0.5
        if after := source[end : end + 1]:
            yield after, wrong + after, 0.5


def _cased(right: Words, wrong: Words, opens_sentence: bool) -> Words:
    """The wrong words, with the capitals of those that they share with the right ones."""
    as_written = {word.lower(): word for word in right if not opens_sentence}
    return tuple(as_written.get(word) or cased_like("", (word,))[0] for word in wrong)
