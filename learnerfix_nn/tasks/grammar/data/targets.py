"""What the tagger is trained toward: weighted tags. An annotator's weigh 1, and a teacher's its confidence."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch

from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.grammar.spellings import NONE_OF_THEM, spellings
from learnerfix_nn.tasks.grammar.tags import NO_PHRASE, Pair, TagVocabulary, caseless_edits, tag
from learnerfix_nn.text.token_edits import ScoredEdits, Words

_UNLABELLED = -100  # What cross_entropy ignores.


class Target(NamedTuple):
    place: int  # The index of a word or of a gap.
    operations: int  # A bit for each that would do. A gap has none.
    phrase: int
    weight: float


def hard_targets(pair: Pair, vocabulary: TagVocabulary) -> Tensors:
    """Give the tags of a sentence's one correction."""
    return _as_tensors(list(_targets(pair, vocabulary, 0, 1.0)))


def soft_targets(words: Words, proposals: ScoredEdits, vocabulary: TagVocabulary) -> Tensors:
    """Give the tags of all a teacher's proposals for a sentence."""
    targets = [
        target
        for (start, end, new), prob in proposals.items()
        for target in _targets(Pair(words[start:end], new), vocabulary, start, prob)
    ]
    return _as_tensors(targets)


def spelling_targets(pair: Pair, is_soft: bool) -> Tensors:
    """Give the candidate that each unknown word became. A teacher leaves such words alone, and so says nothing."""
    became = {index: new for start, end, new in caseless_edits(pair) for index in range(start, end)}

    def chosen(index: int, candidates: Words) -> int:
        numbered = enumerate(candidates, NONE_OF_THEM + 1)
        return next((number for number, word in numbered if word in became.get(index, ())), NONE_OF_THEM)

    targets = [_UNLABELLED if is_soft else chosen(*found) for found in spellings(pair.source).items()]
    return {"spelling_targets": torch.tensor(targets, dtype=torch.long)}


def _targets(pair: Pair, vocabulary: TagVocabulary, offset: int, weight: float) -> Iterator[Target]:
    tags = tag(pair, vocabulary)
    for place, (operations, phrase) in enumerate(zip(tags.operations, tags.replacements, strict=True), offset):
        if operations:
            yield Target(place, operations, phrase, weight)
    for place, phrase in enumerate(tags.insertions, offset):
        if phrase != NO_PHRASE:
            yield Target(place, 0, phrase, weight)


def _as_tensors(targets: Sequence[Target]) -> Tensors:
    of_words = [target for target in targets if target.operations]
    of_gaps = [target for target in targets if not target.operations]
    operations = torch.tensor([target.operations for target in of_words], dtype=torch.long)
    return _columns("word", of_words) | _columns("gap", of_gaps) | {"word_operations": operations}


def _columns(kind: str, targets: Sequence[Target]) -> Tensors:
    """The weights at one place are probabilities, so where they pass 1 they are scaled back."""
    totals: dict[int, float] = defaultdict(float)
    for target in targets:
        totals[target.place] += target.weight
    return {
        f"{kind}_places": torch.tensor([target.place for target in targets], dtype=torch.long),
        f"{kind}_phrases": torch.tensor([target.phrase for target in targets], dtype=torch.long),
        f"{kind}_weights": torch.tensor([target.weight / max(1, totals[target.place]) for target in targets]),
    }
