"""A Word file: its text, the XML that holds it, and saving it with all its other parts as they were."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

from learnerfix_nn.files import limits
from learnerfix_nn.files.archive import count_in_xml, local_name, office_file, parse_xml
from learnerfix_nn.files.literals import OBJECT

ADDED, REMOVED = ("ins", "moveTo"), ("del", "moveFrom")

EQUATIONS = ("oMath", "oMathPara")

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": OBJECT, "object": OBJECT}
# Properties, ruby readings, and the copy of a text box that is kept for old programs.
_NOT_TEXT = ("pPr", "rPr", "rt", "Fallback")
_UNSEEN = ("vanish", "strike", "dstrike")
# These are part of their word, as in 1st and CO2. Other raised or lowered text is a mark or an index.
_IN_WORD = {"superscript": re.compile("st|nd|rd|th"), "subscript": re.compile(r"\d+")}
_UNREAD = {"aFChunk": "inserted file", "diagramData": "SmartArt", "chart": "charts", "oleObject": "embedded objects"}


class Story(NamedTuple):
    """Word's name for a run of paragraphs: the body, or one note, header or footer."""

    kind: str  # body, footnote, endnote, header or footer.
    part: str
    root: Any


class Paragraph(NamedTuple):
    element: Any
    start: int  # In the document's text.
    story: Story


class WordFile:
    """`text` has a paragraph a line, with tracked changes accepted, and an empty line between stories."""

    def __init__(self, data: bytes, name: str) -> None:
        self._xml: dict[str, Any] = {}
        with office_file(data, name, "Word") as archive:
            limits.require_within(count_in_xml(archive, b"<"), limits.XML_TAGS, "XML tags", name)
            self.parts = {member: archive.read(member) for member in archive.namelist()}
            self.main = next(iter(self.related("", "officeDocument")), "word/document.xml")
            self.stories = list(self._stories())
        length = sum(len(text.text or "") for story in self.stories for text in story.root.iter("{*}t"))
        limits.require_within(length, limits.DOCUMENT_CHARACTERS, "characters", name)
        self.text, self.paragraphs = _lay_out(self.stories)

    def xml(self, part: str) -> Any:
        """The part's root element. What is changed in it is saved."""
        if part not in self._xml:
            self._xml[part] = parse_xml(self.parts[part])
        return self._xml[part]

    def related(self, source: str, kind: str) -> list[str]:
        """The parts of a kind that `source` refers to."""
        listing = relationships_part(source)
        links = self.xml(listing) if listing in self.parts else ()
        targets = [unquote(link.get("Target", "")) for link in links if link.get("Type", "").endswith(f"/{kind}")]
        paths = [posixpath.normpath(posixpath.join(posixpath.dirname(source), path)).lstrip("/") for path in targets]
        return [path for path in dict.fromkeys(paths) if path in self.parts]

    def unread(self) -> list[str]:
        """What it holds that may have text which `text` lacks."""
        return [title for kind, title in _UNREAD.items() if self.related(self.main, kind)]

    def to_bytes(self) -> bytes:
        """Pack the file again, with the parts that were changed."""
        from lxml import etree

        with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for part, data in self.parts.items():
                if part in self._xml:
                    data = etree.tostring(self._xml[part].getroottree(), encoding="UTF-8", standalone=True)
                archive.writestr(part, data)
        return saved.getvalue()

    def _stories(self) -> Iterator[Story]:
        yield Story("body", self.main, self.xml(self.main))
        for kind in ("footnote", "endnote"):
            for part in self.related(self.main, f"{kind}s"):
                yield from (Story(kind, part, note) for note in self.xml(part))
        for kind in ("header", "footer"):
            yield from (Story(kind, part, self.xml(part)) for part in sorted(self.related(self.main, kind)))


def relationships_part(source: str) -> str:
    """Name the part that lists what another part refers to."""
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def tracked_paragraphs(data: bytes, name: str) -> list[tuple[str, str]]:
    """Give each paragraph with its tracked changes rejected, and with them accepted."""
    elements = [p for story in WordFile(data, name).stories for p in paragraphs(story.root)]
    return [(text_of(element, ADDED), text_of(element)) for element in elements]


def paragraphs(parent: Any) -> Iterator[Any]:
    """Give the paragraphs below an element, with those in tables and text boxes."""
    for child in parent:
        if local_name(child) == "p":
            yield child
        if local_name(child) not in _NOT_TEXT:
            yield from paragraphs(child)


def characters(parent: Any, skipped: tuple[str, ...] = REMOVED) -> Iterator[tuple[Any, str]]:
    """The elements of a paragraph that hold text, each with its text. Only that of a `t` element can be cut."""
    for child in parent:
        name = local_name(child)
        if name in (*skipped, *_NOT_TEXT, "p") or (name == "r" and not _is_prose(child)):
            continue
        if text := _whole_text(child, name, skipped):
            yield child, text
        else:
            yield from characters(child, skipped)


def text_of(paragraph: Any, skipped: tuple[str, ...] = REMOVED) -> str:
    """Give the text of a paragraph."""
    return "".join(text for _, text in characters(paragraph, skipped))


def _whole_text(element: Any, name: str, skipped: tuple[str, ...]) -> str | None:
    if name in ("t", "delText"):
        return element.text
    if name == "ruby":
        return text_of(element, skipped)
    if name in EQUATIONS:  # Between dollar signs, it is protected as a formula.
        formula = re.sub(r"[\s$\\`<]", "", text_of(element, skipped))
        return formula and f"${formula[:200]}$"
    if name == "AlternateContent" and element.find("{*}Choice/{*}symEx") is not None:  # An emoji.
        return "".join(text_of(fallback) for fallback in element.findall("{*}Fallback")) or OBJECT
    return _CHARACTERS.get(name)


def _is_prose(run: Any) -> bool:
    """It is not hidden, struck through, or a mark above or below the line."""
    for setting in run.iterfind("{*}rPr/*"):
        name, value = local_name(setting), _attribute(setting, "val")
        if name in _UNSEEN and value not in ("0", "false", "off"):
            return False
        if name == "vertAlign" and value in _IN_WORD and not _IN_WORD[value].fullmatch(text_of(run).strip()):
            return text_of(run).isspace()
    return True


def _attribute(element: Any, name: str) -> str:
    return element.get(element.tag.removesuffix(local_name(element)) + name, "") if element.keys() else ""


def _lay_out(stories: list[Story]) -> tuple[str, list[Paragraph]]:
    pieces: list[str] = []
    placed, length = [], 0
    for story in stories:
        elements = [p for p in paragraphs(story.root) if not any(local_name(a) in REMOVED for a in p.iterancestors())]
        if story.kind != "body":
            if not any(text_of(element).strip() for element in elements):
                continue
            pieces.append("\n")
            length += 1
        for element in elements:
            placed.append(Paragraph(element, length, story))
            pieces.append(text_of(element) + ("" if _is_joined_to_next(element) else "\n"))
            length += len(pieces[-1])
    return "".join(pieces), placed


def _is_joined_to_next(paragraph: Any) -> bool:
    """It is a drop capital, or a tracked change has removed its paragraph mark."""
    if any(_attribute(frame, "dropCap") in ("drop", "margin") for frame in paragraph.findall("{*}pPr/{*}framePr")):
        return True
    return any(local_name(mark) in REMOVED for mark in paragraph.findall("{*}pPr/{*}rPr/*"))
