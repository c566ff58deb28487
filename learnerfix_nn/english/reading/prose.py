"""A text as models should read it, and their edits carried back to the text as it was typed."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, compress
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.english.rules.broken_words import breaks_in_words
from learnerfix_nn.english.rules.mentions import verbatim_spans
from learnerfix_nn.files.markup import Role, read_markup
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.edits import Edit

_ODD_APOSTROPHE = re.compile(
    r"""(?<=[a-z]) (?: [‘‛＇ʼ′](?=[a-z]) | ["”“](?=(?:t|s|m|d|re|ve|ll|nt)\b(?!["”])) )""", re.VERBOSE | re.IGNORECASE
)
_BULLET = re.compile(r"\A\s*(?:[-*+•・–]|\d{1,3}[.)])\s+[*_]*\Z")
_LONGEST_BULLET = 40  # Characters, with its indent.


class _Stretch(NamedTuple):
    """Visible text, with where each of its characters starts and ends in the source."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    fixed: bool


class Prose:
    """`text` is the source less its markup and code blocks, with entities decoded and broken words made whole.

    Offsets given to the methods are those of `text`.
    """

    def __init__(self, source: str) -> None:
        stretches = list(_visible(source))
        visible = "".join(stretch.text for stretch in stretches)
        shown = [True] * len(visible)
        for index in breaks_in_words(visible):
            shown[index] = False
        self.source = source
        self.text = _ODD_APOSTROPHE.sub("'", "".join(compress(visible, shown)))
        self._starts = list(compress(chain.from_iterable(stretch.starts for stretch in stretches), shown))
        self._ends = list(compress(chain.from_iterable(stretch.ends for stretch in stretches), shown))
        fixed = b"".join(bytes([stretch.fixed]) * len(stretch.text) for stretch in stretches)
        self._fixed = bytearray(compress(fixed, shown))
        for start, end in verbatim_spans(self.text):
            self._fixed[start:end] = b"\1" * (end - start)

    def protected(self, sentence: Sequence[Token]) -> list[bool]:
        """Say of each token whether it must stay: code, an address, a word quoted as a word or marked [sic]."""
        return [not self.allows(token.start, token.end) for token in sentence]

    def allows(self, start: int, end: int) -> bool:
        """Whether an edit may replace this span. An insertion may stand beside what is protected, but not within it."""
        if start == end:
            return not all(self._fixed[max(0, start - 1) : start + 1])
        return not any(self._fixed[start:end])

    def opens_list_item(self, offset: int) -> bool:
        """Whether only a bullet or a number stands before a character on its line."""
        start = self._starts[offset]
        return bool(_BULLET.search(self.source[max(0, start - _LONGEST_BULLET) : start].rpartition("\n")[2]))

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Carry a span of `text` over to the source."""
        if start < end:
            return self._starts[start], self._ends[end - 1]
        follows_word = start == len(self.text) or (start > 0 and not self.text[start - 1].isspace())
        position = self._ends[start - 1] if follows_word else self._starts[start]
        return position, position

    def restore(self, edits: Iterable[Edit]) -> list[Edit]:
        """The edits as edits of the source, less any that would change what is protected or swallow markup."""
        restored = []
        for edit in edits:
            if self.allows(edit.start, edit.end) and (replacement := self._as_typed(edit)) is not None:
                start, end = self.source_span(edit.start, edit.end)
                original = self.source[start:end]
                restored.append(replace(edit, start=start, end=end, original=original, replacement=replacement))
        return restored

    def _as_typed(self, edit: Edit) -> str | None:
        """The replacement, with the marks that stand inside the span kept: "environ-\\nmant" keeps its hyphen."""
        start, end = self.source_span(edit.start, edit.end)
        old, new = self.text[edit.start : edit.end], edit.replacement
        if self.source[start:end] == old:
            return new
        if len(old.split()) != len(new.split()) and not self._is_unbroken(edit.start, edit.end):
            return None
        same_start = Prefix.similarity(old, new)
        same_end = Postfix.similarity(old[same_start:], new[same_start:])
        changed = edit.start + same_start, edit.end - same_end
        if not self._is_unbroken(*changed):
            return None
        first, last = (min(max(offset, start), end) for offset in self.source_span(*changed))
        return self.source[start:first] + new[same_start : len(new) - same_end] + self.source[last:end]

    def _is_unbroken(self, start: int, end: int) -> bool:
        return all(self._ends[index - 1] == self._starts[index] for index in range(start + 1, end))


def _visible(source: str) -> Iterator[_Stretch]:
    markup = read_markup(source)
    for number, block in enumerate(markup.blocks):
        if number:
            yield _Stretch("\n\n", [block.start] * 2, [block.start] * 2, fixed=True)
        for start, end, role in markup.runs(block.start, block.end):
            if role == Role.ENTITY:
                yield from _decoded(source, start, end)
            elif role != Role.MARKUP:
                yield _as_written(source, start, end, fixed=role == Role.LITERAL)


def _decoded(source: str, start: int, end: int) -> Iterator[_Stretch]:
    for entity in re.compile("&[^;]*;").finditer(source, start, end):
        character = html.unescape(entity[0])
        if len(character) == 1:
            yield _Stretch(character, [entity.start()], [entity.end()], fixed=False)
        else:
            yield _as_written(source, *entity.span(), fixed=True)


def _as_written(source: str, start: int, end: int, fixed: bool) -> _Stretch:
    return _Stretch(source[start:end], range(start, end), range(start + 1, end + 1), fixed)
