"""What a written word might have been meant as."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from jellyfish import metaphone
from rapidfuzz.distance import OSA

from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.names import is_only_name
from learnerfix_nn.english.varieties import VARIANTS
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.guard import is_romaji
from learnerfix_nn.tasks.spell.meaning import keeps_meaning
from learnerfix_nn.tasks.spell.slips import is_plausible_slip
from learnerfix_nn.tasks.spell.word_forms import inflections

_MAX_FOR_NON_WORD = 10
_MAX_FOR_REAL_WORD = 3
_USUAL_CONFUSION = 6
_CLEARLY_BETTER = 0.8  # In log counts of a word pair.
_USER_WORD_ZIPF = 4.0
_FAMILIAR_NAME_ZIPF = 3.8
# Essays have few of these, so the model takes one that opens a sentence for a slip.
_INTERJECTIONS = frozenset(["hey", "hi", "oh", "ah", "wow", "yeah", "yep", "yo", "ok", "bye", "ha", "oops", "um"])
_DERIVATIONS = ("d", "ed", "ly")


# Right apart as well as together, and told apart only by the whole sentence: "hand it in to me", "every one of them".
_RIGHT_APART = re.compile(r"(?:in|on) to .*|(?:every|any|some) (?:one|body) (?:of|\W*)|any (?:more|way) (?:of|to|than)")


class Candidate(NamedTuple):
    """The tokens `first:stop`, read as `words`. Both strings are in lower case."""

    first: int
    stop: int
    written: str
    words: str

    @property
    def changed(self) -> bool:
        return self.words != self.written


class CandidateGenerator:
    """Works in lower case. A candidate with a space in it splits the word."""

    def __init__(self, stats: CorpusStats, user_words: Collection[str] = ()) -> None:
        self.stats, self.lexicon, self.user_words = stats, english(), user_words

    def zipf(self, words: str) -> float:
        """Of the rarest of the words."""
        return min(_USER_WORD_ZIPF if word in self.user_words else self.lexicon.zipf(word) for word in words.split())

    def lists(self, words: str) -> bool:
        return all(word in self.user_words or self.lexicon.lists(word) for word in words.split())

    def for_word(self, written: str, left: str, right: str, is_name: bool) -> list[str]:
        confused = self.stats.corrections(written)
        if self.lexicon.knows(written):
            beside_foreign = any(map(self._is_rare_word, (left, right)))
            is_call = written in _INTERJECTIONS and not left.isalpha()
            options = [] if is_name or beside_foreign or is_call else self._for_real_word(written, left, right)
        else:
            options = self._for_non_word(written, left, right)
            if is_name or is_romaji(written):
                options = [word for word in options if word in confused or self._is_slip(written, word, is_name)]
        return [word for word in options if word != VARIANTS.get(written) and keeps_meaning(written, word)]

    def for_words(self, written: str, right: str) -> list[str]:
        """For neighbouring words that may be one: "news paper"."""
        if _RIGHT_APART.fullmatch(f"{written} {right}"):
            return []
        joined = written.replace(" ", "")
        options = dict.fromkeys(self.stats.corrections(written))
        # Three words make one so rarely that a near miss is worth offering too: "now a day".
        for word in (joined, joined + "s") if written.count(" ") > 1 else (joined,):
            if self.lists(word) and self.zipf(word) >= 3:
                options[word] = None
        return [words for words in options if keeps_meaning(written, words)]

    def better_in_context(self, written: str, form: str, left: str, right: str) -> str | None:
        """A word one letter from `written` that suits both neighbours, and the next far better than `form` does."""

        def fit(word: str) -> float:
            return self.lexicon.pair_strength(word, right) - 0.8 * self.zipf(word)

        near = [
            word
            for word in self.lexicon.resembling(written)
            if OSA.distance(written, word) == 1
            and (word[0], word[-2:]) == (written[0], written[-2:])
            and self._bigram_score(left, word)
            and self.lexicon.pair_strength(word, right) > self.lexicon.pair_strength(form, right)
            and fit(word) > fit(form) + _CLEARLY_BETTER
        ]
        return max(near, key=fit, default=None)

    def _is_rare_word(self, word: str) -> bool:
        """Unknown, and no slip for a known word: the other words of its phrase are probably not English either."""
        return word.isalpha() and not self.lexicon.knows(word) and not self._for_non_word(word, "", "")

    def _for_non_word(self, written: str, left: str, right: str) -> list[str]:
        confused, sound, regular = self.stats.corrections(written), metaphone(written), inflections(written)
        listed = [word for word in self.user_words if OSA.distance(written, word, score_cutoff=2) <= 2]
        slips = [word for word in self.lexicon.resembling(written) if is_plausible_slip(written, word)]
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

    def _is_slip(self, written: str, word: str, is_name: bool) -> bool:
        """Whether what looks like a name or a Japanese word is, rather, a long and familiar word misspelt."""
        if word in self.user_words:
            return OSA.distance(written, word) == 1
        if is_name and is_only_name(word) and self.zipf(word) >= _FAMILIAR_NAME_ZIPF and self.zipf(written) < 2:
            return len(written) >= 5 and OSA.distance(written, word) <= (2 if len(word) >= 8 else 1)
        long_enough = len(written) >= (6 if is_name else 7) and " " not in word
        rare = self.lexicon.zipf(written) < 2
        return long_enough and rare and OSA.distance(written, word) == 1 and self.zipf(word) >= _FAMILIAR_NAME_ZIPF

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
