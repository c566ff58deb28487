"""The prose of a Japanese text, sentence by sentence."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from learnerfix_nn.files.markup import Block, Role, read_markup
from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.protection import quotations

_LONGEST_SENTENCE = 400  # Characters. Text with no punctuation is cut there.
_WRAPPED_LINE = 20  # A shorter line was ended on purpose.

_LINE = re.compile(r"[ \t　>]*([^\r\n]*[^\s])")
_OPENING_MARKS = re.compile(r"[*_~\[!]{0,8}\Z")
_CLOSING_MARKS = re.compile(r"(?:[*_~]|\]\([^)\n]*\))*")
_STOP = re.compile(r"[。｡！？．]+[」』）)]*")
_JAPANESE = re.compile(r"[ぁ-ヿ㐀-鿿ｦ-ﾝ]")


class Sentence(NamedTuple):
    """Its text has standard kana, and lacks the line breaks of a hard-wrapped paragraph."""

    text: str
    spans: list[tuple[int, int]]  # Of each of its letters, in the document.

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Carry a span of the sentence over to its document."""
        first = self.spans[start][0] if start < len(self.spans) else self.spans[-1][1]
        return first, self.spans[end - 1][1] if start < end else first

    def as_typed(self, document: str) -> str:
        """Give the sentence's characters as the document has them."""
        return "".join(document[start:end] for start, end in self.spans)


def has_japanese(text: str) -> bool:
    """Whether a text holds any Japanese letter."""
    return bool(_JAPANESE.search(text))


def sentences(text: str, block_quotes: bool = False) -> Iterator[Sentence]:
    """Give the sentences that have Japanese in them. A quotation stays whole, inside the one that quotes it."""
    markup = read_markup(text)
    in_quotation = {index for start, end in quotations(text, markup.roles) for index in range(start, end - 1)}
    for block in markup.blocks:
        if block.quoted and not block_quotes:
            continue
        for offsets in _paragraphs(text, block, in_quotation):
            paragraph = "".join(text[index] for index in offsets)
            stops = [
                match.end()
                for match in _STOP.finditer(paragraph)
                if markup.roles[offsets[match.start()]] == Role.PROSE and offsets[match.start()] not in in_quotation
            ]
            for start, stop in zip([0, *stops], [*stops, len(paragraph)], strict=True):
                start = stop - len(paragraph[start:stop].lstrip())
                for cut in range(start, stop, _LONGEST_SENTENCE):
                    end = min(stop, cut + _LONGEST_SENTENCE)
                    if has_japanese(paragraph[cut:end]):
                        yield _sentence(paragraph[cut:end], offsets[cut:end])


def sentence_texts(text: str) -> list[str]:
    """Give the sentences as they were typed, with those of block quotes."""
    return [sentence.as_typed(text) for sentence in sentences(text, block_quotes=True)]


def _paragraphs(text: str, block: Block, in_quotation: set[int]) -> Iterator[list[int]]:
    """The offsets of the lines that run on into each other."""
    opening = _OPENING_MARKS.search(text, max(0, block.start - 8), block.start)
    closing = _CLOSING_MARKS.match(text, block.end)
    assert opening and closing  # Each may be empty.
    offsets: list[int] = []
    for line in _LINE.finditer(text, opening.start(), closing.end()):
        offsets += range(*line.span(1))
        width = line.end() - text.rfind("\n", max(0, line.end() - _WRAPPED_LINE), line.end()) - 1
        if width < _WRAPPED_LINE and line.end() - 1 not in in_quotation:
            yield offsets
            offsets = []
    yield offsets


def _sentence(typed: str, offsets: list[int]) -> Sentence:
    letters = list(kana.letters(typed))
    spans = [(offsets[start], offsets[end - 1] + 1) for _, start, end in letters]
    return Sentence("".join(letter for letter, _, _ in letters), spans)
