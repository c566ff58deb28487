"""Sentences as tensors. A lemma is a rule that rewrites a word's ending, so that a classifier can choose it."""

import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache

import torch
from rapidfuzz.distance import Prefix

from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.subwords import Subwords
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.typography import plain

COLUMNS = ("upos", "xpos", "lemma", "deprel")
SPELLING_BUCKETS = 8192
SPELLING_FEATURES = 5
UNLABELLED = -1

_MIN_RULE_COUNT = 3
# UD 2.15 merged these, and older treebanks still have them.
_RENAMED = {f"{base}:{old}": f"{base}:unmarked" for base in ("obl", "nmod") for old in ("tmod", "npmod")}

Labels = dict[str, list[str]]

_KEEP, _LOWER, _TITLE = "K", "L", "T"
_CASINGS: dict[str, Callable[[str], str]] = {_LOWER: str.lower, _KEEP: str, _TITLE: str.capitalize}


def collect_labels(sentences: Iterable[Sentence]) -> Labels:
    """List the labels of each column that a treebank uses."""
    counts: dict[str, Counter[str]] = {column: Counter() for column in COLUMNS}
    for sentence in sentences:
        for token in sentence:
            for column in COLUMNS:
                counts[column][_label(token, column)] += 1
    counts["lemma"] = Counter({rule: n for rule, n in counts["lemma"].items() if n >= _MIN_RULE_COUNT})
    defaults = {"upos": "X", "xpos": "_", "lemma": lemma_rule("A", "A"), "deprel": "dep"}
    labels = {column: sorted(counts[column].keys() - {"_"}) or [defaults[column]] for column in COLUMNS}
    return labels | {"deprel": sorted({"root", "dep", *labels["deprel"]})}


def inputs(sentence: Sentence, subwords: Subwords) -> Tensors:
    """Make the tensors that the model reads of a sentence."""
    ids, firsts = subwords.encode([token.text for token in sentence])
    framed = torch.tensor(subwords.framed(ids))
    return {
        "ids": framed,
        "ids_mask": torch.ones_like(framed, dtype=torch.bool),
        "positions": torch.tensor([0, *(firsts + 1).tolist()]),  # The start mark stands for the root.
        "positions_mask": torch.ones(len(sentence) + 1, dtype=torch.bool),
        "spelling": torch.tensor([_spelling(word) for word in ("", *(token.text for token in sentence))]),
    }


def targets(sentence: Sentence, indices: dict[str, dict[str, int]]) -> Tensors:
    """Make the tensors of a sentence's gold labels and heads."""
    columns = {c: [indices[c].get(_label(token, c), UNLABELLED) for token in sentence] for c in COLUMNS}
    columns["head"] = [UNLABELLED if token.deprel == "_" else token.head for token in sentence]
    return {column: torch.tensor(values) for column, values in columns.items()}


def _label(token: Token, column: str) -> str:
    value: str = getattr(token, column)
    if column == "lemma" and value != "_":
        return lemma_rule(plain(token.text), plain(value))
    return _RENAMED.get(value, value)


@lru_cache(maxsize=1 << 16)
def _spelling(word: str) -> list[int]:
    """What a first subword does not show, least of all in an uncased encoder: letter case and the ending."""
    word = plain(word)
    kinds = "".join("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in word[:20])
    shape = re.sub(r"(.)\1+", r"\1\1", kinds)
    features = [f"shape {shape}", *(f"{size} {word.lower()[-size:]}" for size in range(1, SPELLING_FEATURES))]
    return [zlib.crc32(feature.encode(errors="replace")) % SPELLING_BUCKETS for feature in features]


def lemma_rule(word: str, lemma: str) -> str:
    """Find the rule that makes a lemma of a word.

    `studies`, `study` -> `L 3 y`: lower the case, cut three letters, add `y`.
    """

    def rule(casing: str) -> tuple[int, str]:
        cased = _CASINGS[casing](word)
        shared = Prefix.similarity(cased, lemma)
        return -shared, f"{casing} {len(cased) - shared} {lemma[shared:]}"

    return min(map(rule, _CASINGS), key=lambda scored: scored[0])[1]


def apply_rule(word: str, rule: str) -> str:
    """Make a word's lemma by a rule."""
    casing, cut, ending = rule.split(" ", 2)
    cased = _CASINGS[casing](word)
    return (cased[: len(cased) - int(cut)] + ending if int(cut) <= len(cased) else "") or word
