"""Edits of a sentence's tokens, and the aligner that finds them."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, Protocol

from rapidfuzz.distance import Indel

if TYPE_CHECKING:
    from numpy import ndarray

Words = tuple[str, ...]

_ALIKE = 0.55  # The share of letters that makes two words forms of one.
_LONGEST_SPLIT = 8  # A longer stretch is a rewrite, and stays whole.


class TokenEdit(NamedTuple):
    """Put `words` in place of `source[start:end]`."""

    start: int
    end: int
    words: Words

    def conflicts(self, other: "TokenEdit") -> bool:
        """Two insertions at one place conflict, as does an insertion inside another's span."""
        return self[:2] == other[:2] or (self.start < other.end and other.start < self.end)

    def shifted(self, by: int) -> "TokenEdit":
        return TokenEdit(self.start + by, self.end + by, self.words)


ScoredEdits = dict[TokenEdit, float]


class Tagger(Protocol):
    """The grammar tagger, as the tasks that consult it see it."""

    @property
    def fingerprint(self) -> str:
        """Changes whenever its proposals would."""

    def propose(self, sentences: Sequence[Words]) -> list[ScoredEdits]:
        """Give each sentence's edits that have any likelihood, with their probabilities. They may conflict."""

    def states(self, sentences: Sequence[Words]) -> list["ndarray"]:
        """Give the vectors by which it judges each sentence's words: [words, width]."""


def state_width(tagger: Tagger) -> int:
    """Find how many numbers the tagger has for a word."""
    return tagger.states([("Hello",)])[0].shape[1]


def proposals_by_sentence(tagger: Tagger, sentences: Iterable[Words]) -> dict[Words, ScoredEdits]:
    """A sentence that comes more than once is tagged once."""
    distinct = list(dict.fromkeys(sentences))
    return dict(zip(distinct, tagger.propose(distinct), strict=True))


def align(
    source: Sequence[str], target: Sequence[str], is_junk: Callable[[str], bool] | None = None
) -> list[TokenEdit]:
    """The stretches that differ, in order. A junk token may extend a match, but never anchors one."""
    blocks = SequenceMatcher(is_junk, source, target, autojunk=False).get_opcodes()
    return [TokenEdit(i, j, tuple(target[k:m])) for operation, i, j, k, m in blocks if operation != "equal"]


def minimal_edits(source: Words, target: Words) -> list[TokenEdit]:
    """The alignment cut into small edits, so that two corrections which partly agree are seen to."""
    return [
        edit.shifted(start) for start, end, words in align(source, target) for edit in _split(source[start:end], words)
    ]


def apply_edits(source: Words, edits: Iterable[TokenEdit]) -> Words:
    """Apply edits that do not conflict to a sentence's words."""
    words, position = [], 0
    for edit in sorted(edits):
        words += [*source[position : edit.start], *edit.words]
        position = edit.end
    return (*words, *source[position:])


def spans_after(edits: Sequence[TokenEdit]) -> list[tuple[int, int]]:
    """Find where each edit's words stand once all are applied."""
    spans, growth = [], 0
    for start, end, words in edits:
        spans.append((start + growth, start + growth + len(words)))
        growth += len(words) - (end - start)
    return spans


@lru_cache(maxsize=1 << 14)
def _split(old: Words, new: Words) -> list[TokenEdit]:
    """Cut a changed stretch at its most alike pair of words, and then on either side of that."""
    whole = [TokenEdit(0, len(old), new)] if old != new else []
    if not old or not new or max(len(old), len(new)) > _LONGEST_SPLIT or _belong_together(old, new):
        return whole
    likeness, i, j = max(
        (Indel.normalized_similarity(a.lower(), b.lower()), i, j) for i, a in enumerate(old) for j, b in enumerate(new)
    )
    if likeness < _ALIKE:
        return whole
    before = _split(old[:i], new[:j])
    substitution = [TokenEdit(i, i + 1, (new[j],))] if old[i] != new[j] else []
    after = [edit.shifted(i + 1) for edit in _split(old[i + 1 :], new[j + 1 :])]
    return before + substitution + after


def _belong_together(old: Words, new: Words) -> bool:
    """Words that were joined or parted, or an edit that moves a capital letter, as in `, it` to `. It`."""
    letters = [re.sub(r"\W", "", "".join(words)).lower() for words in (old, new)]
    return letters[0] == letters[1] or (old[-1] != new[-1] and old[-1].lower() == new[-1].lower())
