"""A sentence's lattice: every reading of its characters that the model may choose."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from learnerfix_nn.tasks.spell.candidates import Proposer, irregular_pasts
from learnerfix_nn.tasks.spell.guard import is_shouted, protected
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.typography import plain

_MAX_JOINED = 3
_OPENERS = ('"', "'", "(", ":", "-")


class Reading(NamedTuple):
    """The tokens `first:stop`, read as `words`. Both strings are in lower case."""

    first: int
    stop: int
    written: str
    words: str

    @property
    def changed(self) -> bool:
        return self.words != self.written


class Node(NamedTuple):
    """One word of a reading, over the characters `start:end` of the text."""

    reading: Reading
    start: int
    end: int
    word: str
    source: int  # The lattice states that it leads from and to.
    target: int


@dataclass(frozen=True)
class Graph:
    text: str
    sentence: Sentence
    words: list[str]  # In lower case, and with "" at the end, which also serves as index -1.
    nodes: list[Node]
    shouted: bool
    free: list[bool]  # For each token, whether it is an ordinary word: not protected, and not a name.


def build_graph(text: str, sentence: Sentence, proposer: Proposer | None) -> Graph:
    """With no proposer, the only path is the text as written."""
    words = [*(plain(token.text).lower() or token.text for token in sentence), ""]
    readings = [Reading(index, index + 1, word, word) for index, word in enumerate(words[:-1])]
    shouted = is_shouted(sentence)
    fixed = protected(text, sentence)
    # A capital marks a name, unless it starts the sentence or a quotation.
    names = [
        token.text.istitle() and not shouted and index > 0 and words[index - 1] not in _OPENERS
        for index, token in enumerate(sentence)
    ]
    if proposer:
        fixed = [flag or word in proposer.own_words for flag, word in zip(fixed, words, strict=False)]
        offered = list(_corrections(text, sentence, words, fixed, names, proposer))
        # "teached" is wrong for certain, and too far from "taught" for the model to have learned so.
        wrong = {reading.first for reading in offered if reading.words in irregular_pasts(reading.written)}
        readings = [reading for reading in readings if reading.first not in wrong] + offered
    free = [not flag and not name for flag, name in zip(fixed, names, strict=True)]
    return Graph(text, sentence, words, list(_nodes(text, sentence, readings)), shouted, free)


def _nodes(text: str, sentence: Sentence, readings: list[Reading]) -> Iterator[Node]:
    # A split's inner states are its own, so that half of one split is never followed by half of another.
    boundaries, state = {0: 0}, 0
    for stop, group in groupby(sorted(readings, key=attrgetter("stop")), key=attrgetter("stop")):
        ending = list(group)
        boundaries[stop] = state + 1 + sum(reading.words.count(" ") for reading in ending if reading.changed)
        for reading in ending:
            parts = reading.words.split(" ") if reading.changed else [reading.words]
            states = [boundaries[reading.first], *range(state + 1, state + len(parts)), boundaries[stop]]
            state += len(parts) - 1
            spans = pairwise(_cuts(text, sentence, reading, parts))
            for span, part, link in zip(spans, parts, pairwise(states), strict=True):
                yield Node(reading, *span, part, *link)
        state = boundaries[stop]


def _corrections(
    text: str, sentence: Sentence, words: list[str], fixed: list[bool], names: list[bool], proposer: Proposer
) -> Iterator[Reading]:
    for first, written in enumerate(words[:-1]):
        if fixed[first]:
            continue
        for option in proposer.for_word(written, words[first - 1], words[first + 1], names[first]):
            yield Reading(first, first + 1, written, option)
        for last in range(first + 1, min(first + _MAX_JOINED, len(sentence))):
            gap = text[sentence[last - 1].end : sentence[last].start]
            if fixed[last] or names[last] or "\n" in gap or "\r" in gap:
                break
            written = " ".join(words[first : last + 1])
            yield from (Reading(first, last + 1, written, option) for option in proposer.for_words(written))


def _cuts(text: str, sentence: Sentence, reading: Reading, parts: list[str]) -> list[int]:
    """Where each of the reading's words begins among the written characters, and where the last ends."""
    start, end = sentence[reading.first].start, sentence[reading.stop - 1].end
    cuts = [start]
    if len(parts) > 1:
        blocks = Levenshtein.opcodes(text[start:end].lower(), "".join(parts))
        for count in range(1, len(parts)):
            place = len("".join(parts[:count]))
            block = next(block for block in blocks if block.dest_start <= place < block.dest_end)
            cuts.append(start + min(block.src_start + place - block.dest_start, block.src_end))
    return [*cuts, end]
