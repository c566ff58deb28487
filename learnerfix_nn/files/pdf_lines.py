"""The printed lines of a PDF's pages, with where each stands, and apart from the numbers and headers around them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import Any, NamedTuple

_LINE = re.compile(r"[^\s\0][^\r\n\x02\ufffe]*[\x02\ufffe]?")  # The last two are PDFium's hyphens at a line's end.
_NUMBERED = re.compile(r"(?:(?P<before>\d{1,5})\s+)?(?P<text>.*?)(?:\s(?P<after>\d{1,5}))?", re.DOTALL)
_PAGE_NUMBER = re.compile(r"[-– ]{0,9}(?:page |p\. ?)?\d{1,4}(?: ?(?:/|of) ?\d+)?[-– ]{0,9}", re.IGNORECASE)
_UNPRINTED = re.compile("[\0\x03\x93-\x98]")
_WIDEST_PAGE = 14_400  # Points, by the format.
_HEADER_ZONE, _MARGIN = 0.15, 0.085  # Of the page's height. The second is a little under an inch.


class Box(NamedTuple):
    """In points, with the text running from left to right."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def shares_column(self, other: "Box") -> bool:
        """Whether one is above or below a part of the other."""
        return self.left < other.right and other.left < self.right


class Line(NamedTuple):
    text: str
    box: Box


class Page(NamedTuple):
    lines: list[Line]  # In reading order.
    box: Box


def read_page(page: Any) -> Page:
    """Read a page of pypdfium2, less any line numbers."""
    from pypdfium2.raw import FPDFText_GetUnicode

    layer = page.get_textpage()
    # One character at a time, since PDFium's own string does not line up with the characters' boxes.
    text = "".join(chr(min(FPDFText_GetUnicode(layer.raw, index), 0x10FFFF)) for index in range(layer.count_chars()))
    spans = [(line.start(), line.start() + len(line[0].rstrip())) for line in _LINE.finditer(text)]
    if not spans:
        return Page([], Box(*page.get_bbox()))
    start, end = max(spans, key=lambda span: span[1] - span[0])
    turn = _turning(Box(*layer.get_charbox(start, loose=True)), Box(*layer.get_charbox(end - 1, loose=True)))

    def box_of(start: int, end: int) -> Box:
        first, last = (turn(Box(*layer.get_charbox(index, loose=True))) for index in (start, end - 1))
        return first._replace(right=max(first.right, last.right))

    spans = list(_without_line_numbers(text, spans, box_of))
    lines = [Line(_readable(text[start:end]), box_of(start, end)) for start, end in spans]
    return Page([line for line in lines if line.text], turn(Box(*page.get_bbox())))


def body_and_headers(pages: list[Page]) -> tuple[list[Line], list[str]]:
    """Part the running text from the headers and footers, each of which is given once. Page numbers are dropped."""
    repeats = Counter(key for page in pages for key in {_place_and_wording(line) for line in page.lines})
    body: list[Line] = []
    headers: dict[object, str] = {}
    for number, page in enumerate(pages, 1):
        downwards = sorted(page.lines, key=lambda line: -line.box.top)
        around = {
            *_outermost(downwards, page.box.top, page, repeats, interrupts=number > 1),
            *_outermost(downwards[::-1], page.box.bottom, page, repeats, interrupts=number < len(pages)),
        }
        for line in page.lines:
            if line not in around:
                body.append(line)
            elif not _PAGE_NUMBER.fullmatch(line.text):
                headers.setdefault(_place_and_wording(line)[1], line.text)
    return body, list(headers.values())


def _outermost(inwards: list[Line], edge: float, page: Page, repeats: Counter[Any], interrupts: bool) -> list[Line]:
    """Headers are known by coming again. Where a sentence may run on, so is a line that stands apart in the margin."""

    def depth(line: Line) -> float:
        return max(abs(line.box.top - edge), abs(line.box.bottom - edge))

    def is_around(line: Line) -> bool:
        if _PAGE_NUMBER.fullmatch(line.text) and depth(line) <= depth(inwards[0]) + 3 * line.box.height:
            return True
        if repeats[_place_and_wording(line)] > 1:
            return depth(line) < _HEADER_ZONE * page.box.height
        inner = next((other for other in inwards[:9] if depth(other) > depth(line) + line.box.height / 2), None)
        stands_apart = inner is not None and depth(inner) - depth(line) > 2.5 * line.box.height
        return interrupts and stands_apart and depth(line) < _MARGIN * page.box.height

    return list(takewhile(is_around, inwards))


def _place_and_wording(line: Line) -> tuple[int, str]:
    return round(line.box.bottom), re.sub(r"\d+", "0", line.text)


def _without_line_numbers(
    text: str, spans: list[tuple[int, int]], box_of: Callable[[int, int], Box]
) -> Iterator[tuple[int, int]]:
    """A line number stands clear of its line, where the page has no words above or below it."""
    lines = [line for span in spans if (line := _NUMBERED.fullmatch(text, *span))]
    has_words = bytearray(_WIDEST_PAGE)
    for line in lines:
        if not line["text"].isdecimal():
            points = _points(box_of(*line.span("text")))
            has_words[points] = b"\1" * len(has_words[points])

    def is_marginal(line: re.Match[str], part: str) -> bool:
        if not (line[part] or "").isdecimal():
            return False
        number, words = box_of(*line.span(part)), box_of(*line.span("text"))
        is_clear = part == "text" or max(words.left - number.right, number.left - words.right) > words.height / 2
        return is_clear and not any(has_words[_points(number)])

    for line in lines:
        if not is_marginal(line, "text"):
            start = line.start("text") if is_marginal(line, "before") else line.start()
            yield start, line.end("text") if is_marginal(line, "after") else line.end()


def _points(box: Box) -> slice:
    return slice(max(0, int(box.left)), max(0, int(box.right)))


def _turning(first: Box, last: Box) -> Callable[[Box], Box]:
    """What makes a line run to the right, if it runs from `first` to `last`. Japanese may run down the page."""
    rise = last.bottom - first.bottom
    if abs(rise) <= abs(last.left - first.left):
        return lambda box: box
    if rise < 0:
        return lambda box: Box(_WIDEST_PAGE - box.top, box.left, _WIDEST_PAGE - box.bottom, box.right)
    return lambda box: Box(box.bottom, -box.right, box.top, -box.left)


def _readable(line: str) -> str:
    line = re.sub("[\ufb00-\ufb06]", lambda ligature: unicodedata.normalize("NFKC", ligature[0]), line)
    return _UNPRINTED.sub("", line).encode("utf-16", "surrogatepass").decode("utf-16", "replace").strip()
