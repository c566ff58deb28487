"""Capital letters: which words take one, and giving new words those of the old."""

import re

from learnerfix_nn.english.words.morphology import can_be_name, lemmas_by_class
from learnerfix_nn.text.token_edits import Words

# Letters that cannot be said as a word, but for titles and noises; and a few countries.
_INITIALISM = re.compile(
    r"(?!(?:mrs?|ms|dr|st|mt|jr|sr|ltd|pl[sz]|thx|h?m+|sh+|br+)$)[b-df-hj-np-tv-xz]{2,4}|u(?:k|sa|ae)|eu"
)


def is_initialism(word: str) -> bool:
    """Whether a word takes capitals throughout, as "tv" and "usa" do."""
    return bool(_INITIALISM.fullmatch(word))


def is_only_name(word: str) -> bool:
    """Whether a word is always a name, as "wednesday" is and "march" is not."""
    return can_be_name(word) and not lemmas_by_class(word)


def cased_like(word: str, new: Words) -> Words:
    """Lower-case words that are to stand in place of `word`."""
    if len(word) > 1 and word.isupper():
        return tuple(part.upper() for part in new)
    cased = tuple("I" if part == "i" else part for part in new)
    return (capitalised(cased[0]), *cased[1:]) if cased and word[:1].isupper() and word != "I" else cased


def capitalised(word: str) -> str:
    """Give a word its capital, or capitals throughout if it is an initialism."""
    return word.upper() if is_initialism(word) else word[:1].upper() + word[1:]


def in_case_of(original: str, words: str) -> str:
    """Give new words the capitals of the word that they replace."""
    if original.isupper() and len(original) > 1:
        return words.upper()
    return words[0].upper() + words[1:] if original[0].isupper() else words
