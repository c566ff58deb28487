"""A case's own sentence gets that case's correction, with no model."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.sentences import Sentence, rewrapped
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit
from learnerfix_nn.tasks.proofread.rules import split_edits

_MOST_SENTENCES = 5  # That a case joined into one.


class Recalled(NamedTuple):
    case: Case
    start: int
    end: int
    edits: list[CaseEdit]


class Memory:
    def __init__(self, cases: Iterable[Case]) -> None:
        self._by_sentence = {kana.standard(case.before): case for case in cases}

    def __call__(self, text: str, sentences: Sequence[Sentence]) -> Iterator[Recalled]:
        """Find the sentences of a text that the team has corrected before."""
        first = 0
        while first < len(sentences):
            runs = (sentences[first : first + count] for count in range(_MOST_SENTENCES, 0, -1))
            run = next((run for run in runs if _joined(run) in self._by_sentence), ())
            if run:
                yield _recalled(text, run, self._by_sentence[_joined(run)])
            first += len(run) or 1


def _joined(sentences: Sequence[Sentence]) -> str:
    return "".join(sentence.text for sentence in sentences)


def _recalled(text: str, sentences: Sequence[Sentence], case: Case) -> Recalled:
    offsets = [offset for sentence in sentences for span in sentence.spans for offset in range(*span)]
    typed, edits = "".join(text[offset] for offset in offsets), []
    for edit in split_edits(Parse(typed), Parse(case.after)):
        own = offsets[edit.start : edit.end]
        start = offsets[edit.start] if edit.start < len(offsets) else offsets[-1] + 1
        end = own[-1] + 1 if own else start
        edits.append(CaseEdit.certain(start, text[start:end], rewrapped(text, own, edit.replacement), case))
    return Recalled(case, offsets[0], offsets[-1] + 1, edits)
