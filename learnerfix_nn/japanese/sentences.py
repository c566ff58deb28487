"""The prose of a Japanese text, sentence by sentence."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from learnerfix_nn.files.markup import Block, Role, read_markup
from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.protection import quotations
from learnerfix_nn.japanese.words import FUNCTION_WORDS, analyse

_LONGEST_SENTENCE = 400  # Characters. Text with no punctuation is cut there.
_WRAPPED_LINE = 20  # A shorter line was ended on purpose, unless it stops in the middle of a phrase.
_AROUND_A_BREAK = 8  # Letters that are read on each side.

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


def breaks_a_phrase(line: str, following: str) -> bool:
    """Whether a line ends inside a word, or just before or after the particle that ties it to the next line."""
    tail, head = kana.standard(line[-_AROUND_A_BREAK:]), kana.standard(following[:_AROUND_A_BREAK])
    if not (has_japanese(tail) and has_japanese(head[:1])):
        return False
    words = analyse(tail + head).words
    ends = accumulate(len(word.text) for word in words)
    index, end = next((index, end) for index, end in enumerate(ends) if end >= len(tail))
    if end > len(tail):
        return bool(words[index].reading)
    return words[index].detail in ("格助詞", "読点") or words[index + 1].pos in FUNCTION_WORDS or head[0] == "ー"


def rewrapped(document: str, offsets: Sequence[int], replacement: str) -> str:
    """Give the replacement of the letters at `offsets`, with the line break that lies among them.

    The break keeps its place if the letters on one side of it stay, and goes last otherwise.
    """
    gaps = [(count, document[a + 1 : b]) for count, (a, b) in enumerate(pairwise(offsets), 1) if b > a + 1]
    if not gaps:
        return replacement
    letters = "".join(document[offset] for offset in offsets)
    before, after = letters[: gaps[0][0]], letters[gaps[0][0] :]
    place = len(before) if replacement.startswith(before) else len(replacement.removesuffix(after))
    return replacement[:place] + "".join(gap for _, gap in gaps) + replacement[place:]


def _paragraphs(text: str, block: Block, in_quotation: set[int]) -> Iterator[list[int]]:
    """The offsets of the lines that run on into each other."""
    opening = _OPENING_MARKS.search(text, max(0, block.start - 8), block.start)
    closing = _CLOSING_MARKS.match(text, block.end)
    assert opening and closing  # Each may be empty.
    offsets: list[int] = []
    for line, following in pairwise([*_LINE.finditer(text, opening.start(), closing.end()), None]):
        assert line
        offsets += range(*line.span(1))
        width = line.end() - text.rfind("\n", max(0, line.end() - _WRAPPED_LINE), line.end()) - 1
        runs_on = width >= _WRAPPED_LINE or line.end() - 1 in in_quotation
        if not (runs_on or (following and breaks_a_phrase(line[1], following[1]))):
            yield offsets
            offsets = []
    yield offsets


def _sentence(typed: str, offsets: list[int]) -> Sentence:
    letters = list(kana.letters(typed))
    spans = [(offsets[start], offsets[end - 1] + 1) for _, start, end in letters]
    return Sentence("".join(letter for letter, _, _ in letters), spans)
