"""The text of an OpenDocument file."""

import io
from typing import Any

from learnerfix_nn.files import limits
from learnerfix_nn.files.archive import count_in_xml, office_file, parse_xml

# Comments, tracked deletions, the numbers of notes, ruby readings, and descriptions of pictures.
_NOT_TEXT = (
    "office:annotation",
    "text:tracked-changes",
    "text:note-citation",
    "text:ruby-text",
    "svg:title",
    "svg:desc",
)


def read_odt(data: bytes, name: str) -> str:
    """A paragraph a line, with tracked changes accepted. Notes, headers and footers follow the body."""
    from odfdo import Document

    with office_file(data, name, "OpenDocument") as archive:
        limits.require_within(count_in_xml(archive, b"<"), limits.XML_TAGS, "XML tags", name)
        for part in {"content.xml", "styles.xml"} & set(archive.namelist()):
            root = parse_xml(archive.read(part))
            length = root.xpath("string-length(/) + sum(//*[local-name()='s']/@*[local-name()='c'])")
            limits.require_within(int(length), limits.DOCUMENT_CHARACTERS, "characters", name)
        document = Document(io.BytesIO(data))
        notes = [_take_text(note) for note in document.body.get_elements("descendant::text:note")]
        pages = document.styles.get_elements("//style:master-page/*") if "styles.xml" in archive.namelist() else []
        stories = [_take_text(document.body), *notes, *dict.fromkeys(map(_take_text, pages))]
    return "\n".join(story for story in stories if story.strip())


def _take_text(story: Any) -> str:
    """Each paragraph is removed once it is read, so that one in a frame or a note is not read again with its host."""
    for element in reversed(story.get_elements("|".join(f"descendant::{tag}" for tag in _NOT_TEXT))):
        element.delete()
    lines = []
    for paragraph in reversed(story.get_elements("descendant::text:p|descendant::text:h")):
        lines.append(paragraph.inner_text + "\n")
        paragraph.delete()
    return "".join(reversed(lines))
