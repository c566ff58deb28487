"""From a path through the lattice to edits and tagged words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.varieties import VARIANTS, VARIETIES
from learnerfix_nn.tasks.spell.graph import Graph, Node, Reading
from learnerfix_nn.tasks.spell.model import ANY_TAG
from learnerfix_nn.text.edits import Correction, Edit, RunnerUp

_MAX_RUNNERS_UP = 3
_MIN_RUNNER_UP = 0.001


@dataclass(frozen=True)
class TaggedWord:
    """The characters `start:end` of the text as written, with the word they should be and its Penn tag."""

    start: int
    end: int
    word: str
    tag: str


@dataclass(frozen=True)
class SpellCorrection(Correction):
    tokens: list[TaggedWord] = field(default_factory=list)


class Decision(NamedTuple):
    graph: Graph
    tags: Sequence[int]  # For each node; ANY_TAG off the best path.
    confidences: Sequence[float]

    def path(self) -> Iterator[tuple[Reading, list[tuple[Node, int, float]]]]:
        chosen = [
            step for step in zip(self.graph.nodes, self.tags, self.confidences, strict=False) if step[1] != ANY_TAG
        ]
        return ((reading, list(steps)) for reading, steps in groupby(chosen, key=lambda step: step[0].reading))


def collect(
    text: str, decisions: Sequence[Decision], tag_names: Sequence[str], variety: str | None = None
) -> SpellCorrection:
    respell = VARIETIES.get(variety or "", {})
    edits, tokens = [], []
    for decision in decisions:
        for reading, steps in decision.path():
            start, end = steps[0][0].start, steps[-1][0].end
            original, tags = text[start:end], [tag_names[tag] for _, tag, _ in steps]
            words = [original]
            if reading.changed:
                words = _written_out(reading.words, original, respell).split(" ")
                # A word and its other spelling are one correction, so they do not compete.
                twin = VARIANTS.get(reading.words)
                rivals = _rivals(decision, reading)
                confidence = round(min(1, steps[0][2] + rivals.pop(twin or "", 0)), 3)
                others = [RunnerUp(_written_out(w, original, respell), round(p, 3)) for w, p in rivals.items()]
                note = _note(original, " ".join(words))
                edits.append(
                    Edit(
                        start,
                        end,
                        original,
                        " ".join(words),
                        "spell",
                        confidence,
                        note,
                        tuple(others[:_MAX_RUNNERS_UP]),
                    )
                )
            elif reading.written in respell and decision.graph.free[reading.first]:
                words = [_written_out(reading.written, original, respell)]
                note = f"The {str(variety).capitalize()} spelling is “{words[0]}”."
                edits.append(Edit(start, end, original, words[0], "spell", 1.0, note))
            tokens += [
                TaggedWord(s[0].start, s[0].end, word, tag) for s, word, tag in zip(steps, words, tags, strict=True)
            ]
    return SpellCorrection(text, edits, tokens)


def _rivals(decision: Decision, chosen: Reading) -> dict[str, float]:
    """The other corrections of the same words, best first."""
    rivals = {
        node.reading.words: confidence
        for node, confidence in zip(decision.graph.nodes, decision.confidences, strict=False)
        if node.reading[:2] == chosen[:2] and node.reading.changed and node.reading != chosen
    }
    return {words: p for words, p in sorted(rivals.items(), key=lambda rival: -rival[1]) if p >= _MIN_RUNNER_UP}


def _written_out(words: str, original: str, respell: Mapping[str, str]) -> str:
    """In the chosen variety, and in the letter case of the original."""
    words = " ".join("I" if word == "i" else respell.get(word, word) for word in words.split(" "))
    if original.isupper() and len(original) > 1:
        return words.upper()
    return words[0].upper() + words[1:] if original[0].isupper() else words


def _note(original: str, replacement: str) -> str:
    before, after = original.lower().split(), replacement.lower().split()
    if "".join(before) == "".join(after):
        return f"“{replacement}” is written as {'one word' if len(after) == 1 else 'separate words'} here."
    if all(map(english().knows, before)):
        return f"“{original}” is a word, but the one needed here is “{replacement}”."
    return f"The spelling is “{replacement}”."
