"""Plausible false edits: those that annotators made elsewhere, put where they made none."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import Corrected, corrected_sentences
from learnerfix_nn.text.token_edits import TokenEdit, Words

_LONGEST_PATTERN = 2
# With these, a generated candidate has about as many false edits as true ones.
_NEGATIVE_RATE, _POSITIVE_RATE = 0.6, 0.85

_Site = tuple[str | None, Words, str | None]  # The word before, the changed words, the word after. None is any.


class NegativeSampler:
    """Each kind of edit is made falsely about as often as it is made truly, so only its context tells them apart."""

    def __init__(self, documents: Iterable[Record]) -> None:
        self._made: dict[_Site, list[Words]] = defaultdict(list)
        texts = []
        for words, edits in chain.from_iterable(map(corrected_sentences, documents)):
            texts.append(words)
            for start, end, new in edits:
                if end - start <= _LONGEST_PATTERN:
                    for site in _sites(words, start, end):
                        self._made[site].append(new)
        self._seen = Counter(site for words in texts for _, _, site in self._known_sites(words))

    def candidate(self, sentence: Corrected, rng: random.Random) -> list[TokenEdit]:
        """Most of the true edits, and some false ones."""
        words, true = sentence
        chosen = [edit for edit in true if rng.random() < _POSITIVE_RATE]
        for start, end, site in self._known_sites(words):
            if rng.random() < _NEGATIVE_RATE * len(self._made[site]) / max(self._seen[site], 1):
                negative = TokenEdit(start, end, rng.choice(self._made[site]))
                # Beside a true edit, it might only be another way to say the same.
                near = [c for c in true if c[:2] != (start, end)] + chosen
                if negative not in true and all(other.end < start or end < other.start for other in near):
                    chosen.append(negative)
        return sorted(chosen)

    def _known_sites(self, words: Words) -> Iterator[tuple[int, int, _Site]]:
        for start in range(len(words) + 1):
            for end in range(start, min(start + _LONGEST_PATTERN, len(words)) + 1):
                yield from ((start, end, site) for site in _sites(words, start, end) if site in self._made)


def _sites(words: Words, start: int, end: int) -> list[_Site]:
    before, old, after = words[start - 1] if start else "", words[start:end], words[end] if end < len(words) else ""
    in_context: list[_Site] = [(before, old, None), (None, old, after)]
    return [*in_context, (None, old, None)] if old else in_context
