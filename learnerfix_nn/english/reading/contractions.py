"""The tagger sees "do" and "n't". The writer sees one word, and must be given one."""

import re
from collections.abc import Sequence

from learnerfix_nn.english.words.capitals import cased_like
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, apply_edits

CLITIC = re.compile(r"n't|'(?:s|m|d|re|ve|ll)?", re.IGNORECASE)

_CONTRACTED = {"can": "ca", "will": "wo", "shall": "sha"}
_FULL = {short: full for full, short in _CONTRACTED.items()}
_TAKES_NT = re.compile(r"do|does|did|is|are|was|were|has|have|had|[cw]ould|should|must|might|need|ai|ca|wo|sha")


def whole_words(words: Words, gaps: Sequence[str], edits: ScoredEdits) -> ScoredEdits:
    """Widen each edit to the written words that it touches. Two edits of one word become one."""
    groups: list[tuple[int, int, list[TokenEdit]]] = []
    for edit in sorted(edits):
        start, end = edit.start, edit.end
        if start and edit.words and CLITIC.fullmatch(edit.words[0]):
            start -= 1
        while _is_inside_word(words, gaps, start):
            start -= 1
        while _is_inside_word(words, gaps, end):
            end += 1
        parts = [edit]
        while groups and start < groups[-1][1]:
            earlier_start, earlier_end, earlier = groups.pop()
            start, end, parts = min(start, earlier_start), max(end, earlier_end), earlier + parts
        groups.append((start, end, parts))

    widened = {}
    for start, end, parts in groups:
        new = well_formed(apply_edits(words[start:end], [part.shifted(-start) for part in parts]))
        if new != words[start:end]:
            widened[TokenEdit(start, end, new)] = min(edits[part] for part in parts)
    return widened


def _is_inside_word(words: Words, gaps: Sequence[str], index: int) -> bool:
    if not 0 < index < len(words) or gaps[index]:
        return False
    return words[index - 1][-1].isalnum() and words[index][-1].isalnum()


def well_formed(words: Words) -> Words:
    """Mend the contractions that an edit has left impossible, such as "willn't", "amn't" and "ca not"."""
    formed = list(words)
    for index, word in enumerate(words):
        lower = word.lower()
        negated = index + 1 < len(words) and words[index + 1].lower() in ("n't", "nt")
        host = (_CONTRACTED if negated else _FULL).get(lower, lower)
        if host != lower:
            formed[index] = cased_like(word, (host,))[0]
        if negated:
            formed[index + 1] = cased_like(words[index + 1], ("n't" if _TAKES_NT.fullmatch(host) else "not",))[0]
    return tuple(formed)
