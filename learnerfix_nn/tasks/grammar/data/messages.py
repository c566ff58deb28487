"""Sentences as people type them in messages. Exam essays hold few such errors, so they are generated."""

from collections.abc import Sequence
from random import Random

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.token_edits import Words

_STOPS = (".", "?", "!")
# How many writers have each habit, and how steadily they keep to it.
_NO_CAPITALS, _NO_APOSTROPHES, _NO_COMMAS, _NO_STOPS = 0.75, 0.5, 0.5, 0.6
_STEADINESS = 0.85


def as_message(sentences: Sequence[Pair], rng: Random) -> Pair:
    """The sentences run together, short of capitals and punctuation."""
    no_capitals, no_apostrophes, no_commas, no_stops = (
        rng.random() < share for share in (_NO_CAPITALS, _NO_APOSTROPHES, _NO_COMMAS, _NO_STOPS)
    )

    def slips(habit: bool) -> bool:
        return habit and rng.random() < _STEADINESS

    typed: list[str] = []
    for number, sentence in enumerate(sentences, 1):
        for index, word in enumerate(sentence.source):
            is_stop = index == len(sentence.source) - 1 and word in _STOPS
            runs_on = number < len(sentences)  # With its stop, the next sentence would be read apart.
            if (is_stop and (runs_on or slips(no_stops))) or (word == "," and slips(no_commas)):
                continue
            if slips(no_capitals) or (index == 0 and number > 1 and word != "I"):
                word = word.lower()
            if typed and _is_clitic(word) and slips(no_apostrophes):
                typed[-1:] = _without_apostrophe(typed[-1], word)
            else:
                typed.append(word)
    target = tuple(word for sentence in sentences for word in sentence.target)
    return Pair(tuple(typed) or target, target)


def _is_clitic(word: str) -> bool:
    return word.lower() in ("n't", "'s", "'m", "'re", "'ve", "'ll", "'d")


def _without_apostrophe(host: str, clitic: str) -> Words:
    """As the tokeniser will cut it: "dont" is two words to it, and "im" is one."""
    return tuple(token.text for token in tokenise(host + clitic.replace("'", "")))
