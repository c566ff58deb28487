"""What a corpus says about each word: its right spelling and its tag, as far as either is known."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import torch
from jellyfish import metaphone
from rapidfuzz.distance import OSA

from learnerfix_nn.corpora.schema import Record, corrections
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import with_lemmas
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.spell.lattice import Lattice, Node
from learnerfix_nn.tasks.spell.model import ANY_TAG
from learnerfix_nn.text.diff import OffsetMap
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.typography import plain

_SPELLING_CODE = re.compile(r"SX?|R:SPELL")
_WORD_FORM_CODE = re.compile(r"I[VNJYQA]|D[VNJY]")  # Inflection and derivation.
_WORDS = re.compile(r"[a-z]+(?: [a-z]+){0,2}|[a-z]+'(?:s|re)")
_FUNCTION_WORD_ZIPF = 5.9


def is_misspelling(edit: Edit) -> bool:
    """Whether an edit mends spelling: by its code, or with none, because a non-word became a word like it."""
    if edit.kind:
        return bool(_SPELLING_CODE.fullmatch(edit.kind))
    written, word = edit.original.lower(), edit.replacement.lower()
    single = written.isalpha() and word.isalpha() and written != word
    return single and not english().knows(written) and OSA.normalized_distance(written, word) <= 0.5


def is_respacing(edit: Edit) -> bool:
    """Whether an edit only joins or parts words."""
    same_letters = edit.replacement.replace(" ", "") == edit.original.replace(" ", "")
    return same_letters and edit.replacement != edit.original and edit.replacement[:1].isalpha()


def is_word_form(edit: Edit) -> bool:
    """Whether an edit's code marks a wrongly made form of a word."""
    return bool(_WORD_FORM_CODE.fullmatch(edit.kind))


def is_wide(edit: Edit) -> bool:
    """Any of the kinds of error that the paper takes on."""
    return is_misspelling(edit) or is_respacing(edit) or is_word_form(edit)


def is_another_word(written: str, word: str) -> bool:
    """Whether what was written is a word in its own right. Another form of the same word is an error of grammar."""
    return english().lists(written) and with_lemmas(word).isdisjoint(with_lemmas(written))


def is_mistaken_word(edit: Edit) -> bool:
    """Whether an edit with no code gives a real word the one that it looks or sounds like: "collage" for "college".

    It is a guess, good enough to train on but not to score by. Two function words ("in", "on") are left to grammar.
    """
    written, word = edit.original.lower(), edit.replacement.lower()
    if edit.kind or not (written + word).isalpha() or min(map(english().zipf, (written, word))) >= _FUNCTION_WORD_ZIPF:
        return False
    distance = OSA.distance(written, word)
    alike = distance == 1 or (distance == 2 and metaphone(written) == metaphone(word))
    return alike and english().lists(word) and is_another_word(written, word)


def is_taught(edit: Edit) -> bool:
    """Whether the model is trained to make an edit."""
    return is_wide(edit) or is_mistaken_word(edit)


def _only_mends_apostrophe(edit: Edit) -> bool:
    written, word = plain(edit.original).lower(), plain(edit.replacement).lower()
    return written != word and written.replace("'", "") == word.replace("'", "")


def confusions(document: Record, counted: Callable[[Edit], bool] = is_taught) -> Iterator[tuple[str, str]]:
    """Give each word that a document's writer mistook, with what was meant."""
    for edit in filter(counted, corrections(document)):
        written, words = edit.original.lower().strip(), edit.replacement.lower().strip()
        alike = written != words and OSA.normalized_distance(written, words) <= 0.6
        if alike and _WORDS.fullmatch(written) and _WORDS.fullmatch(words):
            yield written, words


class _Label(NamedTuple):
    allowed: bool
    tag: str | None = None


class GoldLabeller:
    """Tags are gold in a treebank. Elsewhere they are the analyzer's, on the corrected text."""

    def __init__(self, document: Record, tagged: Sequence[Sentence]) -> None:
        self._is_treebank = bool(document["sentences"])
        self._edits = corrections(document)
        self._offsets = OffsetMap(self._edits)
        self._tokens = [token for sentence in tagged for token in sentence]
        self._starts = [token.start for token in self._tokens]

    def has_error(self, sentence: Sentence, wanted: Callable[[Edit], bool]) -> bool:
        """Whether a sentence has an error of the wanted kind."""
        return any(wanted(self._edits[i]) for i in self._offsets.touching(sentence[0].start, sentence[-1].end))

    def targets(self, lattice: Lattice, tags: dict[str, int]) -> Tensors:
        """Mark the nodes and tags that a right path may take."""
        labels = [self._label(lattice, node) for node in lattice.nodes]
        # Where the right word is not in the lattice, nothing is taught.
        spans = [range(node.candidate.first, node.candidate.stop) for node in lattice.nodes]
        covered = {index for span, label in zip(spans, labels, strict=True) if label.allowed for index in span}
        allowed = [label.allowed or covered.isdisjoint(span) for span, label in zip(spans, labels, strict=True)]
        return {
            "allowed": torch.tensor(allowed),
            "tag": torch.tensor([tags.get(label.tag or "", ANY_TAG) for label in labels]),
        }

    def _label(self, lattice: Lattice, node: Node) -> _Label:
        candidate = node.candidate
        first, last = lattice.sentence[candidate.first], lattice.sentence[candidate.stop - 1]
        one_for_one = candidate.stop == candidate.first + 1 and (not candidate.changed or " " not in candidate.words)
        non_word = one_for_one and first.text.islower() and not english().knows(candidate.written)
        may_be_unmarked = non_word or candidate in lattice.forms
        if self._is_treebank:  # Its misspellings are not marked.
            return _Label(not candidate.changed or may_be_unmarked, first.xpos if one_for_one else None)
        touching = (self._edits[index] for index in self._offsets.touching(first.start, last.end))
        edits = [edit for edit in touching if edit.start < last.end and first.start < edit.end]
        if not edits:
            return _Label(not candidate.changed, self._tag(first.start, 0))
        edit = edits[0]
        exact = len(edits) == 1 and edit.original.strip().lower() == lattice.text[first.start : last.end].lower()
        if exact and candidate.text == plain(edit.replacement).strip().lower():
            part = sum(other.candidate == candidate and other.target < node.target for other in lattice.nodes)
            return _Label(True, self._tag(edit.start, part))
        if is_taught(edit) or _only_mends_apostrophe(edit):
            return _Label(False)
        # Changed for another reason, which may hide a misspelling.
        return _Label(may_be_unmarked or not candidate.changed)

    def _tag(self, start: int, later: int) -> str | None:
        """Of the corrected token that stands at the written offset `start`, or of one `later` than it."""
        start = self._offsets.start(start)
        index = bisect_left(self._starts, start)
        found = self._starts[index : index + 1] == [start] and index + later < len(self._tokens)
        return self._tokens[index + later].xpos if found else None
