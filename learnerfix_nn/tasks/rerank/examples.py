"""A pool as tensors. Padding is along the first dimension only, so relations between rows are lists of pairs."""

from collections import Counter
from collections.abc import Iterator, Sequence

import torch
from rapidfuzz.distance import Indel
from torch import Tensor

from learnerfix_nn.english.spacing import natural_gaps
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.rerank.pool import Pool
from learnerfix_nn.tasks.rerank.sparse import count_features, hashed
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits

TRAITS = 8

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


def make_examples(
    pools: Sequence[Pool], systems: Sequence[str], groups: Sequence[str], analyzer: Analyzer | None
) -> Iterator[Tensors]:
    """All that the model reads but the evidence. `analyzer` is for the sparse `groups`."""
    texts = [_natural(apply_edits(pool.words, own)) for pool in pools if pool.changes for own in pool.options]
    analyses = iter(analyzer.analyze(texts) if analyzer else [[]] * len(texts))
    for pool in pools:
        counts = [count_features(next(analyses), groups) for _ in pool.options] if pool.changes else [Counter()]
        yield _votes(pool, systems) | _options(pool) | _sparse(counts)


def _natural(words: Words) -> str:
    return "".join(gap + word for gap, word in zip(natural_gaps(words), words, strict=True))


def _table(rows: Sequence[Sequence[float]], width: int, dtype: torch.dtype = torch.long) -> Tensor:
    return torch.tensor(rows, dtype=dtype).reshape(len(rows), width)


def _votes(pool: Pool, systems: Sequence[str]) -> Tensors:
    """A voter is a usable candidate. Its system is counted from 1, and is 0 if training never met it."""
    number = {change: index for index, change in enumerate(pool.changes)}
    listed = zip(pool.nbest.candidates, pool.option_of, strict=True)
    voters = [(candidate.system, option) for candidate, option in listed if option is not None]
    made = [(option, number[change], 1) for option, own in enumerate(pool.options) for change in own]
    rivals = [(number[a], number[b], 1) for a in number for b in number if a != b and a.conflicts(b)]
    near = [
        (number[a], number[b], 1)
        for a in number
        for b in number
        if not a.conflicts(b) and max(a.start - b.end, b.start - a.end) <= 1
    ]
    return {
        "neighbours": _table(near, 3),
        "voters": _table([(option, systems.index(s) + 1 if s in systems else 0, 1) for s, option in voters], 3),
        "made": _table(made, 3),
        "rivals": _table(rivals, 3),
        "traits": _table([list(map(hashed, _traits(pool.words, change))) for change in number], TRAITS),
        "change_mask": torch.ones(len(number), dtype=torch.bool),
        "ranked": torch.tensor([pool.ranked]),
    }


def _options(pool: Pool) -> Tensors:
    """`own_score` is the corrector's, or minus the rank. What it did not offer scores below all that it did."""
    scores = [candidate.score for candidate in pool.nbest.candidates]
    given = [score for score in scores if score is not None]
    best: dict[int, float] = {}
    for rank, option in enumerate(pool.option_of):
        if option is not None and pool.ranked:
            best.setdefault(option, given[rank] - max(given) if len(given) == len(scores) else -rank)
    unlisted = min(best.values(), default=1) - 1
    return {
        "own_score": torch.tensor([float(best.get(option, unlisted)) for option in range(len(pool.options))]),
        "option_mask": torch.ones(len(pool.options), dtype=torch.bool),
    }


def _sparse(counts: Sequence[Counter[int]]) -> Tensors:
    """Counts less the source's. That ranks the options as the counts do, with a small part of the features."""
    rows = [
        (option, feature, own[feature] - counts[0][feature])
        for option, own in enumerate(counts)
        for feature in sorted(own.keys() | counts[0].keys())
        if own[feature] != counts[0][feature]
    ]
    return {"sparse": _table(rows, 3)}


def _traits(words: Words, change: TokenEdit) -> list[str]:
    """What kind of change it is, from coarse to fine. The first is its operation."""
    old, new = words[change.start : change.end], change.words
    before, after = " ".join(old).lower(), " ".join(new).lower()
    operation = "replace" if old and new else "insert" if new else "delete"
    classes = f"{' '.join(map(_class, old[:3]))}>{' '.join(map(_class, new[:3]))}"
    shared = next(
        (i for i, (a, b) in enumerate(zip(before, after, strict=False)) if a != b), min(map(len, (before, after)))
    )
    likeness = "case" if before == after else round(4 * Indel.normalized_similarity(before, after))
    left, right = words[change.start - 1] if change.start else "^", words[change.end] if words[change.end :] else "$"
    return [
        operation,
        f"sizes {min(len(old), 4)} {min(len(new), 4)} {likeness}",
        f"classes {classes}",
        f"ending {before[shared:]}>{after[shared:]}" if shared > 2 else f"words {before}>{after}",
        f"from {before} {operation}",
        f"to {after} {operation}",
        f"after {_class(left)} {classes}",
        f"before {_class(right)} {classes}",
    ]


def _class(word: str) -> str:
    return _CLASS_OF.get(word.lower(), "word") if word[0].isalnum() else word
