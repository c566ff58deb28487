"""An n-best list as tensors. Padding is along the first dimension only, so relations are lists of pairs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import torch
from rapidfuzz.distance import Indel, Prefix
from torch import Tensor

from learnerfix_nn.english.reading.tokenise import natural_gaps
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.tasks.rerank.sparse import count_features, hashed
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits

_CLASSES = {
    "article": "a an the",
    "determiner": "this that these those some any many much each every all no other another its their his her our my",
    "preposition": "about as at by for from in into of on over through to with within without among during up out",
    "auxiliary": "am is are was were be been being has have had do does did",
    "modal": "will would can could may might shall should must",
    "pronoun": "i you he she it we they me him us them there who which what where when",
    "conjunction": "and or but so if because although while than",
}
_CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words.split()}


class EditFeatures(NamedTuple):
    """What kind of edit it is, from coarse to fine. Each value is hashed to a row of the checkpoint."""

    operation: str
    sizes: str
    classes: str
    words_or_endings: str
    old_words: str
    new_words: str
    left_context: str
    right_context: str


def make_examples(
    lists: Sequence[NBestList], systems: Sequence[str], groups: Sequence[str], analyzer: Analyzer | None
) -> Iterator[Tensors]:
    """Make all that the model reads but the neural features. `analyzer` is for the sparse `groups`."""
    texts = [_natural(apply_edits(n.words, edits)) for n in lists if n.edits for edits in n.hypotheses]
    analyses = iter(analyzer.analyze(texts) if analyzer else [[]] * len(texts))
    for nbest in lists:
        counts = [count_features(next(analyses), groups) for _ in nbest.hypotheses] if nbest.edits else [Counter()]
        yield _votes(nbest, systems) | _base_scores(nbest) | _sparse(counts)


def _natural(words: Words) -> str:
    return "".join(gap + word for gap, word in zip(natural_gaps(words), words, strict=True))


def _table(rows: Sequence[Sequence[float]], width: int, dtype: torch.dtype = torch.long) -> Tensor:
    return torch.tensor(rows, dtype=dtype).reshape(len(rows), width)


def _votes(nbest: NBestList, systems: Sequence[str]) -> Tensors:
    """A voter is a usable candidate. Its system is counted from 1, and is 0 if training never met it."""
    number = {edit: index for index, edit in enumerate(nbest.edits)}
    listed = zip(nbest.candidates, nbest.hypothesis_of, strict=True)
    system_ids = {system: index for index, system in enumerate(systems, 1)}
    voters = [(index, system_ids.get(c.system or "", 0), 1) for c, index in listed if index is not None]
    made = [(index, number[edit], 1) for index, edits in enumerate(nbest.hypotheses) for edit in edits]
    conflicts, neighbours, width = [], [], len(EditFeatures._fields)
    for a, b in permutations(nbest.edits, 2):
        if a.conflicts(b):
            conflicts.append((number[a], number[b], 1))
        elif max(a.start - b.end, b.start - a.end) <= 1:
            neighbours.append((number[a], number[b], 1))
    return {
        "neighbours": _table(neighbours, 3),
        "voters": _table(voters, 3),
        "made": _table(made, 3),
        "conflicts": _table(conflicts, 3),
        "edit_features": _table([list(map(hashed, _edit_features(nbest.words, edit))) for edit in number], width),
        "edit_mask": torch.ones(len(number), dtype=torch.bool),
        "ranked": torch.tensor([nbest.ranked]),
    }


def _base_scores(nbest: NBestList) -> Tensors:
    """`base_score` is the corrector's, or minus the rank. What it did not offer scores below all that it did."""
    scores = [candidate.score for candidate in nbest.candidates]
    given = [score for score in scores if score is not None]
    best: dict[int, float] = {}
    for rank, hypothesis in enumerate(nbest.hypothesis_of):
        if hypothesis is not None and nbest.ranked:
            best.setdefault(hypothesis, given[rank] - max(given) if len(given) == len(scores) else -rank)
    unlisted = min(best.values(), default=1) - 1
    return {
        "base_score": torch.tensor([float(best.get(index, unlisted)) for index in range(len(nbest.hypotheses))]),
        "hypothesis_mask": torch.ones(len(nbest.hypotheses), dtype=torch.bool),
    }


def _sparse(counts: Sequence[Counter[int]]) -> Tensors:
    """Counts less the source's. That ranks the hypotheses as the counts do, with a small part of the features."""
    rows = [
        (hypothesis, feature, counted[feature] - counts[0][feature])
        for hypothesis, counted in enumerate(counts)
        for feature in sorted(counted.keys() | counts[0].keys())
        if counted[feature] != counts[0][feature]
    ]
    return {"sparse": _table(rows, 3)}


def _edit_features(words: Words, edit: TokenEdit) -> EditFeatures:
    old, new = words[edit.start : edit.end], edit.words
    before, after = " ".join(old).lower(), " ".join(new).lower()
    operation = "replace" if old and new else "insert" if new else "delete"
    classes = f"{' '.join(map(_class, old[:3]))}>{' '.join(map(_class, new[:3]))}"
    shared = Prefix.similarity(before, after)
    likeness = "case" if before == after else round(4 * Indel.normalized_similarity(before, after))
    left, right = words[edit.start - 1] if edit.start else "^", words[edit.end] if words[edit.end :] else "$"
    return EditFeatures(
        operation=operation,
        sizes=f"sizes {min(len(old), 4)} {min(len(new), 4)} {likeness}",
        classes=f"classes {classes}",
        words_or_endings=f"ending {before[shared:]}>{after[shared:]}" if shared > 2 else f"words {before}>{after}",
        old_words=f"from {before} {operation}",
        new_words=f"to {after} {operation}",
        left_context=f"after {_class(left)} {classes}",
        right_context=f"before {_class(right)} {classes}",
    )


def _class(word: str) -> str:
    return _CLASS_OF.get(word.lower(), "word") if word[0].isalnum() else word
