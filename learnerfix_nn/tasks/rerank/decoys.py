"""Plausible false changes: those that annotators made elsewhere, put where they made none."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from learnerfix_nn.corpora.sentences import Corrected
from learnerfix_nn.text.token_edits import TokenEdit, Words

_LONGEST_PATTERN = 2
# With these, a generated candidate has about as many false changes as true ones.
_DECOY_RATE, _TRUE_RATE = 0.6, 0.85

_Site = tuple[str | None, Words, str | None]  # The word before, the changed words, the word after. None is any.


class Decoys:
    """Each kind of change is made falsely about as often as it is made truly, so only its context tells them apart."""

    def __init__(self, sentences: Iterable[Corrected]) -> None:
        self._made: dict[_Site, list[Words]] = defaultdict(list)
        texts = []
        for words, changes in sentences:
            texts.append(words)
            for start, end, new in changes:
                if end - start <= _LONGEST_PATTERN:
                    for site in _sites(words, start, end):
                        self._made[site].append(new)
        self._seen = Counter(site for words in texts for _, _, site in self._known_sites(words))

    def candidate(self, sentence: Corrected, chance: random.Random) -> list[TokenEdit]:
        """Most of the true changes, and some false ones."""
        words, true = sentence
        chosen = [change for change in true if chance.random() < _TRUE_RATE]
        for start, end, site in self._known_sites(words):
            if chance.random() < _DECOY_RATE * len(self._made[site]) / max(self._seen[site], 1):
                decoy = TokenEdit(start, end, chance.choice(self._made[site]))
                # Beside a true change, it might only be another way to say the same.
                near = [c for c in true if c[:2] != (start, end)] + chosen
                if decoy not in true and all(other.end < start or end < other.start for other in near):
                    chosen.append(decoy)
        return sorted(chosen)

    def _known_sites(self, words: Words) -> Iterator[tuple[int, int, _Site]]:
        for start in range(len(words) + 1):
            for end in range(start, min(start + _LONGEST_PATTERN, len(words)) + 1):
                yield from ((start, end, site) for site in _sites(words, start, end) if site in self._made)


def _sites(words: Words, start: int, end: int) -> list[_Site]:
    before, old, after = words[start - 1] if start else "", words[start:end], words[end] if end < len(words) else ""
    return [(before, old, None), (None, old, after), *[(None, old, None)] * bool(old)]
