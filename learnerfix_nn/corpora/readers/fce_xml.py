"""FCE's original XML, where an error `<NS><i>written</i><c>corrected</c></NS>` may hold others."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError

_Edits = list[tuple[int, int, str | None, str]]


def read_fce_xml(content: str, path: Path) -> Iterator[Record]:
    """Read each answer of an exam script, with its marked errors."""
    try:
        root = ElementTree.fromstring(content)
    except (ParseError, DefusedXmlException) as error:
        raise InputError(f"{path}: not FCE XML ({error})") from None
    head = root.find("head")
    script = path.stem if head is None else head.get("sortkey", path.stem)
    for answer in root.iterfind(".//coded_answer/.."):
        text = ""
        edits: _Edits = []
        for paragraph in answer.iterfind("coded_answer/p"):
            text += "\n\n" if text else ""
            text += _written(paragraph, len(text), edits)
        yield record(f"{script}/{answer.findtext('question_number', '').strip()}", text, edits)


def _written(element: Element, offset: int, edits: _Edits) -> str:
    """What the learner wrote in `element`, which starts at `offset`. Its errors are added to `edits`."""
    text = element.text or ""
    for child in element:
        start = offset + len(text)
        if child.tag == "NS":
            inner: _Edits = []
            text += _written(child, start, inner)
            if child.find("i") is None and child.find("c") is None:
                edits += [(start, offset + len(text), None, child.get("type", "")), *inner]
            else:  # The outer correction has the last word on the errors inside it.
                edits.append((start, offset + len(text), _corrected(child), child.get("type", "")))
        elif child.tag != "c":
            text += _written(child, start, edits)
        text += child.tail or ""
    return text


def _corrected(element: Element) -> str:
    parts = (("" if child.tag == "i" else _corrected(child)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(parts)
