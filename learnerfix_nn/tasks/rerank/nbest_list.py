"""One sentence's candidates, reduced to the distinct edits that they make."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from learnerfix_nn.english.tokenise import tokenise
from learnerfix_nn.tasks.rerank.nbest import Candidate
from learnerfix_nn.text.token_edits import TokenEdit, Words, minimal_edits, spans_after
from learnerfix_nn.text.typography import plain

_CLITIC = re.compile(r"['’](?:s|m|d|re|ve|ll)", re.IGNORECASE)
_RUNAWAY_SLACK = 10  # Words, beyond twice the source's.


class Tokenised(NamedTuple):
    """A text as words and the gaps around them, so that tokenised and natural text give the same words."""

    written: Words
    gaps: Words  # One more than the words.

    @classmethod
    def of(cls, text: str) -> "Tokenised":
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

    def pieces(self) -> list[str]:
        """Gaps and words in turn. Joined, they are the text."""
        return [self.gaps[0], *chain.from_iterable(zip(self.written, self.gaps[1:], strict=True))]

    def unspaced_pairs(self) -> set[tuple[str, str]]:
        return {pair for pair, gap in zip(pairwise(self.written), self.gaps[1:], strict=False) if not gap}


class NBestList:
    """`hypotheses` are the distinct candidates as sets of edits. The first is to leave the sentence alone."""

    def __init__(self, source: str, candidates: Sequence[Candidate]) -> None:
        self.source, self.candidates, self._source = source, candidates, Tokenised.of(source)
        self.words = self._source.words
        self.hypotheses: list[tuple[TokenEdit, ...]] = [()]
        self._spellings: dict[TokenEdit, Tokenised] = {}
        self._unspaced = self._source.unspaced_pairs()
        self.hypothesis_of = [self.add(candidate.text) for candidate in candidates]

    @property
    def edits(self) -> list[TokenEdit]:
        return list(self._spellings)

    @property
    def ranked(self) -> bool:
        """Whether this is one corrector's n-best list. The order of several systems means nothing."""
        return len({candidate.system for candidate in self.candidates}) == 1

    @property
    def votes(self) -> Counter[TokenEdit]:
        """How many candidates make each edit."""
        return Counter(edit for index in self.hypothesis_of if index for edit in self.hypotheses[index])

    def add(self, text: str) -> int | None:
        """The index of its hypothesis, or None if it is empty or runaway."""
        tokenised = Tokenised.of(text)
        if not tokenised.written or not self.words or len(tokenised.written) > 2 * len(self.words) + _RUNAWAY_SLACK:
            return None
        self._unspaced |= tokenised.unspaced_pairs()
        edits = tuple(minimal_edits(self.words, tokenised.words))
        for edit, (start, end) in zip(edits, spans_after(edits), strict=True):
            self._spellings.setdefault(edit, Tokenised(tokenised.written[start:end], tokenised.gaps[start : end + 1]))
        if edits not in self.hypotheses:
            self.hypotheses.append(edits)
        return self.hypotheses.index(edits)

    def text(self, edits: Iterable[TokenEdit]) -> str:
        """The source with the edits in it, each spaced as its candidate had it. All else stays as it was."""
        written, gaps = map(list, self._source)
        for edit in sorted(edits, reverse=True):
            written[edit.start : edit.end] = self._spellings[edit].written
            gaps[edit.start : edit.end + 1] = self._spellings[edit].gaps
        text = "".join(written[:1])
        for (left, right), gap in zip(pairwise(written), gaps[1:], strict=False):
            text += (gap or ("" if self._may_touch(left, right) else " ")) + right
        return self._source.gaps[0] + text + (self._source.gaps[-1] if self.words else "")

    def _may_touch(self, left: str, right: str) -> bool:
        """Among new neighbours, only a mark that the list writes without a space goes without one."""
        if (left, right) in self._unspaced:
            return True
        clings = any((a == left and not a.isalnum()) or (b == right and not b.isalnum()) for a, b in self._unspaced)
        return clings and Tokenised.of(left + right).written == (left, right)
