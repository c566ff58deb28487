"""What openpyxl cannot do with a workbook: open a Strict one, and keep the values that formulas last had."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable

from learnerfix_nn.files.archive import parse_xml

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|drawingml|officeDocument)/")
_WORKBOOK = "xl/workbook.xml"


def as_transitional(data: bytes) -> bytes:
    """Give a workbook the usual namespaces, if it was saved as Strict Open XML."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _WORKBOOK not in archive.namelist() or not _STRICT.search(archive.read(_WORKBOOK)):
            return data

    def renamed(part: str, content: bytes) -> bytes:
        if not part.endswith((".xml", ".rels")):
            return content
        content = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", content)
        return content.replace(b' conformance="strict"', b"") if part == _WORKBOOK else content

    return _repacked(data, renamed)


def with_stored_values(saved: bytes, original: bytes) -> bytes:
    """Give each formula the value that it has in the original. Previews and other programs show only that."""
    from lxml import etree

    with zipfile.ZipFile(io.BytesIO(original)) as old, zipfile.ZipFile(io.BytesIO(saved)) as new:
        values = {sheet: _stored_values(old.read(part)) for part, sheet in _sheet_names(old).items()}
        sheet_names = _sheet_names(new)

    def filled(part: str, content: bytes) -> bytes:
        if not (stored := values.get(sheet_names.get(part, ""))):
            return content
        root = parse_xml(content)
        for value in root.iterfind(".//{*}c[{*}f]/{*}v"):
            cell = value.getparent()
            if cell.get("r") in stored:
                kind, value.text = stored[cell.get("r")]
                cell.set("t", kind)
        return etree.tostring(root, encoding="UTF-8", standalone=True)

    return _repacked(saved, filled)


def _stored_values(sheet: bytes) -> dict[str, tuple[str, str]]:
    """The type and the value of each formula, less those that point into the old list of shared strings."""
    cells = parse_xml(sheet).iterfind(".//{*}c[{*}f]")
    return {cell.get("r"): (cell.get("t", "n"), cell.findtext("{*}v", "")) for cell in cells if cell.get("t") != "s"}


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the part that holds each sheet."""
    links = parse_xml(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
    names = {}
    for sheet in parse_xml(archive.read(_WORKBOOK)).iter("{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if parts.get(link) in archive.namelist():
            names[parts[link]] = sheet.get("name")
    return names


def _repacked(data: bytes, change: Callable[[str, bytes], bytes]) -> bytes:
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.namelist():
            new.writestr(part, change(part, old.read(part)))
    return packed.getvalue()
