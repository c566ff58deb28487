"""From a path through the lattice to edits and tagged words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.varieties import VARIANTS, VARIETIES
from learnerfix_nn.tasks.spell.lattice import Candidate, Lattice, Node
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


class Step(NamedTuple):
    node: Node
    tag: int
    marginal: float


class Decoding(NamedTuple):
    lattice: Lattice
    tags: Sequence[int]  # For each node; ANY_TAG off the Viterbi path.
    marginals: Sequence[float]

    def path(self) -> Iterator[tuple[Candidate, list[Step]]]:
        steps = [step for step in map(Step, self.lattice.nodes, self.tags, self.marginals) if step.tag != ANY_TAG]
        return ((candidate, list(group)) for candidate, group in groupby(steps, lambda step: step.node.candidate))


def collect(
    text: str, decodings: Sequence[Decoding], tag_names: Sequence[str], variety: str | None = None
) -> SpellCorrection:
    respell = VARIETIES.get(variety or "", {})
    edits, tokens = [], []
    for decoding in decodings:
        for candidate, steps in decoding.path():
            start, end = steps[0].node.start, steps[-1].node.end
            original = replacement = text[start:end]
            if candidate.changed:
                replacement = _written_out(candidate.words, original, respell)
                alternatives = _alternatives(decoding, candidate)
                # A word and its other spelling are one correction, so they do not compete.
                twin_marginal = alternatives.pop(VARIANTS.get(candidate.words, ""), 0)
                confidence = round(min(1, steps[0].marginal + twin_marginal), 3)
                others = [RunnerUp(_written_out(w, original, respell), round(p, 3)) for w, p in alternatives.items()]
                note, runners_up = _note(original, replacement), tuple(others[:_MAX_RUNNERS_UP])
                edits.append(Edit(start, end, original, replacement, "spell", confidence, note, runners_up))
            elif candidate.written in respell and decoding.lattice.free[candidate.first]:
                replacement = _written_out(candidate.written, original, respell)
                note = f"The {str(variety).capitalize()} spelling is “{replacement}”."
                edits.append(Edit(start, end, original, replacement, "spell", 1.0, note))
            words = replacement.split(" ") if candidate.changed else [replacement]
            for (node, tag, _), word in zip(steps, words, strict=True):
                tokens.append(TaggedWord(node.start, node.end, word, tag_names[tag]))
    return SpellCorrection(text, edits, tokens)


def _alternatives(decoding: Decoding, chosen: Candidate) -> dict[str, float]:
    """The other corrections of the same words, best first."""
    marginals = {
        node.candidate.words: marginal
        for node, marginal in zip(decoding.lattice.nodes, decoding.marginals, strict=False)
        if node.candidate[:2] == chosen[:2] and node.candidate.changed and node.candidate != chosen
    }
    return {words: prob for words, prob in Counter(marginals).most_common() if prob >= _MIN_RUNNER_UP}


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
