"""A lattice as tensors."""

import zlib
from collections import Counter
from functools import lru_cache
from math import log1p
from typing import NamedTuple

import numpy as np
import torch
from jellyfish import metaphone
from rapidfuzz.distance import OSA, Levenshtein

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import inflections
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.lattice import lattice_tensors
from learnerfix_nn.layers.subwords import Subwords
from learnerfix_nn.tasks.spell.candidates import Candidate, CandidateGenerator
from learnerfix_nn.tasks.spell.lattice import Lattice, Node

SYMBOLS = 31  # Nothing, a gap, a digit, a space, anything else, and the letters.
ALIGNED_LENGTH = 14
KINDS = 3
AS_WRITTEN, FOR_NON_WORD, FOR_REAL_WORD = range(KINDS)

_PIECES = 3


# Each feature is scaled to lie about between 0 and 1. Their order is the checkpoint's.
class WordFeatures(NamedTuple):
    is_listed: float
    zipf: float
    corpus_count: float
    document_count: float
    inner_bigram: float
    spaces: float
    left_bigram: float
    left_corpus_bigram: float
    right_bigram: float
    right_corpus_bigram: float


class ContextFeatures(NamedTuple):
    is_title: float
    is_upper: float
    in_all_caps: float
    opens_sentence: float
    length: float
    times_corrected: float
    left_zipf: float
    right_zipf: float


class EditFeatures(NamedTuple):
    is_correction: float = 0
    continues_split: float = 0
    edit_distance: float = 0
    relative_distance: float = 0
    confusion_count: float = 0
    same_metaphone: float = 0
    same_initial: float = 0
    votes_as_form: float = 0  # One from the inflector, and one from forms.py.


FEATURES = 2 * len(WordFeatures._fields) + len(ContextFeatures._fields) + len(EditFeatures._fields)


class Featuriser:
    """Without an encoder's `subwords`, a node is described by its dictionary entry, as in the paper."""

    def __init__(self, subwords: Subwords | None) -> None:
        self._subwords = subwords
        self._pieces = lru_cache(maxsize=1 << 16)(_first_pieces)

    def tensors(self, lattice: Lattice, generator: CandidateGenerator, in_document: Counter[str]) -> Tensors:
        """Describe a lattice's nodes as tensors.

        `in_document` counts the words of the whole essay: one who spells a word right once is likely to mean it.
        """
        nodes = lattice.nodes
        features = [_describe(lattice, node, generator, in_document) for node in nodes]
        tensors = {
            "positions_mask": torch.ones(len(lattice.sentence), dtype=torch.bool),
            "kind": torch.tensor([kind_of(node.candidate) for node in nodes]),
            "opens": torch.tensor([node.start == lattice.sentence[node.candidate.first].start for node in nodes]),
            "features": torch.from_numpy(np.array(features, "f2")),
        }
        tensors |= lattice_tensors([node.source for node in nodes], [node.target for node in nodes])
        if self._subwords:
            return tensors | self._for_networks(lattice, self._subwords)
        return tensors | {"entry": torch.tensor([_entry(lattice, node) for node in nodes])}

    def _for_networks(self, lattice: Lattice, subwords: Subwords) -> Tensors:
        nodes = lattice.nodes
        ids, firsts = subwords.encode(lattice.words[:-1] if lattice.all_caps else [t.text for t in lattice.sentence])
        framed = torch.tensor(subwords.framed(ids))
        return {
            "ids": framed,
            "ids_mask": torch.ones_like(framed, dtype=torch.bool),
            "positions": torch.from_numpy(firsts + 1),
            "token": torch.tensor([node.candidate.first for node in nodes]),
            "pieces": torch.from_numpy(np.stack([self._pieces(subwords, node.word) for node in nodes])),
            "characters": torch.from_numpy(np.stack([_aligned(lattice.text[n.start : n.end], n.word) for n in nodes])),
        }


def _first_pieces(subwords: Subwords, word: str) -> np.ndarray:
    ids, firsts = subwords.encode(["a", word])  # As it would stand within a sentence.
    return np.resize(np.array(ids[firsts[1] :], np.int32), _PIECES)


def _entry(lattice: Lattice, node: Node) -> list[int]:
    """The word, what was written for it and whether that is an error; and its shape and endings, for a new word."""
    word, written = node.word, lattice.text[node.start : node.end]
    shape = written[:1].isupper(), written.isupper(), node.candidate.first == 0, word.isalpha(), word[:1].isdigit()
    fields = [word, (written.lower(), word), kind_of(node.candidate), shape, word[-1:], word[-2:], word[-3:]]
    return [zlib.crc32(f"{column} {value}".encode(errors="replace")) for column, value in enumerate(fields)]


def kind_of(candidate: Candidate) -> int:
    """Tell whether a candidate is the text as written, or corrects a real word or a non-word."""
    if not candidate.changed:
        return AS_WRITTEN
    return FOR_REAL_WORD if all(map(english().knows, candidate.written.split())) else FOR_NON_WORD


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


def _describe(lattice: Lattice, node: Node, generator: CandidateGenerator, in_document: Counter[str]) -> list[float]:
    first, stop, written, words = node.candidate
    stats, lexicon, token = generator.stats, generator.lexicon, lattice.sentence[first]
    left, right = lattice.words[first - 1], lattice.words[stop]

    def word_features(phrase: str) -> WordFeatures:
        parts = phrase.split()
        other_uses = max(0, in_document[phrase] - (phrase == written))
        return WordFeatures(
            is_listed=generator.lists(phrase),
            zipf=generator.zipf(phrase) / 7,
            corpus_count=log1p(stats.count(phrase)) / 8,
            document_count=log1p(other_uses + (phrase in generator.user_words)),  # To list a word is to use it.
            inner_bigram=lexicon.pair_strength(*parts[:2]) / 8 if len(parts) > 1 else 0,
            spaces=len(parts) - 1,
            left_bigram=lexicon.pair_strength(left, parts[0]) / 8,
            left_corpus_bigram=log1p(stats.count(f"{left} {parts[0]}")) / 5,
            right_bigram=lexicon.pair_strength(parts[-1], right) / 8,
            right_corpus_bigram=log1p(stats.count(f"{parts[-1]} {right}")) / 5,
        )

    confused, as_written = stats.corrections(written), word_features(written)
    context = ContextFeatures(
        is_title=token.text.istitle(),
        is_upper=token.text.isupper(),
        in_all_caps=lattice.all_caps,
        opens_sentence=first == 0,
        length=min(len(written), 20) / 10,
        times_corrected=log1p(sum(confused.values())) / 2,
        left_zipf=lexicon.zipf(left) / 7,
        right_zipf=lexicon.zipf(right) / 7,
    )
    if not node.candidate.changed:
        return [*as_written, *as_written, *context, *EditFeatures()]
    distance = OSA.distance(written, words)
    is_inflection = not lexicon.knows(written) and words in inflections(written)
    edit = EditFeatures(
        is_correction=1,
        continues_split=node.start > token.start,
        edit_distance=distance / 2,
        relative_distance=distance / len(written),
        confusion_count=log1p(confused.get(words, 0)),
        same_metaphone=metaphone(written) == metaphone(words),
        same_initial=written[0] == words[0],
        votes_as_form=is_inflection + (node.candidate in lattice.forms),
    )
    return [*as_written, *word_features(words), *context, *edit]
