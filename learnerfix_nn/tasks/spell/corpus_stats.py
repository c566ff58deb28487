"""What the training corpora teach beyond the lexicon: learners' words, word pairs and confusions."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.text.typography import plain

# Rarer words and pairs are not kept: they are mostly uncorrected slips, and would quote the corpus.
_MIN_COUNT = 3


@dataclass
class CorpusStats:
    counts: Counter[str] = field(default_factory=Counter)  # Of words and of "word pairs", in corrected text.
    confusions: dict[str, Counter[str]] = field(default_factory=dict)  # Written -> corrections.
    left_out: "CorpusStats | None" = None

    def add(self, corrected_text: str, confusions: Iterable[tuple[str, str]]) -> "CorpusStats":
        """Count a corrected text's words and pairs, and its writer's confusions."""
        words = [plain(token.text).lower() for token in tokenise(corrected_text)]
        self.counts.update([*words, *map(" ".join, pairwise(words))])
        for written, word in confusions:
            self.confusions.setdefault(written, Counter())[word] += 1
        return self

    def without(self, essay: "CorpusStats") -> "CorpusStats":
        """Leave-one-out: if an essay saw its corrections here, the model would learn to trust these tables blindly."""
        return CorpusStats(self.counts, self.confusions, essay)

    def count(self, words: str) -> int:
        """How often a word or a pair was seen, or 0 if too seldom to trust."""
        count = self.counts.get(words, 0) - (self.left_out.counts.get(words, 0) if self.left_out else 0)
        return count if count >= _MIN_COUNT else 0

    def corrections(self, written: str) -> dict[str, int]:
        """Give what learners meant by a word, and how often."""
        if self.left_out and written in self.left_out.confusions:
            return self.confusions[written] - self.left_out.confusions[written]
        return self.confusions.get(written, {})

    def to_json(self) -> dict[str, Any]:
        counts = {words: count for words, count in sorted(self.counts.items()) if count >= _MIN_COUNT}
        return {"counts": counts, "confusions": self.confusions}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "CorpusStats":
        confusions = {written: Counter(words) for written, words in stored["confusions"].items()}
        return cls(Counter(stored["counts"]), confusions)
