"""Moodle's online text, which it exports as HTML: in a cell of a worksheet, or as a file for each pupil."""

import re
from html.parser import HTMLParser

FILE_NAME = "onlinetext.html"

_BLOCKS = {"p", "div", "br", "li", "tr", "td", "th", "blockquote", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_MARKED_UP = re.compile(r"\s*<(p|div|h[1-6]|ul|ol|span)\b[^<>]*>.*</\w+>\s*", re.DOTALL | re.IGNORECASE)


def is_html(cell: str) -> bool:
    """Whether a cell is Moodle's marked-up text."""
    return bool(_MARKED_UP.fullmatch(cell))


def visible_text(html: str) -> str:
    """A paragraph a line."""
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return "\n".join(line.strip() for line in "".join(reader.pieces).split("\n") if line.strip())


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._hidden = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.handle_endtag(tag)
        self._hidden = tag in ("script", "style", "title")

    def handle_endtag(self, tag: str) -> None:
        self._hidden = False
        if tag in _BLOCKS:
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self.pieces.append(re.sub(r"[ \t\r\n]+", " ", data))
