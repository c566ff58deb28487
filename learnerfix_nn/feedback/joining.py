"""Edits that make sense only together become one, so that nobody can accept half of a correction."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.feedback.changes import Change
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.rules import rule

_BETWEEN = re.compile(r" ?(?:[A-Za-z'’-]++ ?){0,3}")  # A few words, and no markup.
_QUANTITIES = frozenset(["a", "an", "this", "these", "that", "those", "many", "much", "another", "other", "every"])


@rule("mechanics", off=lambda _, changes: list(changes))
def joined(text: str, changes: Sequence[tuple[Edit, Change]]) -> list[tuple[Edit, Change]]:
    """Half of "am living" → "have been living", or of "this book" → "these books", would be a new error."""
    found: list[tuple[Edit, Change]] = []
    for edit, change in changes:
        if found and _belong_together(text, *found[-1], edit, change):
            earlier, first = found.pop()
            edit, change = _as_one(text, earlier, edit), first.through(change)
        found.append((edit, change))
    return found


def _belong_together(text: str, earlier: Edit, first: Change, later: Edit, second: Change) -> bool:
    if "grammar" not in (earlier.kind, later.kind):  # Spelling and tense make whole corrections; tags may not.
        return False
    between = text[earlier.end : later.start]
    if first.corrected is not second.corrected or not _BETWEEN.fullmatch(between):
        return False
    return any(test(first, second) for test in (_build_one_verb, _change_one_number, _move_a_word, _cut_one_phrase))


def _build_one_verb(first: Change, second: Change) -> bool:
    """An auxiliary or a "to" comes or goes, and the verb that it belongs to changes with it."""
    parts = list(first.parts()), list(second.parts())
    words = [word for part in chain(*parts) for word in (*part.old, *part.new)]
    has_auxiliary = any(word.relation.startswith(("aux", "cop")) or word.tag == "TO" for word in words)
    are_verbs = all(word.tag.startswith(("VB", "MD", "TO")) or word.lower in ("not", "n't") for word in words)
    whole = first.through(second)
    verbs = ({_verb_of(word) for word in side} - {-1} for side in (whole.old, whole.new))
    return all(parts) and has_auxiliary and are_verbs and all(len(found) <= 1 for found in verbs)


def _verb_of(word: Word) -> int:
    if word.relation.startswith(("aux", "cop")) or word.tag == "TO":
        return word.head.index
    return word.index if word.tag.startswith(("VB", "MD")) else -1


def _change_one_number(first: Change, second: Change) -> bool:
    """A noun's number, with the word that counts it or the verb that agrees with it."""
    if second.category in ("NOUN:NUM", "NOUN:INFL") and (
        first.added.lower in _QUANTITIES or first.removed.lower in _QUANTITIES
    ):
        return first.added.head is second.added or (bool(first.removed) and first.removed.head is second.removed)
    noun, verb = first.corrected[first.new_place.stop - 1], second.added
    is_renumbered = any(part.category == "NOUN:NUM" for part in first.parts())
    return is_renumbered and second.category == "VERB:SVA" and verb.clause.child("nsubj") is noun


def _move_a_word(first: Change, second: Change) -> bool:
    """What one of them inserts, the other takes away."""
    for insertion, other in ((first, second), (second, first)):
        inserted, removed = ({word.lower for word in words} for words in (insertion.new, other.old))
        if not insertion.old and inserted and inserted <= removed and all(map(str.isalpha, inserted)):
            return True
    return False


def _cut_one_phrase(first: Change, second: Change) -> bool:
    """Both only take words away, side by side, and those words hang together: "in my opinion"."""
    if first.new or second.new or not first.old or not second.old or first.old[-1].after is not second.old[0]:
        return False
    left, right = first.old[-1], second.old[0]
    are_words = left.lower.isalpha() and right.lower.isalpha()
    return are_words and (left.head is right or left.head is right.head or right.head in first.old)


def _as_one(text: str, first: Edit, second: Edit) -> Edit:
    return replace(
        first,
        end=second.end,
        original=text[first.start : second.end],
        replacement=first.replacement + text[first.end : second.start] + second.replacement,
        kind="grammar",
        confidence=min(first.confidence, second.confidence),
        runners_up=(),
        category="",
    )
