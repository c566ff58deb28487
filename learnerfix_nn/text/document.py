"""Documents and their analysis."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from learnerfix_nn.text.typography import plain


class NamedText(NamedTuple):
    id: str | int
    text: str


class Token(NamedTuple):
    """A word, with its offsets into the document and its Universal Dependencies annotation."""

    start: int
    end: int
    text: str
    lemma: str = "_"
    upos: str = "_"
    xpos: str = "_"
    head: int = 0  # Counted from 1 within the sentence; 0 is the root.
    deprel: str = "_"


Sentence = list[Token]


def plain_words(sentence: Sentence) -> tuple[str, ...]:
    """Give a sentence's words with their typographic quotes made plain."""
    return tuple(plain(token.text) for token in sentence)


def to_rows(sentences: Sequence[Sentence]) -> list[list[dict[str, Any]]]:
    """Turn sentences into plain data, for Arrow."""
    return [[token._asdict() for token in sentence] for sentence in sentences]


def from_rows(rows: list[list[dict[str, Any]]]) -> list[Sentence]:
    """Turn stored rows back into sentences."""
    return [[Token(**token) for token in sentence] for sentence in rows]


class Analyzer(Protocol):
    @property
    def fingerprint(self) -> str:
        """Differs whenever the analyses may differ, so that they can be cached."""

    def analyze(self, texts: Sequence[str]) -> list[list[Sentence]]:
        """Split each text into sentences, and tag and parse them."""

    def parse(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Tag and parse sentences that are already split into words."""
