"""A client's text: what we check of it, and where each character of that stands in the client's own."""

import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from learnerfix_nn.errors import InputError


class Piece(NamedTuple):
    written: str
    stand_in: str | None = None  # For markup: what is checked in its place.


class AnnotatedText:
    """`text` is to be checked. The client counts in UTF-16 units of all that it wrote, markup included."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._is_prose: list[bool] = []
        checked, position = [], 0
        for written, stand_in in pieces:
            if stand_in is None:
                for character in written:
                    self._add(position, position := position + utf16_length(character), is_prose=True)
            else:
                for _ in stand_in:
                    self._add(position, position + utf16_length(written), is_prose=False)
                position += utf16_length(written)
            checked.append(written if stand_in is None else stand_in)
        # An editor may cut an emoji in half. The replacement character is one unit too.
        self.text = re.sub("[\ud800-\udfff]", "\ufffd", "".join(checked))

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The client's offsets for `text[start:end]`, which is not empty."""
        return self._starts[start], self._ends[end - 1]

    def is_replaceable(self, start: int, end: int) -> bool:
        """Whether the client can replace `text[start:end]` and lose none of its markup."""
        first, last = self.span(start, end)
        return all(self._is_prose[start:end]) and last - first == utf16_length(self.text[start:end])

    def _add(self, start: int, end: int, is_prose: bool) -> None:
        self._starts.append(start)
        self._ends.append(end)
        self._is_prose.append(is_prose)


def utf16_length(text: str) -> int:
    """Count a text's length as JavaScript and Java do."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def parse_data(data: str) -> list[Piece]:
    """The `data` parameter: JSON with either `text` or `annotation`."""
    try:
        found = json.loads(data, strict=False)
    except (ValueError, RecursionError):
        raise InputError("'data' is not valid JSON") from None
    match found:
        case {"text": str(text)} if "annotation" not in found:
            return [Piece(text)]
        case {"annotation": list(pieces)} if "text" not in found:
            return list(map(_parse_piece, pieces))
    raise InputError("'data' needs either a string as 'text' or a list as 'annotation'")


def _parse_piece(piece: Any) -> Piece:
    match piece:
        case {"text": str(text)} if "markup" not in piece:
            return Piece(text)
        case {"markup": str(markup)} if "text" not in piece and isinstance(piece.get("interpretAs"), str | None):
            return Piece(markup, piece.get("interpretAs") or "")
    raise InputError("each piece of 'annotation' needs a string as either 'text' or 'markup'")
