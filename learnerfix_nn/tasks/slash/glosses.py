"""The words of a passage that a class may not know, with their meanings."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from learnerfix_nn.corpora.word_lists import CREDIT, cefr_levels, in_short, japanese_meanings
from learnerfix_nn.english.reading.tokenise import split_sentences, tokenise
from learnerfix_nn.english.rules.sentence_starts import starts_sentence
from learnerfix_nn.english.words.capitals import is_only_name
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import lemmas_by_class
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import read_bytes
from learnerfix_nn.files.tables import read_tables
from learnerfix_nn.text.document import plain_words
from learnerfix_nn.text.token_edits import Words

_COLUMNS = {
    "word": ("word", "words", "english", "単語", "英語"),
    "meaning": ("meaning", "japanese", "意味", "日本語", "訳"),
}
_LONGEST_ENTRY = 6  # Words.


class Glossary:
    """Every entry of the teacher's own list, and any other word that is above a level."""

    def __init__(self, level: str | None, word_list: Path | None) -> None:
        self._own = _read_word_list(word_list) if word_list else {}
        self._level, self.credit = level, CREDIT if level else ""
        self._levels, self._meanings = (cefr_levels(), japanese_meanings()) if level else ({}, {})

    def __call__(self, text: str) -> dict[str, str]:
        """Give each word once, as a dictionary lists it, in the order of the text. One with no meaning has ""."""
        return dict(chain.from_iterable(self._in_sentence(plain_words(tokens)) for tokens in split_sentences(text)))

    def _in_sentence(self, words: Words) -> Iterator[tuple[str, str]]:
        index = 0
        while index < len(words):
            if own := self._own_entry(words[index:]):
                yield self._own[own]
            elif self._is_hard(words, index):
                forms = _forms(words[index])
                headword = next(filter(self._entry, forms), forms[0])
                yield headword, in_short(self._entry(headword))
            index += len(own or "") or 1

    def _entry(self, word: str) -> str:
        return self._meanings.get(word) or self._meanings.get(VARIANTS.get(word, ""), "")

    def _own_entry(self, words: Words) -> Words | None:
        """The longest that opens these words. Its first word may be inflected, as in "took care of"."""
        for length in range(min(len(words), _LONGEST_ENTRY), 0, -1):
            for first in _forms(words[0]):
                if (entry := (first, *map(str.lower, words[1:length]))) in self._own:
                    return entry
        return None

    def _is_hard(self, words: Words, index: int) -> bool:
        word = words[index]
        is_name = is_only_name(word.lower()) or (word[0].isupper() and not starts_sentence(words, index))
        is_cut = words[index + 1 : index + 2] == ("n't",)
        if not self._level or is_name or is_cut or not word.isalpha() or not english().lists(word.lower()):
            return False
        return all(self._levels.get(form, "C") > self._level for form in _forms(word))  # The list ends at B2.


def _forms(word: str) -> list[str]:
    """The words that it may be a form of, and then itself."""
    lower = word.lower()
    lemmas = chain.from_iterable(lemmas_by_class(lower).values())
    return list(dict.fromkeys([*sorted(lemmas, key=len), lower]))


def _read_word_list(path: Path) -> dict[Words, tuple[str, str]]:
    entries = {}
    for table in read_tables(read_bytes(path), str(path), _COLUMNS)[0]:
        for row in table.rows():
            if row.fault:
                raise InputError(f"{path}:{row.number}: {row.fault}")
            word, meaning = (row.cells[table.places[name]].strip() for name in _COLUMNS)
            entries[tuple(map(str.lower, plain_words(tokenise(word))))] = word, meaning
    if not entries:
        raise InputError(f"{path}: holds no words")
    return entries
