"""Misspellings put into corrected essays, of the kinds that real essays have too few of to learn from."""

import random
import re
import string
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache

import lemminflect

from learnerfix_nn.corpora.schema import Record, with_errors
from learnerfix_nn.english.rules.apostrophes import CONTRACTION_BY_LETTERS, with_apostrophe
from learnerfix_nn.english.words.capitals import in_case_of
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import irregular_form
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.data.supervision import is_another_word
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.edits import Edit

_WORD = re.compile(r"(?<![\w'’-])[A-Za-z][a-z]*(?:'[a-z]+)?(?![\w'’-])")
_DOUBLES_ITS_END = re.compile(r"[^aeiou]+[aeiou][gmnpt]")
_VOWELS = "aeiou"
_SHORTEST_PART, _PART_ZIPF = 3, 4.3  # Of a compound.
_SEEN_ZIPF = 1.5  # People do write it.
_NEXT_WORD = re.compile(r" ([a-z]+)(?![\w'’-])")

# How often a word gets each kind of error, if it can have it.
_POSSESSIVE_PROB = 0.9
_APOSTROPHE_PROB = 0.25
_REGULARISED_TIMES, _MAX_REGULARISED_PROB, _MIN_REGULARISED_PROB = 80, 0.5, 0.1  # Rarer verbs get it more often.
_USER_WORD_TYPO_PROB = 0.7
_LIKE_REGULARISED_PROB = 0.5
_LIKE_CONTRACTION_PROB = 0.025
_REAL_WORD_PROB = 0.004
_PARTED_PROB = 0.02
_RUN_TOGETHER_TIMES, _MAX_RUN_TOGETHER_PROB = 25, 0.2  # For each pair, however common it is.
_CONFUSION_BOOST, _MAX_CONFUSION_PROB = 5, 0.15  # Times the learners' own rate.


class ErrorGenerator:
    def __init__(self, stats: CorpusStats) -> None:
        self._stats = stats
        self._written_for: dict[str, Counter[str]] = defaultdict(Counter)
        for written, words in stats.confusions.items():
            for word, count in words.items():
                if is_another_word(written, word) or (written.replace(" ", "") == word and not stats.count(written)):
                    self._written_for[word][written] = count

    def corrupt(
        self, name: str, text: str, tagged: Sequence[Sentence], typo_prob: float = 0.0, user_words: Collection[str] = ()
    ) -> Record:
        """Make a document whose edits lead back to a correct text. `tagged` are that text's sentences.

        Essays have typos of their own. Other text needs some, or the model would trust whatever reads like it.
        Most of the `user_words` get one.
        """
        rng = random.Random(text)
        tags = {token.start: token.xpos for sentence in tagged for token in sentence}
        errors: list[Edit] = []
        for word in _WORD.finditer(text):
            if errors and word.start() < errors[-1].end:
                continue
            if (joined := _run_together(word)) and rng.random() < self._run_together_prob(joined.original):
                errors.append(joined)
                continue
            is_mistyped = rng.random() < (_USER_WORD_TYPO_PROB if word[0] in user_words else typo_prob)
            if word[0].islower() and is_mistyped and (typos := _typos(word[0], rng)):
                errors.append(Edit(*word.span(), word[0], rng.choice(typos), "S"))
                continue
            for prob, forms in self._errors(word[0].lower(), tags.get(word.start(), "")):
                if forms and rng.random() < prob:
                    errors.append(Edit(*word.span(), word[0], in_case_of(word[0], rng.choice(forms)), "S"))
                    break
        return with_errors(name, text, errors, "S")

    def _run_together_prob(self, pair: str) -> float:
        return min(_MAX_RUN_TOGETHER_PROB, _RUN_TOGETHER_TIMES / (1 + self._stats.count(pair.lower())))

    def _regularised_prob(self, word: str) -> float:
        prob = _REGULARISED_TIMES / (1 + self._stats.count(word))
        return min(_MAX_REGULARISED_PROB, max(_MIN_REGULARISED_PROB, prob))

    def _errors(self, word: str, tag: str) -> Iterator[tuple[float, Sequence[str]]]:
        """Each kind's probability, and what it may write for the word."""
        if tag.startswith("NNP"):
            return
        if "'" in word:
            yield _POSSESSIVE_PROB, _misformed_possessives(word)
            yield _APOSTROPHE_PROB, _misplaced_apostrophes(word)
            return
        confused = self._written_for.get(word, Counter())
        rate = confused.total() / (confused.total() + self._stats.count(word) + 1)
        yield min(_MAX_CONFUSION_PROB, _CONFUSION_BOOST * rate), list(confused.elements())
        yield self._regularised_prob(word), _regularised(word, tag)
        # Slips that only look like those two kinds, so that the model learns to doubt them: "shuted", "wont".
        yield _LIKE_REGULARISED_PROB, _like_regularised(word)
        yield _LIKE_CONTRACTION_PROB, [slip for slip in _slips(word) if slip in CONTRACTION_BY_LETTERS]
        yield _REAL_WORD_PROB, _real_word_slips(word)
        yield _PARTED_PROB, [pair for pair in _parted(word) if not self._stats.count(pair)]  # "per cent" is right too.


def _run_together(word: re.Match[str]) -> Edit | None:
    """The word and the next as one, if people write them so: "infact", "aswell"."""
    if not (following := _NEXT_WORD.match(word.string, word.end())):
        return None
    joined = word[0] + following[1]
    if english().knows(joined.lower()) or english().zipf(joined.lower()) < _SEEN_ZIPF:
        return None
    return Edit(word.start(), following.end(), word[0] + following[0], joined, "S")


def _typos(word: str, rng: random.Random) -> list[str]:
    """Non-words that are one keystroke away."""
    if len(word) < 3 or not word.isalpha():
        return []
    place, letter = rng.randrange(1, len(word)), rng.choice(string.ascii_lowercase)
    before, hit, after = word[:place], word[place], word[place + 1 :]
    doubled, mistyped, added = before + hit + hit + after, before + letter + after, before + hit + letter + after
    typos = *rng.choices(_slips(word), k=3), doubled, mistyped, added
    return [typo for typo in typos if typo != word and not english().knows(typo)]


@cache
def _parted(word: str) -> list[str]:
    """A compound as two words: "week end"."""
    cuts = [(word[:place], word[place:]) for place in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)]
    return [" ".join(parts) for parts in cuts if all(english().zipf(part) >= _PART_ZIPF for part in parts)]


@cache
def _misformed_possessives(word: str) -> list[str]:
    """Those that could not be plurals: "wifes", "childrens'"."""
    letters = word.replace("'", "")
    slips = [] if letters in CONTRACTION_BY_LETTERS else [letters, f"{letters}'"]
    return [slip for slip in slips if with_apostrophe(slip, "", "house") == word]


@cache
def _misplaced_apostrophes(word: str) -> list[str]:
    """The apostrophe is left out as often as all else goes wrong."""
    letters, place = word.replace("'", ""), word.index("'")
    early = f"{letters[: place - 1]}'{letters[place - 1 :]}"
    slips = [early, *(slip for slip in _slips(word) if len(slip) < len(word))]
    others = [slip for slip in slips if with_apostrophe(slip, "", "") == word]
    return [letters] * max(1, len(others)) + others


@cache
def _regularised(word: str, tag: str) -> list[str]:
    """An irregular form with the regular ending: "teached", "swimmed", "broked", "childrens"."""
    if tag not in ("VBD", "VBN", "NNS"):
        return []
    stems = {word, *lemminflect.getLemma(word, upos="NOUN" if tag == "NNS" else "VERB")}
    forms = {form for stem in stems for form in ([f"{stem}s"] if tag == "NNS" else _regular_pasts(stem))}
    return sorted(form for form in forms if irregular_form(form, ()))


def _regular_pasts(stem: str) -> list[str]:
    """A learner may or may not double the last letter."""
    doubled = [f"{stem}{stem[-1]}ed"] if _DOUBLES_ITS_END.fullmatch(stem) else []
    return [f"{stem.removesuffix('e')}ed", *doubled]


@cache
def _like_regularised(word: str) -> list[str]:
    return [slip for slip in _slips(word) if slip.endswith("ed") and irregular_form(slip, ())]


@cache
def _real_word_slips(word: str) -> list[str]:
    return [slip for slip in _slips(word) if is_another_word(slip, word)]


@cache
def _slips(word: str) -> list[str]:
    """One letter dropped, two swapped, or one vowel for another. The first letter is seldom wrong."""
    slips = set()
    for place in range(1, len(word)):
        before, letter, after = word[:place], word[place], word[place + 1 :]
        slips |= {before + after, before + after[:1] + letter + after[1:]}
        if letter in _VOWELS:
            slips |= {before + vowel + after for vowel in _VOWELS}
    return sorted(slip for slip in slips if slip != word and len(slip) > 1)
