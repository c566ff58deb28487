"""Corrections as Word's tracked changes, each with its note as a comment."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from datetime import UTC, datetime
from itertools import count, pairwise
from typing import Any

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.run import Run

from learnerfix_nn.files.archive import office_file
from learnerfix_nn.files.docx import characters, paragraphs
from learnerfix_nn.files.inputs import Essay
from learnerfix_nn.text.edits import Correction, Edit

_AUTHOR = "learnerfix"
_FIRST_ID = 1_000_000  # Clear of a file's own bookmarks and comments.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")


def as_docx(results: Iterable[tuple[Essay, Correction]]) -> Iterator[bytes]:
    """A lone Word file keeps its layout, unless it has tracked changes already. Otherwise each line is a paragraph."""
    done = list(results)
    if not done:
        return
    document = _original(done[0][0]) if len(done) == 1 else None
    if document is not None:
        bodies = [list(paragraphs(document.element))]
    else:
        document = docx.Document()
        bodies = [list(_append(document, essay, titled=len(done) > 1)) for essay, _ in done]
    tracker = _Tracker(document)
    for body, (_, result) in zip(bodies, done, strict=True):
        tracker.track(body, result)
    saved = io.BytesIO()
    document.save(saved)
    yield saved.getvalue()


def _original(essay: Essay) -> Any:
    if not essay.word_file:
        return None
    with office_file(essay.word_file, str(essay.id), "Word"):
        document = docx.Document(io.BytesIO(essay.word_file))
    return None if document.element.xpath("//w:ins | //w:del | //w:moveFrom | //w:moveTo") else document


def _append(document: Any, essay: Essay, titled: bool) -> Iterator[Any]:
    if titled:
        document.add_heading(_xml_safe(str(essay.id))).paragraph_format.page_break_before = len(document.paragraphs) > 1
    for line in _LINE.finditer(essay.text):
        if line.group():
            yield document.add_paragraph(_xml_safe(line[1]))._p


def _on_one_line(text: str) -> str:
    """Japanese is joined without a space."""
    return re.sub(r"\s*[\r\n]\s*", "" if re.search("[\u3000-\u9fff]", text) else " ", text)


def _xml_safe(text: str) -> str:
    """Of the same length, so that offsets hold."""
    return _NOT_XML.sub("\ufffd", text)


class _Tracker:
    def __init__(self, document: Any) -> None:
        self._document, self._ids = document, count(_FIRST_ID)
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def track(self, body: Sequence[Any], result: Correction) -> None:
        """An edit across two lines deletes from both, and its replacement goes in the first."""
        start, pending = 0, list(reversed(result.edits))
        for paragraph in body:
            end = start + sum(len(text) for _, text in characters(paragraph))
            edits = []
            while pending and pending[-1].start <= end:
                edits.append(pending.pop())
            for edit in reversed(edits):  # From the back, so that offsets stay true.
                self._track_one(
                    paragraph, max(edit.start - start, 0), min(edit.end, end) - start, edit, edit.start >= start
                )
            start = end + (2 if result.text.startswith("\r\n", end) else 1)
            pending += [edit for edit in edits[-1:] if edit.end > start]

    def _track_one(self, paragraph: Any, start: int, end: int, edit: Edit, opens: bool) -> None:
        runs = _cut(paragraph, start, end)
        if not runs:
            return
        old = [run for first, run in runs if start <= first < end]
        before = [run for first, run in runs if first < end]
        model, marks = (old or before[-1:] or [runs[0][1]])[0], []
        for run in old:
            marks.append(self._mark("w:del"))
            run.addprevious(marks[-1])
            marks[-1].append(run)
            for text in run.findall(qn("w:t")):
                text.tag = qn("w:delText")
        if opens and (replacement := _on_one_line(edit.replacement)):
            new, mark = _empty_like(model), self._mark("w:ins")
            new.text = _xml_safe(replacement)
            mark.append(new)
            (marks[-1].addnext if marks else model.addnext if before else model.addprevious)(mark)
            marks.append(mark)
        if opens and marks:
            self._comment(marks[0], marks[-1], f"{edit.note} ({edit.confidence:.0%} sure)")

    def _mark(self, tag: str) -> Any:
        return OxmlElement(tag, {qn("w:id"): str(next(self._ids)), qn("w:author"): _AUTHOR, qn("w:date"): self._date})

    def _comment(self, first: Any, last: Any, text: str) -> None:
        """Anchored outside the changes, so that it outlives accepting or rejecting them."""
        opening, closing = OxmlElement("w:r"), OxmlElement("w:r")
        first.addprevious(opening)
        last.addnext(closing)
        self._document.add_comment([Run(run, self._document) for run in (opening, closing)], _xml_safe(text), _AUTHOR)
        for run in (opening, closing):
            run.getparent().remove(run)


def _empty_like(run: Any) -> Any:
    new = OxmlElement("w:r")
    new.extend(deepcopy(style) for style in run.findall(qn("w:rPr")))
    return new


def _cut(paragraph: Any, start: int, end: int) -> list[tuple[int, Any]]:
    """Give each piece of text up to `end` a run of its own, cut at `start` and `end`. Each comes with its offset."""
    runs: list[tuple[int, Any]] = []
    offset = 0
    for element, text in list(characters(paragraph)):
        if offset >= end and runs:
            break
        run = element.getparent()
        cuts = sorted({0, len(text), *(cut - offset for cut in (start, end) if offset < cut < offset + len(text))})
        rest = _empty_like(run)
        rest.extend(list(element.itersiblings()))
        for first, stop in pairwise(cuts):
            cut_run, piece = _empty_like(run), deepcopy(element)
            if element.tag == qn("w:t"):
                piece.text = text[first:stop]
                piece.set(qn("xml:space"), "preserve")
            cut_run.append(piece)
            runs.append((offset + first, cut_run))
        added = [cut_run for first, cut_run in runs if first >= offset]
        for new in reversed([*added, rest] if _has_content(rest) else added):
            run.addnext(new)
        run.remove(element)
        if not _has_content(run):
            run.getparent().remove(run)
        offset += len(text)
    return runs


def _has_content(run: Any) -> bool:
    return any(child.tag != qn("w:rPr") for child in run)
