"""A candidate as small changes to the words of its source. Small, so that systems which agree are seen to."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

Words = tuple[str, ...]

_ALIKE = 0.55  # The share of letters that makes two words forms of one.
_LONGEST_SPLIT = 8  # A longer stretch is a rewrite, and stays whole.
_NO_SPACE_BEFORE = re.compile(r"[.,;:!?%)\]-]+|n't|'(?:s|m|d|re|ve|ll)?", re.IGNORECASE)
_NO_SPACE_AFTER = frozenset("([$£-")


class Change(NamedTuple):
    """Put `words` in place of `source[start:end]`."""

    start: int
    end: int
    words: Words

    def clashes(self, other: "Change") -> bool:
        """Two insertions at one place clash, as does an insertion inside another's span."""
        return self[:2] == other[:2] or (self.start < other.end and other.start < self.end)


def find_changes(source: Words, target: Words) -> list[Change]:
    """Changes in order, which `apply` turns into exactly `target`."""
    return [
        Change(i + change.start, i + change.end, change.words)
        for operation, i, j, k, m in SequenceMatcher(None, source, target, autojunk=False).get_opcodes()
        if operation != "equal"
        for change in _split(source[i:j], target[k:m])
    ]


def apply(source: Words, changes: Iterable[Change]) -> Words:
    words, position = [], 0
    for change in sorted(changes):
        words += [*source[position : change.start], *change.words]
        position = change.end
    return (*words, *source[position:])


def spans_after(changes: Sequence[Change]) -> list[tuple[int, int]]:
    """Where each change's words stand once all are applied."""
    spans, growth = [], 0
    for start, end, words in changes:
        spans.append((start + growth, start + growth + len(words)))
        growth += len(words) - (end - start)
    return spans


def natural_gaps(words: Words) -> list[str]:
    """The space before each word, as people would write it. Pretrained models have seldom read tokenised text."""
    gaps, quoting = [], False
    for before, word in zip(("(", *words), words, strict=False):
        tight = before in _NO_SPACE_AFTER or _NO_SPACE_BEFORE.fullmatch(word) or (quoting and '"' in (before, word))
        gaps.append("" if tight else " ")
        quoting ^= word == '"'
    return gaps


@lru_cache(maxsize=1 << 14)
def _split(old: Words, new: Words) -> list[Change]:
    """Cut a changed stretch at its most alike pair of words, and then on either side of that."""
    whole = [Change(0, len(old), new)] if old != new else []
    if not old or not new or max(len(old), len(new)) > _LONGEST_SPLIT or _belong_together(old, new):
        return whole
    likeness, i, j = max(
        (Indel.normalized_similarity(a.lower(), b.lower()), i, j) for i, a in enumerate(old) for j, b in enumerate(new)
    )
    if likeness < _ALIKE:
        return whole
    after = [Change(i + 1 + c.start, i + 1 + c.end, c.words) for c in _split(old[i + 1 :], new[j + 1 :])]
    return [*_split(old[:i], new[:j]), *[Change(i, i + 1, (new[j],))] * (old[i] != new[j]), *after]


def _belong_together(old: Words, new: Words) -> bool:
    """Words that were joined or parted, or a change that moves a capital letter, as in `, it` to `. It`."""
    letters = [re.sub(r"\W", "", "".join(words)).lower() for words in (old, new)]
    return letters[0] == letters[1] or (old[-1] != new[-1] and old[-1].lower() == new[-1].lower())
