"""Whether an unknown word is a slip for a known one, or just a word that our lists lack.

Learners write of their own foods, places and pastimes. The models were trained on essays in which nearly every unknown
word is wrong, so they are only offered corrections that people would really need.
"""

import re
from functools import lru_cache

from jellyfish import metaphone
from rapidfuzz.distance import OSA, Levenshtein

from learnerfix_nn.english.rules.affixes import is_built_with_prefix
from learnerfix_nn.english.words.capitals import is_only_name
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.rules import rule

_UNSEEN_ZIPF = 1.0  # Rarer than the frequency list goes.
# In Zipf units. A misspelling is far rarer than its word.
_LEAST_LEAD, _FAIR_LEAD, _CLEAR_LEAD = 1.3, 1.9, 2.6
_FAMILIAR_ZIPF = 3.8
_LONG_WORD = 8
_SHORT_WORD = 4
_DERIVED = re.compile(r"e?rs?|ish|ness|less|able|is[mt]s?")
_FOREIGN_ENDING = re.compile(r"(?:[aiou]|[aio]s)$")
_VOWELS = frozenset("aeiouy")


@rule("meaning", off=True)
@lru_cache(maxsize=1 << 16)
def is_plausible_slip(written: str, word: str) -> bool:
    """The model takes nearly every unknown word for an error, so it is offered only what people really mistype."""
    lexicon, distance = english(), OSA.distance(written, word)
    sounds_alike = metaphone(written) == metaphone(word)
    if is_built_with_prefix(written) and (distance > 1 or written.endswith(word)):
        return False
    if word == written + "g" or lexicon.zipf(written) < _UNSEEN_ZIPF:
        return sounds_alike or 3 * distance <= max(len(written), len(word))

    # Others have written it too, so it is either a word or a usual misspelling.
    lead = lexicon.zipf(word) - lexicon.zipf(written)
    is_derived = written.startswith(word) and _DERIVED.fullmatch(written.removeprefix(word))
    if lead < _LEAST_LEAD or is_derived or (_FOREIGN_ENDING.search(written) and written[-1] != word[-1]):
        return False
    if len(written) <= _SHORT_WORD:
        return distance == 1 and lead >= _CLEAR_LEAD and _is_usual_slip(written, word)
    if distance == 1:
        return len(written) >= _LONG_WORD or (lead >= _FAIR_LEAD and (sounds_alike or _is_usual_slip(written, word)))
    if distance > 2 or _FOREIGN_ENDING.search(written):
        return False
    only_drops = len(word) == len(written) + distance and len(written) > 5
    return len(written) > _LONG_WORD or (lead >= _CLEAR_LEAD and (sounds_alike or only_drops))


@rule("meaning", off=True)
def is_misspelt_name(written: str, word: str, is_name: bool) -> bool:
    """What looks like a name or a Japanese word is corrected only to a long and familiar word."""
    lexicon, distance = english(), OSA.distance(written, word)
    if " " in word or lexicon.zipf(word) < _FAMILIAR_ZIPF or lexicon.zipf(written) >= 2:
        return False
    if is_name and is_only_name(word):
        return len(written) >= 5 and distance <= (2 if len(word) >= _LONG_WORD else 1)
    return len(written) >= (6 if is_name else 7) and distance == 1


def _is_usual_slip(written: str, word: str) -> bool:
    """Two letters swapped, one dropped or doubled, or a vowel too many or mistaken."""
    steps = list(Levenshtein.editops(written, word))
    if len(steps) == 2 or steps[0].tag == "insert":
        return True
    place = steps[0].src_pos
    if steps[0].tag == "delete":
        return written[place] in _VOWELS or written[place] * 2 in written
    return {written[place], word[place]} <= _VOWELS
