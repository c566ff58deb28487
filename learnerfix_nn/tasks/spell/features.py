"""A lattice as tensors."""

from collections import Counter
from functools import lru_cache
from math import log1p

import numpy as np
import torch
from jellyfish import metaphone
from rapidfuzz.distance import OSA, Levenshtein

from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.lattice import lattice_tensors
from learnerfix_nn.layers.subwords import Subwords
from learnerfix_nn.tasks.spell.candidates import Proposer, inflections
from learnerfix_nn.tasks.spell.graph import Graph, Node

FEATURES = 36
SYMBOLS = 31  # Nothing, a gap, a digit, a space, anything else, and the letters.
ALIGNED_LENGTH = 14
AS_WRITTEN, FOR_NON_WORD, FOR_REAL_WORD = range(3)

_PIECES = 3


class Featuriser:
    def __init__(self, subwords: Subwords) -> None:
        self._subwords = subwords
        self._pieces = lru_cache(maxsize=1 << 16)(self._first_pieces)

    def tensors(self, graph: Graph, proposer: Proposer, in_document: Counter[str]) -> Tensors:
        """`in_document` counts the words of the whole essay: one who spells a word right once is likely to mean it."""
        nodes, knows = graph.nodes, proposer.lexicon.knows
        ids, firsts = self._subwords.encode(graph.words[:-1] if graph.shouted else [t.text for t in graph.sentence])
        kinds = [FOR_REAL_WORD if all(map(knows, n.reading.written.split())) else FOR_NON_WORD for n in nodes]
        tensors = {
            "ids": torch.tensor(self._subwords.framed(ids)),
            "positions": torch.from_numpy(firsts + 1),
            "token": torch.tensor([node.reading.first for node in nodes]),
            "kind": torch.tensor(
                [kind if n.reading.changed else AS_WRITTEN for n, kind in zip(nodes, kinds, strict=True)]
            ),
            "opens": torch.tensor([node.start == graph.sentence[node.reading.first].start for node in nodes]),
            "pieces": torch.from_numpy(np.stack([self._pieces(node.word) for node in nodes])),
            "characters": torch.from_numpy(np.stack([_aligned(graph.text[n.start : n.end], n.word) for n in nodes])),
            "features": torch.from_numpy(np.array([_describe(graph, n, proposer, in_document) for n in nodes], "f2")),
        }
        masks = {f"{name}_mask": torch.ones_like(tensors[name], dtype=torch.bool) for name in ("ids", "positions")}
        return tensors | masks | lattice_tensors([node.source for node in nodes], [node.target for node in nodes])

    def _first_pieces(self, word: str) -> np.ndarray:
        ids, firsts = self._subwords.encode(["a", word])  # As it would stand within a sentence.
        return np.resize(np.array(ids[firsts[1] :], np.int32), _PIECES)


@lru_cache(maxsize=1 << 16)
def _aligned(written: str, word: str) -> np.ndarray:
    """The two strings side by side, as one number a pair of characters. A long word keeps its end."""
    written, word = written.lower()[-2 * ALIGNED_LENGTH :], word[-2 * ALIGNED_LENGTH :]
    pairs = [
        _symbol(written[block.src_start : block.src_end], step) * SYMBOLS
        + _symbol(word[block.dest_start : block.dest_end], step)
        for block in Levenshtein.opcodes(written, word)
        for step in range(max(block.src_end - block.src_start, block.dest_end - block.dest_start))
    ]
    return np.array(([0] * ALIGNED_LENGTH + pairs)[-ALIGNED_LENGTH:], np.int16)


def _symbol(characters: str, index: int) -> int:
    if index >= len(characters):
        return 1
    character = characters[index]
    if "a" <= character <= "z":
        return 5 + ord(character) - ord("a")
    return 2 if character.isdigit() else 3 if character.isspace() else 4


def _describe(graph: Graph, node: Node, proposer: Proposer, in_document: Counter[str]) -> list[float]:
    """Each value is scaled to lie about between 0 and 1."""
    first, stop, written, words = node.reading
    usage, lexicon, token = proposer.usage, proposer.lexicon, graph.sentence[first]
    left, right = graph.words[first - 1], graph.words[stop]

    def standing(phrase: str) -> list[float]:
        parts = phrase.split()
        values = [
            proposer.lists(phrase),
            proposer.zipf(phrase) / 7,
            log1p(usage.count(phrase)) / 8,
            log1p(max(0, in_document[phrase] - (phrase == written))),
            lexicon.pair_strength(*parts[:2]) / 8 if len(parts) > 1 else 0,
            len(parts) - 1,
        ]
        for pair in ((left, parts[0]), (parts[-1], right)):
            values += [lexicon.pair_strength(*pair) / 8, log1p(usage.count(" ".join(pair))) / 5]
        return values

    confused, own = usage.corrections(written), standing(written)
    setting = [
        token.text.istitle(),
        token.text.isupper(),
        graph.shouted,
        first == 0,
        min(len(written), 20) / 10,
        log1p(sum(confused.values())) / 2,
        lexicon.zipf(left) / 7,
        lexicon.zipf(right) / 7,
    ]
    if not node.reading.changed:
        return own + own + setting + [0] * 8
    distance = OSA.distance(written, words)
    change = [
        1,
        node.start > token.start,
        distance / 2,
        distance / len(written),
        log1p(confused.get(words, 0)),
        metaphone(written) == metaphone(words),
        written[0] == words[0],
        not lexicon.knows(written) and words in inflections(written),
    ]
    return own + standing(words) + setting + change
