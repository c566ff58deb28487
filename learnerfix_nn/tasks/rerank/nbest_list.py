"""One sentence's candidates, reduced to the distinct edits that they make."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from learnerfix_nn.english.reading.tokenise import looks_natural, looks_tokenised, natural_gaps, tokenise
from learnerfix_nn.english.reading.writing import Typed, WrittenSentence, write_edits
from learnerfix_nn.tasks.rerank.nbest import Candidate
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.edits import splice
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
        """Cut a text, tokenised or natural, into words and gaps."""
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

    def as_sentence(self) -> WrittenSentence:
        """The same words, with their offsets in the text."""
        pieces = self.pieces()
        edges = list(accumulate(map(len, pieces)))
        return WrittenSentence("".join(pieces), list(map(Token, edges[::2], edges[1::2], self.written)))


class NBestList:
    """`hypotheses` are the distinct candidates as sets of edits. The first is to leave the sentence alone."""

    def __init__(self, source: str, candidates: Sequence[Candidate]) -> None:
        tokenised = Tokenised.of(source)
        self.source, self.candidates = source, candidates
        self.words, self._sentence = tokenised.words, tokenised.as_sentence()
        self.hypotheses: list[tuple[TokenEdit, ...]] = [()]
        self._spellings: dict[TokenEdit, Typed] = {}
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
        gaps = self._gaps_like_source(text, tokenised)
        edits = tuple(minimal_edits(self.words, tokenised.words))
        for edit, (start, end) in zip(edits, spans_after(edits), strict=True):
            self._spellings.setdefault(edit, Typed(tokenised.written[start:end], gaps[start : end + 1]))
        if edits not in self.hypotheses:
            self.hypotheses.append(edits)
        return self.hypotheses.index(edits)

    def text(self, edits: Iterable[TokenEdit]) -> str:
        """The source with the edits in it, each spaced as its candidate had it. All else stays as it was."""
        return splice(self.source, write_edits(self._sentence, dict.fromkeys(edits, 1.0), self._spellings))

    def _gaps_like_source(self, text: str, candidate: Tokenised) -> Words:
        """A candidate's own gaps, unless it is tokenised and the source is not, or the other way round."""
        if looks_tokenised(self.source) and looks_natural(text):
            return (" ",) * len(candidate.gaps)
        if looks_natural(self.source) and looks_tokenised(text):
            return (*natural_gaps(candidate.words), " ")
        return (candidate.gaps[0] or " ", *candidate.gaps[1:-1], " ")
