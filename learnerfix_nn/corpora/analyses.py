"""An analyzer that never parses the same batch twice."""

from collections.abc import Sequence

from datasets import Features

from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.corpora.columns import SENTENCES
from learnerfix_nn.storage import digest
from learnerfix_nn.text.document import Analyzer, Sentence, from_rows, to_rows


class CachedAnalyzer:
    """For corpora, which come in the same shards every time. Users' essays are not stored."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer

    @property
    def fingerprint(self) -> str:
        return self._analyzer.fingerprint

    def analyze(self, texts: Sequence[str]) -> list[list[Sentence]]:
        stored = cached(
            "analyses",
            digest(self.fingerprint, list(texts)),
            Features(sentences=SENTENCES),
            lambda: ({"sentences": to_rows(sentences)} for sentences in self._analyzer.analyze(texts)),
        )
        return [from_rows(rows) for rows in stored.data.column("sentences").to_pylist()]

    def parse(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return self._analyzer.parse(sentences)
