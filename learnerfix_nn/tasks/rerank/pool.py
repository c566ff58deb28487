"""One sentence's candidates, reduced to the distinct changes that they make."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from learnerfix_nn.english.tokenise import tokenise
from learnerfix_nn.tasks.rerank.nbest import NBest
from learnerfix_nn.text.token_edits import TokenEdit, Words, minimal_edits
from learnerfix_nn.text.typography import plain

_CLITIC = re.compile(r"['’](?:s|m|d|re|ve|ll)", re.IGNORECASE)
_RUNAWAY_SLACK = 10  # Words, beyond twice the source's.


class Spelt(NamedTuple):
    """A text as words and the gaps around them, so that tokenised and natural text give the same words."""

    written: Words
    gaps: Words  # One more than the words.

    @classmethod
    def of(cls, text: str) -> "Spelt":
        spans = []
        for chunk in re.finditer(r"\S+", text):
            tokens = [(0, len(chunk[0]))] if _CLITIC.fullmatch(chunk[0]) else [t[:2] for t in tokenise(chunk[0])]
            spans += [(chunk.start() + start, chunk.start() + end) for start, end in tokens]
        edges = [0, *(edge for span in spans for edge in span), len(text)]
        gaps = tuple(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        return cls(tuple(text[start:end] for start, end in spans), gaps)

    @property
    def words(self) -> Words:
        return tuple(plain(word) or word for word in self.written)

    def unspaced_pairs(self) -> set[tuple[str, str]]:
        return {pair for pair, gap in zip(pairwise(self.written), self.gaps[1:], strict=False) if not gap}


class Pool:
    """`options` are the distinct candidates as sets of changes. The first is to leave the sentence alone."""

    def __init__(self, nbest: NBest) -> None:
        self.nbest, self._source = nbest, Spelt.of(nbest.source)
        self.words = self._source.words
        self.options: list[tuple[TokenEdit, ...]] = [()]
        self.option_of: list[int | None] = []  # For each candidate. None if it is empty or runaway.
        self._spellings: dict[TokenEdit, Spelt] = {}
        self._unspaced = self._source.unspaced_pairs()
        for candidate in nbest.candidates:
            self.option_of.append(self.add(candidate.text))

    @property
    def changes(self) -> list[TokenEdit]:
        return list(self._spellings)

    @property
    def ranked(self) -> bool:
        """Whether this is one corrector's n-best list. The order of several systems means nothing."""
        return len({candidate.system for candidate in self.nbest.candidates}) == 1

    def add(self, text: str) -> int | None:
        spelt = Spelt.of(text)
        if not spelt.written or not self.words or len(spelt.written) > 2 * len(self.words) + _RUNAWAY_SLACK:
            return None
        self._unspaced |= spelt.unspaced_pairs()
        changes, growth = tuple(minimal_edits(self.words, spelt.words)), 0
        for change in changes:
            start, end = change.start + growth, change.start + growth + len(change.words)
            self._spellings.setdefault(change, Spelt(spelt.written[start:end], spelt.gaps[start : end + 1]))
            growth = end - change.end
        if changes not in self.options:
            self.options.append(changes)
        return self.options.index(changes)

    def text(self, changes: Iterable[TokenEdit]) -> str:
        """The source with the changes in it, each spaced as its candidate had it. All else stays as it was."""
        written, gaps = map(list, self._source)
        for change in sorted(changes, reverse=True):
            written[change.start : change.end] = self._spellings[change].written
            gaps[change.start : change.end + 1] = self._spellings[change].gaps
        text = "".join(written[:1])
        for (left, right), gap in zip(pairwise(written), gaps[1:], strict=False):
            text += (gap or ("" if self._may_touch(left, right) else " ")) + right
        return self._source.gaps[0] + text + (self._source.gaps[-1] if self.words else "")

    def _may_touch(self, left: str, right: str) -> bool:
        """Among new neighbours, only a mark that the list writes without a space goes without one."""
        if (left, right) in self._unspaced:
            return True
        clings = any((a == left and not a.isalnum()) or (b == right and not b.isalnum()) for a, b in self._unspaced)
        return clings and Spelt.of(left + right).written == (left, right)
