"""The boundaries in a sentence where a slash may go, and what is known about each."""

import zlib
from itertools import pairwise
from typing import NamedTuple

import torch

from learnerfix_nn.english.words.collocations import association
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.subwords import Subwords
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.tree import Tree
from learnerfix_nn.text.typography import plain

MAX_SINCE_SLASH = 15
MAX_TO_END = 8

_LONG_SUBJECT = 4


class Boundaries(NamedTuple):
    offsets: list[int]  # For each space in the sentence, where the word after it starts.
    tensors: Tensors


class _Junction(NamedTuple):
    """The lowest head that spans a boundary, and its dependent on each side. A side that is the head has the head."""

    head: int
    left: int
    right: int


class _WiderFeatures(NamedTuple):
    """The structure beyond the junction, which the paper names as missing. The order is the checkpoint's."""

    left_size: int
    right_label_and_size: tuple[str, int]
    after_long_subject: bool
    in_that_clause: bool
    head_relation: str
    depth: int
    right_label_and_tag: tuple[str, str]


def find_boundaries(sentence: Sentence, kind: str, subwords: Subwords | None, set_phrases: bool) -> Boundaries | None:
    """Describe the boundaries between a sentence's words.

    None for a sentence of one word. `kind` names the model, and so its features.
    """
    after = [index for index in range(1, len(sentence)) if sentence[index - 1].end < sentence[index].start]
    if not after:
        return None
    tree, to_end = Tree(sentence), [min(len(after) - boundary, MAX_TO_END) for boundary in range(len(after))]
    rows = [_describe(tree, index, words, kind) for index, words in zip(after, to_end, strict=True)]
    if set_phrases:
        rows = [[*row, *_cohesion(sentence, index)] for row, index in zip(rows, after, strict=True)]
    tensors = {
        "features": torch.tensor([_hashed(row) for row in rows]),
        "to_end": torch.tensor(to_end) - 1,
        "mask": torch.ones(len(after), dtype=torch.bool),
    }
    if subwords:
        gaps = [" " if index in after else "" for index in range(len(sentence))]
        ids, firsts = subwords.encode([token.text for token in sentence], gaps)
        tensors["ids"] = torch.tensor(subwords.framed(ids))
        # The word before, the last piece before (often a comma), and the word after.
        sides = [[firsts[word], max(0, firsts[i] - 1), firsts[i]] for word, i in zip([0, *after], after, strict=False)]
        tensors["positions"], tensors["sides"] = (torch.tensor(sides) + 1).unique(return_inverse=True)
        tensors |= {f"{name}_mask": torch.ones_like(tensors[name], dtype=torch.bool) for name in ("ids", "positions")}
    return Boundaries([sentence[index].start for index in after], tensors)


def _hashed(values: list[object]) -> list[int]:
    return [zlib.crc32(f"{column} {value}".encode(errors="replace")) for column, value in enumerate(values)]


def _describe(tree: Tree, after: int, to_end: int, kind: str) -> list[object]:
    def word(index: int) -> str:
        return plain(tree.tokens[index].text).lower() if 0 <= index < len(tree.tokens) else ""

    def tag(index: int) -> str:
        return tree.tokens[index].xpos if 0 <= index < len(tree.tokens) else ""

    words = [word(index) for index in range(after - 2, after + 2)]
    if kind == "window":
        commas = [word(index) == "," for index in range(after - 11, after + 10)]
        return [*words, *map(tag, range(after - 7, after + 7)), *commas]

    head, left, right = junction = _junction(tree, after)
    left_label, right_label = (tag(side) if side == head else tree.tokens[side].deprel for side in (left, right))
    head_side, after_comma = (left == head) + 2 * (right == head), word(after - 1) == ","
    local = [tree.tokens[head].upos, left_label, right_label, head_side, after_comma]
    if kind == "odds":
        return [local]
    if kind == "svm":
        return [*local, to_end, *words]
    tag_pairs = [(tag(after - 1), tag(after)), (right_label, tag(after))]  # The encoder stands in for the words.
    return [*local, local, (left_label, right_label), to_end, *tag_pairs, *_wider(tree, junction, right_label)]


def _cohesion(sentence: Sentence, after: int) -> list[object]:
    """A set phrase, the paper's idiom, shows as a run of words that predict each other: takes, care, of."""
    words = [plain(sentence[i].text).lower() if 0 <= i < len(sentence) else "" for i in range(after - 2, after + 2)]
    pairs = [association(*pair) for pair in pairwise(words)]
    before, across, beyond = (pair and pair.mutual_information // 2 for pair in pairs)
    surprise, left, right = pairs[1] and min(pairs[1].surprise, 6), sentence[after - 1].upos, sentence[after].upos
    return [surprise, across, (surprise, right), (across, left, right), (before, surprise, right), (across, beyond)]


def _junction(tree: Tree, after: int) -> _Junction:
    """Punctuation is passed over: where it attaches says little."""
    real = [index for index, token in enumerate(tree.tokens) if token.upos != "PUNCT"]
    left = _path_to_root(tree, max((index for index in real if index < after), default=after - 1))
    right = _path_to_root(tree, min((index for index in real if index >= after), default=after))
    head = next((index for index in left if index in right), left[-1])
    below_head = (path[max(0, path.index(head) - 1)] if head in path else path[-1] for path in (left, right))
    return _Junction(head, *below_head)


def _path_to_root(tree: Tree, index: int) -> list[int]:
    path = [index]
    while (parent := tree.parent(path[-1])) is not None:
        path.append(parent)
    return path


def _wider(tree: Tree, junction: _Junction, right_label: str) -> _WiderFeatures:
    head, left, right = junction
    above = _path_to_root(tree, head)
    left_size, right_size = (1 if side == head else len(tree.span(side)) for side in (left, right))
    return _WiderFeatures(
        left_size=left_size.bit_length(),
        right_label_and_size=(right_label, right_size.bit_length()),
        after_long_subject=left != head and tree.relation(left) in ("nsubj", "csubj") and left_size >= _LONG_SUBJECT,
        in_that_clause=any(tree.relation(index) == "ccomp" for index in above),
        head_relation=tree.tokens[head].deprel,
        depth=min(len(above), 6),
        right_label_and_tag=(right_label, tree.tokens[right].upos),
    )
