"""Keeping capitals in step with sentence starts.

The tagger decides on a capital apart from the edit that calls for it, and either of them alone would be an error.
"""

from learnerfix_nn.english.words.capitals import capitalised
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words

STOPS = frozenset(".?!")

_OPENERS = frozenset("\"'([")
# A change of case is put down to the edit before it, if that is at least this likely beside it.
_DEPENDENT_SHARE = 0.4


@rule("mechanics", off=lambda _, proposals: proposals)
def with_capitals(words: Words, proposals: ScoredEdits) -> ScoredEdits:
    """An edit that moves the start of a sentence takes the capital with it."""
    completed: ScoredEdits = {}
    for edit, prob in proposals.items():
        if not _is_dependent(edit, words, proposals):
            whole = _completed(edit, words, proposals)
            completed[whole] = max(prob, completed.get(whole, 0))
    return completed


def starts_sentence(words: Words, index: int) -> bool:
    """Whether only quotation marks and brackets stand between a word and the last stop."""
    before = [word for word in words[:index] if word not in _OPENERS]
    return not before or before[-1] in STOPS


def _is_dependent(edit: TokenEdit, words: Words, proposals: ScoredEdits) -> bool:
    if edit.end - edit.start != 1 or [word.lower() for word in edit.words] != [words[edit.start].lower()]:
        return False
    starts = starts_sentence(words, edit.start)
    if edit.words[0].islower():
        return starts
    if starts or edit.words == ("I",):
        return False
    causes = sum(prob for other, prob in proposals.items() if other.end == edit.start and _opens_next(other, words))
    return causes >= _DEPENDENT_SHARE * proposals[edit]


def _opens_next(edit: TokenEdit, words: Words) -> bool:
    """Whether the word after the edit will start a sentence."""
    if edit.words:
        return edit.words[-1] in STOPS
    return starts_sentence(words, edit.start) and any(word[0].isupper() for word in words[edit.start : edit.end])


def _completed(edit: TokenEdit, words: Words, proposals: ScoredEdits) -> TokenEdit:
    start, end, new = edit
    if start == len(words):
        return edit
    if starts_sentence(words, start) and words[start][0].isupper() and new:
        if start == end and new[0][0].isalpha():
            return TokenEdit(start, end + 1, (capitalised(new[0]), *new[1:], _demoted(words, start, proposals)))
        later = (_demoted(words, start, proposals) if word == words[start] else word for word in new[1:])
        return TokenEdit(start, end, (capitalised(new[0]), *later))
    if end < len(words) and words[end].islower() and _opens_next(edit, words):
        return TokenEdit(start, end + 1, (*new, capitalised(words[end])))
    if start < end < len(words) and words[end - 1] in STOPS and not _opens_next(edit, words):
        return TokenEdit(start, end + 1, (*new, _demoted(words, end, proposals)))
    return edit


def _demoted(words: Words, index: int, proposals: ScoredEdits) -> str:
    """The word, once it no longer starts a sentence. Only the tagger knows a name from a common word."""
    word = words[index]
    wants_lower = TokenEdit(index, index + 1, (word.lower(),)) in proposals
    return word.lower() if word != "I" and word.istitle() and wants_lower and english().knows(word.lower()) else word
