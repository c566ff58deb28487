"""Right words that no list has. In essays nearly every unknown word is a slip, so the model must meet others."""

import random
import re
from functools import cache

import wordfreq
from rapidfuzz import process
from rapidfuzz.distance import OSA

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import lemmas_by_class
from learnerfix_nn.text.document import Sentence

_WORD = re.compile(r"(?<![\w'’-])[a-z]{3,}(?![\w'’-])")
_MOST_UNKNOWN = 2  # A sentence with more is mostly in dialect, which is spelt as learners' slips are.
_LOANWORD_PROB = 0.1
_LISTED_PROB, _LOOK_ALIKE_PROB = 0.15, 0.15  # Of an unknown word, in a user's dictionary.
# In Latin letters, and with few cognates: "confort" for "comfort" is a learner's slip, and no loanword.
_LANGUAGES = ("fi", "fil", "hu", "id", "lt", "sh", "tr")
_WORDS_OF_EACH = 8000


def excerpt(prose: str, share: float) -> str:
    """Take the sentences of edited prose that have an unknown word, and a share of the others."""
    rng = random.Random(prose)

    def is_taken(sentence: Sentence) -> bool:
        unknown = sum(bool(_WORD.fullmatch(token.text)) and not english().knows(token.text) for token in sentence)
        return unknown <= _MOST_UNKNOWN if unknown else rng.random() < share

    taken = filter(is_taken, split_sentences(prose))
    return "\n\n".join(prose[sentence[0].start : sentence[-1].end] for sentence in taken)


def with_loanwords(text: str) -> str:
    """Put other languages' words for some nouns, as learners name their foods and customs. No offset moves."""
    rng = random.Random(text)

    def borrowed(match: re.Match[str]) -> str:
        word = match[0]
        if rng.random() < _LOANWORD_PROB and lemmas_by_class(word).keys() == {"NOUN"}:
            return rng.choice(_loanwords(len(word)) or [word])
        return word

    return _WORD.sub(borrowed, text)


def user_dictionary(text: str) -> set[str]:
    """Draw words that a user might list: some of a text's unknown words, and other words that only resemble some."""
    rng, listed = random.Random(text), set()
    for word in dict.fromkeys(_WORD.findall(text)):
        if english().knows(word):
            continue
        if rng.random() < _LISTED_PROB:
            listed.add(word)
        elif rng.random() < _LOOK_ALIKE_PROB:
            near = process.extract(word, _loanwords(len(word)), scorer=OSA.distance, score_cutoff=2, limit=None)
            listed.update([other for other, distance, _ in near if distance == 2][:1])
    return listed


@cache
def _loanwords(length: int) -> list[str]:
    """A shorter one than four letters could not be told from a typo."""
    words = {word for language in _LANGUAGES for word in wordfreq.top_n_list(language, _WORDS_OF_EACH)}
    fitting = (word for word in words if len(word) == length >= 4 and re.fullmatch("[a-z]+", word))
    return sorted(word for word in fitting if not english().knows(word))
