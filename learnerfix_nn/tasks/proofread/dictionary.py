"""The edits that need no model: those of a team's glossary and of its prh patterns."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.protection import Protection, protection
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit, PatternRule
from learnerfix_nn.tasks.proofread.patterns import Patterns
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.tasks.proofread.terms import Glossary
from learnerfix_nn.text.edits import without_overlaps

# A passage that MeCab can take at once. A line break after a long line is only a hard wrap.
_PASSAGE = re.compile(r"(?:[^。\r\n]|(?<=[^\r\n]{20})\r?\n(?=[ァ-ー])){1,400}")
_QUOTE_MARK = re.compile(r"[「」『』［］“”\"]")


class Rulings(NamedTuple):
    edits: list[CaseEdit]
    settled: set[int]  # The offsets that the dictionary has decided, by changing them or by approving them.


class Dictionary:
    def __init__(self, terms: list[Case], patterns: list[PatternRule]) -> None:
        self._glossary, self._patterns = Glossary(terms), Patterns(patterns)

    def __call__(self, text: str) -> Rulings:
        found = [*self._term_edits(text), *self._patterns.edits(text)]
        if not found:
            return Rulings([], set())
        protected = protection(text)
        edits = [edit for edit in found if edit.original != edit.replacement and _is_allowed(edit, protected)]
        return Rulings(without_overlaps(edits), {index for edit in found for index in range(edit.start, edit.end)})

    def _term_edits(self, text: str) -> Iterator[CaseEdit]:
        for passage in _PASSAGE.finditer(text) if self._glossary else ():
            letters = [letter for letter in kana.letters(passage[0]) if letter[0] not in "\r\n"]
            for edit, case in self._glossary.find("".join(letter for letter, _, _ in letters)):
                start, end = letters[edit.start][1], letters[edit.end - 1][2]
                written = passage[0][start:end]
                is_right = edit.original == edit.replacement and kana.standard(case.before) != edit.original
                replacement = written if is_right else edit.replacement + "".join(re.findall(r"[\r\n]", written))
                yield CaseEdit.certain(passage.start() + start, written, replacement, case)


def _is_allowed(edit: CaseEdit, protected: Protection) -> bool:
    """A rule that names a quotation mark was written for quotations."""
    minimal = trimmed(edit)
    start, end = (minimal.start, minimal.end) if minimal.original or not edit.original else (edit.start, edit.end)
    if protected.is_fixed(start, end):
        return False
    return not protected.is_quoted(start, end) or bool(_QUOTE_MARK.search(edit.original))
