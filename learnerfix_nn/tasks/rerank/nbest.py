"""A grammar corrector's candidates for a sentence, before reranking and after."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple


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
