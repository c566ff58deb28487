"""The edits that need no model: those of a team's glossary and of its prh patterns."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.protection import Protection, protection
from learnerfix_nn.japanese.sentences import breaks_a_phrase, rewrapped
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit, PatternRule
from learnerfix_nn.tasks.proofread.patterns import Patterns
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.tasks.proofread.terms import Glossary
from learnerfix_nn.text.edits import without_overlaps

_PASSAGE = re.compile(r"[^。]{1,400}")  # What MeCab can take at once.
_LINE_BREAK = re.compile(r"\r?\n|\r")
_LONG_LINE = re.compile(r"[^\r\n]{20}\Z")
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
        for offset, passage in _passages(text) if self._glossary else ():
            letters = [letter for letter in kana.letters(passage) if letter[0] not in "\r\n"]
            for edit, case in self._glossary.find("".join(letter for letter, _, _ in letters)):
                offsets = [index for _, start, end in letters[edit.start : edit.end] for index in range(start, end)]
                written = passage[offsets[0] : offsets[-1] + 1]
                is_right = edit.original == edit.replacement and kana.standard(case.before) != edit.original
                replacement = written if is_right else rewrapped(passage, offsets, edit.replacement)
                yield CaseEdit.certain(offset + offsets[0], written, replacement, case)


def _passages(text: str) -> Iterator[tuple[int, str]]:
    """Each with its offset. One runs on over a hard wrap, and over no other line break."""
    for match in _PASSAGE.finditer(text):
        passage, start = match[0], 0
        for line_break in _LINE_BREAK.finditer(passage):
            line, following = passage[start : line_break.start()], passage[line_break.end() :]
            splits_a_loanword = _LONG_LINE.search(line) and "ァ" <= following[:1] <= "ー"
            if not (splits_a_loanword or breaks_a_phrase(line, following)):
                yield match.start() + start, line
                start = line_break.end()
        yield match.start() + start, passage[start:]


def _is_allowed(edit: CaseEdit, protected: Protection) -> bool:
    """A rule that names a quotation mark was written for quotations."""
    minimal = trimmed(edit)
    start, end = (minimal.start, minimal.end) if minimal.original or not edit.original else (edit.start, edit.end)
    if protected.is_fixed(start, end):
        return False
    return not protected.is_quoted(start, end) or bool(_QUOTE_MARK.search(edit.original))
