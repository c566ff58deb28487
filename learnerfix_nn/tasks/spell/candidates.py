"""What a written word might have been meant as."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from jellyfish import metaphone
from rapidfuzz.distance import OSA

from learnerfix_nn.english.rules.affixes import keeps_meaning
from learnerfix_nn.english.rules.not_words import is_romaji
from learnerfix_nn.english.rules.slips import is_misspelt_name, is_plausible_slip
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import inflections
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats

_MAX_FOR_NON_WORD = 10
_MAX_FOR_REAL_WORD = 3
_USUAL_CONFUSION = 6
_USER_WORD_ZIPF = 4.0
_DERIVATIONS = ("d", "ed", "ly")
_BEFORE_CLITIC = re.compile(r" (?='|n't)")


class Candidate(NamedTuple):
    """The tokens `first:stop`, read as `words`. Both strings are in lower case."""

    first: int
    stop: int
    written: str
    words: str

    @property
    def changed(self) -> bool:
        return self.words != self.written

    @property
    def text(self) -> str:
        """The words as they are typed: "don't" for the tokens "do n't"."""
        return _BEFORE_CLITIC.sub("", self.words)


class CandidateGenerator:
    """Works in lower case. A candidate with a space in it splits the word.

    With `every_slip`, as in training, an unknown word is offered even the implausible words that resemble it.
    """

    def __init__(self, stats: CorpusStats, user_words: Collection[str] = (), every_slip: bool = False) -> None:
        self.stats, self.lexicon, self.user_words = stats, english(), user_words
        self._every_slip = every_slip

    def zipf(self, words: str) -> float:
        """How common the rarest of the words is."""
        return min(_USER_WORD_ZIPF if word in self.user_words else self.lexicon.zipf(word) for word in words.split())

    def lists(self, words: str) -> bool:
        """Whether all the words are in the word list or the user's dictionary."""
        return all(word in self.user_words or self.lexicon.lists(word) for word in words.split())

    def for_word(self, written: str, left: str, right: str, is_name: bool) -> list[str]:
        """Offer what a word between two others may have been meant as."""
        confused = self.stats.corrections(written)
        if self.lexicon.knows(written):
            options = [] if is_name else self._for_real_word(written, left, right)
        else:
            options = self._for_non_word(written, left, right)
            if is_name or is_romaji(written):
                options = [
                    word for word in options if word in confused or self._is_misspelt_name(written, word, is_name)
                ]
        return [word for word in options if word != VARIANTS.get(written) and keeps_meaning(written, word)]

    def for_words(self, written: str) -> list[str]:
        """Offer one word for neighbours that may be one: "news paper"."""
        joined = written.replace(" ", "")
        options = dict.fromkeys(self.stats.corrections(written))
        # Three words make one so rarely that a near miss is worth offering too: "now a day".
        for word in (joined, joined + "s") if written.count(" ") > 1 else (joined,):
            if self.lists(word) and self.zipf(word) >= 3:
                options[word] = None
        return [words for words in options if keeps_meaning(written, words)]

    def _for_non_word(self, written: str, left: str, right: str) -> list[str]:
        confused, sound, regular = self.stats.corrections(written), metaphone(written), inflections(written)
        listed = [word for word in self.user_words if OSA.distance(written, word, score_cutoff=2) <= 2]
        slips = self.lexicon.resembling(written)
        if not self._every_slip:
            slips = [word for word in slips if is_plausible_slip(written, word)]
        unseen = self.lexicon.zipf(written) < 1
        splits = [pair for pair in self._splits(written) if unseen or self._bigram_score(*pair.split())]
        options = {*slips, *confused, *regular, *splits, *listed}

        def prior(word: str) -> tuple[float, str]:
            likeness = -2.2 * OSA.distance(written, word) + (metaphone(word) == sound) + (word[0] == written[0])
            learned = 10 * (word in confused) + 4 * (word in regular) + bool(self.stats.count(word))
            unattested_split = " " in word and not self._bigram_score(*word.split()[:2])
            frequency = 0.5 * (self.zipf(word) + self._context_score(word, left, right))
            return likeness + learned + frequency - 3 * unattested_split, word

        return sorted(options, key=prior, reverse=True)[:_MAX_FOR_NON_WORD]

    def _for_real_word(self, written: str, left: str, right: str) -> list[str]:
        """Nearly every word resembles another, so one is offered only if it suits its neighbours better."""
        confused, written_score = self.stats.corrections(written), self._context_score(written, left, right)
        gains = {}
        attested = self.stats.count(f"{left} {written}") and self.stats.count(f"{written} {right}")
        for word in confused if attested else {*_confusables(written), *confused}:
            # A confusion that is usual, outright or for a rare word, is offered almost anywhere.
            confusion_rate = confused.get(word, 0) / (1 + self.stats.count(written))
            usual = confusion_rate > 0.01 or confused.get(word, 0) >= _USUAL_CONFUSION
            bonus = 10 if usual else 2 if confusion_rate else -1.5
            gain = self._context_score(word, left, right) - written_score + bonus
            if gain > 0:
                gains[word] = gain, word
        return sorted(gains, key=gains.__getitem__, reverse=True)[:_MAX_FOR_REAL_WORD]

    def _splits(self, written: str) -> Iterator[str]:
        for cut in range(1, len(written)):
            doubled = cut > 1 and written[cut - 1] == written[cut]  # "donnot"
            for end in {cut, cut - doubled}:
                parts = written[:end], written[cut:]
                if all(self.lists(part) and self.zipf(part) >= (3 if len(part) > 3 else 5.3) for part in parts):
                    yield " ".join(parts)

    def _is_misspelt_name(self, written: str, word: str, is_name: bool) -> bool:
        return OSA.distance(written, word) == 1 if word in self.user_words else is_misspelt_name(written, word, is_name)

    def _context_score(self, words: str, left: str, right: str) -> float:
        return self._bigram_score(left, words.partition(" ")[0]) + self._bigram_score(words.rpartition(" ")[2], right)

    def _bigram_score(self, first: str, second: str) -> float:
        return self.lexicon.pair_strength(first, second) / 2 + (2 if self.stats.count(f"{first} {second}") else 0)


@lru_cache(maxsize=1 << 16)
def _confusables(written: str) -> list[str]:
    """Of a real word. "cat" for "cats" is not among them: that is grammar."""
    near = [word for word in english().resembling(written) if written != word + "s" and word != written + "s"]
    derived = [written + ending for ending in _DERIVATIONS] + [written.removesuffix("ly")]
    return near + [word for word in derived if word != written and english().lists(word)]
