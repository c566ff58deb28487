"""Errors that no model can see: a missing space, which tokens hide, and "a" or "an" before letters and numbers.

Each rule's confidence is its measured precision, rounded down; docs/grammar.md has the counts and the method.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.rules.not_words import is_all_caps
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.rules import rule

_SPACE_PRECISION, _ARTICLE_PRECISION = 0.99, 0.99

# Words and the marks between them, with nothing else that a name of a file, an address or code would have.
_RUN_OF_WORDS = re.compile(
    r"""(?<!\S)["“(]?(?:[A-Za-z'’-]{1,30}[.,;:?!]){1,20}[A-Za-z'’-]{1,30}[.,;:?!"”)]{0,3}(?!\S)"""
)
_JOINT = re.compile(r"([A-Za-z'’-]+)([.,;:?!])(?=([A-Za-z]+))")
# A dot joins these to the name of a file or a site.
_SUFFIX = re.compile(r"com|net|org|edu|gov|info|io|co|uk|de|tv|me|app|exe|zip|doc|docx|pdf|txt|html|js|py|log|md")
_EVERYDAY_ZIPF = 5.8

_LETTER_WITH_A_VOWEL_SOUND = frozenset("AEFHILMNORSX")
_NUMBER = re.compile(r"(\d{1,3})(?:,\d{3})*(?:\.\d+|st|nd|rd|th|s)?")
_HYPHEN_AND_WORD = re.compile(r"-[A-Za-z]{2}")  # "X-ray", but not "h-u-g-e".
_CAN_OPEN_A_WORD = re.compile(r"(?:[^AEIOUY]|S[CHKLMNPQTW][LR]?|[BCFGP][LR]|[DT]R|[CPTW]H)?[AEIOUY]")


def by_rule(find: Callable[[Reading], Iterator[Edit]], readings: Sequence[Reading]) -> list[Correction]:
    """Correct texts by one of these rules."""
    return [Correction(reading.source, reading.restore(find(reading))) for reading in readings]


@rule("mechanics", off=())
def spaces_after_marks(reading: Reading) -> Iterator[Edit]:
    """A mark between two words has a space after it: "hot,but"."""
    for run in _RUN_OF_WORDS.finditer(reading.text):
        joints = list(_JOINT.finditer(reading.text, *run.span()))
        if all(_parts_two_words(*joint.groups()) for joint in joints) and reading.allows(*run.span()):
            yield from (Edit(joint.end(), joint.end(), "", " ", "grammar", _SPACE_PRECISION) for joint in joints)


def _parts_two_words(left: str, mark: str, right: str) -> bool:
    if (len(left) < 2 and left != "I") or (len(right) < 2 and right not in ("I", "i", "a", "A")):
        return False
    if mark != ".":
        return mark != ":" or english().knows(left.lower())
    if _SUFFIX.fullmatch(right.lower()) or (right.isupper() and len(right) > 1) or not english().knows(right.lower()):
        return False
    # "self.name" and "System.Text" are code, but few names in code are such words as "my" and "The".
    is_everyday = english().zipf(right.lower()) >= _EVERYDAY_ZIPF
    return is_everyday or (right.istitle() and left.islower())


@rule("mechanics", off=())
def articles_by_sound(reading: Reading) -> Iterator[Edit]:
    """The tagger cannot hear that "MBA" and "8" start with a vowel."""
    for sentence in reading.sentences:
        for article, word in pairwise(sentence):
            is_article = article.text in ("a", "an") or (article is sentence[0] and article.text in ("A", "An"))
            if not is_article or reading.text[article.end : word.start] != " " or is_all_caps(sentence):
                continue
            has_vowel_sound = _has_vowel_sound(word.text, bool(_HYPHEN_AND_WORD.match(reading.text, word.end)))
            right = article.text[0] + "n" * bool(has_vowel_sound)
            if has_vowel_sound is not None and right != article.text:
                yield Edit(article.start, article.end, article.text, right, "grammar", _ARTICLE_PRECISION)


def _has_vowel_sound(word: str, has_hyphen: bool) -> bool | None:
    """None for an ordinary word, and for one that is said in two ways, as "SAT" and "1800" are."""
    if number := _NUMBER.fullmatch(word):
        return number[1].startswith("8") or number[1] in ("11", "18")
    if len(word) == 1:
        return word.upper() in _LETTER_WITH_A_VOWEL_SOUND if has_hyphen and word.isalpha() else None
    if not (word.isascii() and word.isalpha() and word.isupper()):
        return None
    has_no_syllable = len(word) <= 3 and not any(letter in "AEIOU" for letter in word[1:])
    is_short = len(word) == 2 or has_no_syllable
    is_spelt_out = (is_short and english().zipf(word.lower()) < _EVERYDAY_ZIPF) or not _CAN_OPEN_A_WORD.match(word)
    return word[0] in _LETTER_WITH_A_VOWEL_SOUND if is_spelt_out else None
