"""The text of a Word file."""

from collections.abc import Iterator
from typing import Any

from learnerfix_nn.files.archive import office_file

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_ADDED, _REMOVED = ("ins", "moveTo"), ("del", "moveFrom")
# Properties, ruby readings, formulas, and the copy of a text box that is kept for old programs.
_NOT_TEXT = ("pPr", "rPr", "rt", "oMath", "Fallback")


def read_docx(data: bytes, name: str) -> str:
    """A paragraph a line, with any tracked changes accepted."""
    return "".join(f"{after}\n" for _, after in tracked_paragraphs(data, name))


def tracked_paragraphs(data: bytes, name: str) -> list[tuple[str, str]]:
    """Each paragraph with its tracked changes rejected, and with them accepted."""
    from defusedxml.ElementTree import fromstring

    def text(paragraph: Any, skipped: tuple[str, ...]) -> str:
        return "".join(piece for _, piece in characters(paragraph, skipped))

    with office_file(data, name, "Word") as archive:
        main = min((n for n in archive.namelist() if n.startswith("word/document")), default="word/document.xml")
        return [(text(p, _ADDED), text(p, _REMOVED)) for p in paragraphs(fromstring(archive.read(main)))]


def paragraphs(parent: Any) -> Iterator[Any]:
    """Those in tables and text boxes too."""
    for child in parent:
        if _name(child) == "p":
            yield child
        if _name(child) not in _NOT_TEXT:
            yield from paragraphs(child)


def characters(parent: Any, skipped: tuple[str, ...] = _REMOVED) -> Iterator[tuple[Any, str]]:
    """The elements of a paragraph that hold text, each with its text."""
    for child in parent:
        name = _name(child)
        if text := child.text if name in ("t", "delText") else _CHARACTERS.get(name):
            yield child, text
        elif name not in (*skipped, *_NOT_TEXT, "p"):
            yield from characters(child, skipped)


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]
