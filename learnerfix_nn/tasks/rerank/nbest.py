"""A grammar corrector's candidates for a sentence, before reranking and after."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, runtime_checkable


class Candidate(NamedTuple):
    text: str
    score: float | None = None  # Higher is better.
    system: str | None = None


class RawList(NamedTuple):
    source: str
    candidates: list[Candidate]  # In rank order.
    record: Mapping[str, Any] = {}  # The JSON that it came from, if it did.


@dataclass(frozen=True)
class Reranking:
    source: str
    corrected: str
    candidates: list[Candidate]  # Best first, with our scores. An empty or runaway one has none, and comes last.


@runtime_checkable
class NBestCorrector(Protocol):
    def nbest(self, sentences: list[str], size: int) -> Sequence[Sequence[tuple[str, float]]]:
        """For each sentence, at most `size` distinct hypotheses with their log probabilities, best first."""
