"""Edits that make sense only together become one, so that a user cannot accept half of a correction."""

from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, apply_edits

_FORM_GOVERNORS = """
    to more most be am is are was were been being have has had do does did will would can could should 'm 're 've 'll 'd
"""
_GOVERN_A_FORM = frozenset(_FORM_GOVERNORS.split())
_FARTHEST_MOVE = 4  # Words.


@rule("mechanics", off=lambda _, edits: edits)
def merge_related(words: Words, edits: ScoredEdits) -> ScoredEdits:
    """A user must not be able to accept half of "to swim" → "swimming"."""
    merged: ScoredEdits = {}
    for edit, confidence in sorted(edits.items()):
        last = next(reversed(merged), None)
        if last and (_is_one_phrase(words, last, edit) or _is_a_move(words, last, edit)):
            new = apply_edits(words[last.start : edit.end], [last.shifted(-last.start), edit.shifted(-last.start)])
            merged[TokenEdit(last.start, edit.end, new)] = min(merged.pop(last), confidence)
        else:
            merged[edit] = confidence
    return merged


def _is_one_phrase(words: Words, first: TokenEdit, second: TokenEdit) -> bool:
    """As in "to swim" → "swimming", "have been" → "was" and "more good" → "better"."""
    changes_a_word = second.start < second.end and bool(second.words) and words[second.start].isalpha()
    drops_auxiliary = not second.words and words[second.start] in ("be", "been", "being", "have")
    involved = (*words[first.start : first.end], *first.words)
    governs = _GOVERN_A_FORM.issuperset(map(str.lower, involved))
    return first.end == second.start and governs and (changes_a_word or drops_auxiliary)


def _is_a_move(words: Words, first: TokenEdit, second: TokenEdit) -> bool:
    old = (*words[first.start : first.end], *words[second.start : second.end])
    same_words = sorted(map(str.lower, old)) == sorted(map(str.lower, (*first.words, *second.words)))
    is_near = second.start - first.end <= _FARTHEST_MOVE
    return same_words and is_near and all(word.isalpha() for word in old) and not (first.words and second.words)
