"""Adding comments to a Word file."""

import posixpath
from typing import Any

from learnerfix_nn.files.docx import WordFile, relationships_part
from learnerfix_nn.reports.revisions import Reviser

_CONTENT_TYPES = "[Content_Types].xml"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"
_STRICT_RELATIONSHIP = "http://purl.oclc.org/ooxml/officeDocument/relationships/comments"


def add_comment(word: WordFile, reviser: Reviser, first: Any, last: Any, text: str) -> None:
    """Anchored outside the elements from `first` to `last`, so that it outlives accepting or rejecting them."""
    comment = reviser.signed("comment", reviser.element("p", reviser.element("r", *reviser.text(text))))
    part = next(iter(word.related(word.main, "comments")), None) or _add_part(word, reviser.namespace)
    word.xml(part).append(comment)
    number = comment.get(reviser.tag("id"))
    first.addprevious(reviser.element("commentRangeStart", id=number))
    last.addnext(reviser.element("r", reviser.element("commentReference", id=number)))
    last.addnext(reviser.element("commentRangeEnd", id=number))


def _add_part(word: WordFile, namespace: str) -> str:
    name = "comments.xml"
    part, listing = posixpath.join(posixpath.dirname(word.main), name), relationships_part(word.main)
    word.parts.setdefault(part, f'<w:comments xmlns:w="{namespace}"/>'.encode())
    word.parts.setdefault(listing, f'<Relationships xmlns="{_PACKAGE}/relationships"/>'.encode())
    word.parts.setdefault(_CONTENT_TYPES, f'<Types xmlns="{_PACKAGE}/content-types"/>'.encode())

    links, types = word.xml(listing), word.xml(_CONTENT_TYPES)
    kind = _STRICT_RELATIONSHIP if "purl.oclc.org" in namespace else _RELATIONSHIP
    link = {"Id": "rIdLearnerfixComments", "Type": kind, "Target": name}
    links.append(links.makeelement(f"{{{_PACKAGE}/relationships}}Relationship", link))
    if all(entry.get("PartName") != f"/{part}" for entry in types):
        override = {"PartName": f"/{part}", "ContentType": _CONTENT_TYPE}
        types.append(types.makeelement(f"{{{_PACKAGE}/content-types}}Override", override))
    return part
