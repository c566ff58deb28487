"""From a path through the lattice to edits and tagged words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple, Self

from jellyfish import metaphone
from rapidfuzz.distance import OSA

from learnerfix_nn.english.reading.writing import Typed, WrittenSentence, typed
from learnerfix_nn.english.words.capitals import in_case_of, is_only_name
from learnerfix_nn.english.words.house_style import HouseStyle
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import can_be_name
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.feedback.catalogue import note, noted
from learnerfix_nn.feedback.reasons.spelling import feedback
from learnerfix_nn.tasks.spell.candidates import Candidate
from learnerfix_nn.tasks.spell.lattice import Lattice, Node
from learnerfix_nn.tasks.spell.model import ANY_TAG
from learnerfix_nn.text.edits import Correction, Edit, RunnerUp
from learnerfix_nn.text.rules import rule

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

    def with_edits(self, edits: list[Edit]) -> Self:
        """The words of an edit that is left out stay as they were written."""
        kept = {edit.start for edit in edits}
        undone = [edit for edit in self.edits if edit.start not in kept]

        def as_left(token: TaggedWord) -> TaggedWord:
            stays = any(edit.start <= token.start and token.end <= edit.end for edit in undone)
            return replace(token, word=self.text[token.start : token.end]) if stays else token

        return replace(self, edits=edits, tokens=list(map(as_left, self.tokens)))


class Step(NamedTuple):
    node: Node
    tag: int
    marginal: float


class Decoding(NamedTuple):
    lattice: Lattice
    tags: Sequence[int]  # For each node; ANY_TAG off the Viterbi path.
    marginals: Sequence[float]

    def path(self) -> Iterator[tuple[Candidate, list[Step]]]:
        """Give the candidates on the best path, each with its nodes."""
        steps = [step for step in map(Step, self.lattice.nodes, self.tags, self.marginals) if step.tag != ANY_TAG]
        return ((candidate, list(group)) for candidate, group in groupby(steps, lambda step: step.node.candidate))


def collect(text: str, decodings: Sequence[Decoding], tag_names: Sequence[str], style: HouseStyle) -> SpellCorrection:
    """Turn a text's decoded sentences into its edits and tagged words."""
    edits, tokens = [], []
    for decoding in decodings:
        for candidate, steps in decoding.path():
            start, end = steps[0].node.start, steps[-1].node.end
            original, tags = text[start:end], [tag_names[step.tag] for step in steps]
            words = [original]
            if candidate.changed and not _is_far_and_doubtful(candidate, steps):
                writer = _Writer(WrittenSentence(text, decoding.lattice.sentence), original, tags[0], style)
                words = list(writer(candidate.words).words)
                edits.append(_edit(decoding, candidate, steps, writer))
            elif (
                style.variety
                and decoding.lattice.free[candidate.first]
                and style.respell(original, tags[0]) != original
            ):
                words = [style.respell(original, tags[0])]
                edit = Edit(start, end, original, words[0], "spell", category="SPELL")
                edits.append(noted(edit, note("variety", variety=style.variety.capitalize())))
            for step, word, tag in zip(steps, words, tags, strict=True):
                tokens.append(TaggedWord(step.node.start, step.node.end, word, tag))
    return SpellCorrection(text, edits, tokens)


@rule("meaning", off=False)
def _is_far_and_doubtful(candidate: Candidate, steps: Sequence[Step]) -> bool:
    """A real word gives way to one that neither looks nor sounds like it only if that is more likely than not."""
    written, words = candidate.written, candidate.words
    is_far = OSA.distance(written, words) > 1 and metaphone(written) != metaphone(words)
    return is_far and len(steps) == 1 and steps[0].marginal < 0.5 and english().lists(written)


@dataclass(frozen=True)
class _Writer:
    """Writes a candidate in the chosen variety, with the capitals that it needs and those that the writer gave."""

    sentence: WrittenSentence
    original: str
    tag: str
    style: HouseStyle

    def __call__(self, words: str) -> Typed:
        cased = in_case_of(self.original, " ".join(self._cased(self.style.respell(word)) for word in words.split(" ")))
        return typed(self.sentence, tuple(cased.split(" ")))

    def _cased(self, word: str) -> str:
        if word == "i" or is_only_name(word) or (self.tag.startswith("NNP") and can_be_name(word)):
            return word.capitalize()
        return self.style.words.get(word, word)


def _edit(decoding: Decoding, candidate: Candidate, steps: Sequence[Step], write: _Writer) -> Edit:
    alternatives = _alternatives(decoding, candidate)
    # A word and its other spelling are one correction, so they do not compete.
    twin_marginal = alternatives.pop(VARIANTS.get(candidate.words, ""), 0)
    confidence = round(min(1, steps[0].marginal + twin_marginal), 3)
    runners_up = tuple(RunnerUp(write(words).text, round(prob, 3)) for words, prob in alternatives.items())
    replacement = write(candidate.words).text
    category, reason = feedback(write.original, replacement)
    span = steps[0].node.start, steps[-1].node.end
    edit = Edit(*span, write.original, replacement, "spell", confidence, category=category)
    return noted(replace(edit, runners_up=runners_up[:_MAX_RUNNERS_UP]), reason)


def _alternatives(decoding: Decoding, chosen: Candidate) -> dict[str, float]:
    """The other corrections of the same words, best first."""
    marginals = {
        node.candidate.words: marginal
        for node, marginal in zip(decoding.lattice.nodes, decoding.marginals, strict=False)
        if node.candidate[:2] == chosen[:2] and node.candidate.changed and node.candidate != chosen
    }
    return {words: prob for words, prob in Counter(marginals).most_common() if prob >= _MIN_RUNNER_UP}
