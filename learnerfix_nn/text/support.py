"""How far a tagger's proposals, which change a word each, support another model's edit of a whole span."""

from collections.abc import Iterable
from itertools import combinations

from learnerfix_nn.text.token_edits import ScoredEdits, Words, apply_edits

_MOST_NEAR, _MOST_TOGETHER = 8, 3


class Support:
    """For the rewritings of `words[start:stop]`."""

    def __init__(self, words: Words, proposals: ScoredEdits, start: int, stop: int) -> None:
        inside = [edit for edit in proposals if edit.start < stop and start < edit.end]
        insertions = [edit for edit in proposals if start <= edit.start == edit.end <= stop]
        near = sorted({*inside, *insertions}, key=lambda edit: (proposals[edit], edit), reverse=True)[:_MOST_NEAR]
        self.of_any_change = min(1.0, sum(proposals[edit] for edit in (inside if start < stop else near)))
        self._sentences: dict[str, float] = {}
        for count in range(1, _MOST_TOGETHER + 1):
            for edits in combinations(near, count):
                if not any(one.conflicts(other) for one, other in combinations(edits, 2)):
                    sentence, prob = _letters(apply_edits(words, edits)), min(proposals[edit] for edit in edits)
                    self._sentences[sentence] = max(prob, self._sentences.get(sentence, 0.0))

    def of(self, sentence: Iterable[str]) -> float:
        """The probability of the least likely among the proposals that give this whole sentence, or 0 if none do."""
        return self._sentences.get(_letters(sentence), 0.0)


def _letters(words: Iterable[str]) -> str:
    """So that "could n't" and "couldn't" compare equal."""
    return "".join(words)
