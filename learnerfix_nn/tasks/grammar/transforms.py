"""The operations that a tag can name. Each covers many words, so the tagger need not have seen the one in hand."""

from enum import IntEnum
from functools import lru_cache

from learnerfix_nn.english.words import adjectives
from learnerfix_nn.english.words.capitals import capitalised, cased_like
from learnerfix_nn.english.words.inflections import inflect
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.token_edits import TokenEdit, Words


class Operation(IntEnum):
    """The numbers are the checkpoint's."""

    REPLACE = 0
    DELETE = 1
    CAPITALISE = 2
    LOWER = 3
    SINGULAR = 4
    PLURAL = 5
    VB = 6
    VBZ = 7
    VBD = 8
    VBN = 9
    VBG = 10
    POSSESSIVE = 11
    SPLIT = 12
    MERGE = 13
    SWAP = 14
    COMPARATIVE = 15
    SUPERLATIVE = 16
    POSITIVE = 17
    ADVERB = 18
    ADJECTIVE = 19
    FORWARD_2 = 20
    FORWARD_3 = 21
    FORWARD_4 = 22
    BACK_2 = 23
    BACK_3 = 24
    BACK_4 = 25
    HAVE_DONE_2 = 26
    HAVE_DONE_3 = 27


BASIC_OPERATIONS = Operation.SWAP + 1  # A tagger knows the first so many, or more.

# How many words the first word of the edit moves past, or the last word moves back past.
_MOVES = {Operation.SWAP: 1, Operation.FORWARD_2: 2, Operation.FORWARD_3: 3, Operation.FORWARD_4: 4}
_MOVES |= {Operation.BACK_2: -2, Operation.BACK_3: -3, Operation.BACK_4: -4}
# How long the object is in "was stolen my bag" → "had my bag stolen". Half of that edit would change the meaning.
_HAVE_DONE = {Operation.HAVE_DONE_2: 2, Operation.HAVE_DONE_3: 3}
# How many words each of those edits covers.
MOVE_LENGTHS = {operation: abs(distance) + 1 for operation, distance in _MOVES.items()}
MOVE_LENGTHS |= {operation: length + 2 for operation, length in _HAVE_DONE.items()}
MOVES_BACK = frozenset(operation for operation, distance in _MOVES.items() if distance < 0)

_DEGREES = {Operation.COMPARATIVE: adjectives.comparative, Operation.SUPERLATIVE: adjectives.superlative}
_DERIVATIONS = _DEGREES | {
    Operation.POSITIVE: adjectives.positive,
    Operation.ADVERB: adjectives.adverb_of,
    Operation.ADJECTIVE: adjectives.adjective_of,
}
_LONGEST_SPLIT = 24


def transform(operation: Operation, words: Words, index: int) -> TokenEdit | None:
    """What the operation makes of a word, or None if it does not apply or changes nothing."""
    word = words[index]
    if operation in _MOVES:
        return _moved(words, index, _MOVES[operation])
    if operation in _HAVE_DONE:
        moved = _moved(words, index + 1, _HAVE_DONE[operation]) if word in ("was", "were") else None
        return moved and TokenEdit(index, moved.end, ("had", *moved.words))
    pair = words[index : index + 2]
    is_pair = len(pair) == 2 and all(map(str.isalpha, pair))
    if operation is Operation.MERGE:
        is_word = is_pair and word != pair[1] and english().knows("".join(pair).lower())
        return TokenEdit(index, index + 2, (word + pair[1].lower(),)) if is_word else None
    if operation in _DEGREES and is_pair and word.lower() in ("more", "most"):  # "more tall" is mended at one stroke.
        graded = _DEGREES[operation](pair[1].lower())
        return TokenEdit(index, index + 2, cased_like(word, (graded,))) if graded else None
    new = _transformed(operation, word)
    return None if new is None or new == (word,) else TokenEdit(index, index + 1, new)


def _moved(words: Words, index: int, distance: int) -> TokenEdit | None:
    end = index + abs(distance) + 1
    if end > len(words):
        return None
    old = words[index:end]
    new = (*old[1:], old[0]) if distance > 0 else (old[-1], *old[:-1])
    return TokenEdit(index, end, new) if all(map(str.isalpha, old)) and new != old else None


@lru_cache(maxsize=1 << 17)
def _transformed(operation: Operation, word: str) -> Words | None:
    match operation:
        case Operation.DELETE:
            return ()
        case Operation.CAPITALISE:
            return (capitalised(word),)
        case Operation.LOWER:
            return (word.lower(),)
    if not word.isalpha():
        return None
    match operation:
        case Operation.POSSESSIVE:
            return (word[:-1], "'s") if len(word) > 2 and word.endswith("s") else None
        case Operation.SPLIT:
            return _split(word)
    derive = _DERIVATIONS.get(operation)
    inflected = derive(word.lower()) if derive else inflect(word.lower(), operation.name)
    return cased_like(word, (inflected,)) if inflected else None


def _split(word: str) -> Words | None:
    """Into the commonest pair of words."""
    if not 2 < len(word) <= _LONGEST_SPLIT:
        return None
    lower = word.lower()
    strength, cut = max((english().pair_strength(lower[:cut], lower[cut:]), cut) for cut in range(1, len(word)))
    return (word[:cut], word[cut:]) if strength else None
