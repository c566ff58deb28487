"""Corrections as Word's tracked changes, each with its note as a comment."""

import io
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from learnerfix_nn.console import complain
from learnerfix_nn.feedback.choosing import is_hint
from learnerfix_nn.files.archive import local_name, office_file
from learnerfix_nn.files.docx import Paragraph, WordFile, paragraphs, text_of
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.reports.changes import certainty, explain, in_full
from learnerfix_nn.reports.comments import add_comment
from learnerfix_nn.reports.revisions import Reviser, Revision, xml_safe
from learnerfix_nn.text.diff import TYPED, carried_back
from learnerfix_nn.text.edits import Correction, Edit

_LINE = re.compile(r"(?=[\s\S])([^\r\n]*)(?:\r\n?|\n|\Z)")


def tracked_changes(essay: Essay, result: Correction) -> bytes:
    """The essay's own Word file with our changes added, or a new one if it came from none.

    Where the text is no longer the file's, what was typed into it is tracked too.
    """
    if not essay.word_file:
        return _new_file([(essay, result)])
    word = WordFile(essay.word_file, str(essay.id))
    edits = result.edits if result.text == word.text else carried_back(result, word.text)
    with office_file(essay.word_file, str(essay.id), "Word"):  # Its comments are only now read.
        _track(word, Reviser(word), word.paragraphs, edits)
    return word.to_bytes()


def as_docx(results: Iterable[tuple[Essay, Correction]]) -> Iterator[bytes]:
    """Write results as one Word file with tracked changes. Several texts each get a heading in it."""
    done = list(results)
    if len(done) == 1:
        yield tracked_changes(*done[0])
    elif done:
        if any(essay.word_file for essay, _ in done):
            complain("one file holds the text of all, without layout or pictures; to keep those, give --output FOLDER/")
        yield _new_file(done)


def _new_file(results: Sequence[tuple[Essay, Correction]]) -> bytes:
    """A paragraph for each line."""
    import docx

    document, titled = docx.Document(), len(results) > 1
    for number, (essay, _) in enumerate(results):
        if titled:
            document.add_heading(xml_safe(str(essay.id))).paragraph_format.page_break_before = number > 0
        for line in _LINE.finditer(essay.text):
            document.add_paragraph(xml_safe(line[1]))
    document.save(saved := io.BytesIO())

    word = WordFile(saved.getvalue(), "the new file")
    reviser, remaining = Reviser(word), iter(word.paragraphs)
    for essay, result in results:
        if titled:
            next(remaining)
        lines = [next(remaining)._replace(start=line.start()) for line in _LINE.finditer(essay.text)]
        _track(word, reviser, lines, result.edits)
    return word.to_bytes()


def _track(word: WordFile, reviser: Reviser, lines: Sequence[Paragraph], edits: Sequence[Edit]) -> None:
    for index, placed in _by_paragraph(lines, edits).items():
        paragraph, revisions = lines[index], [revision for revision, _ in placed]
        for copy in _fallback_copies(paragraph.element):
            reviser.revise(copy, revisions)
        for marks, (_, edit) in zip(reviser.revise(paragraph.element, revisions), placed, strict=True):
            if edit and marks and edit.kind != TYPED:
                _comment(word, reviser, paragraph, marks, edit)


def _by_paragraph(lines: Sequence[Paragraph], edits: Sequence[Edit]) -> dict[int, list[tuple[Revision, Edit | None]]]:
    """An edit across two paragraphs deletes from both. Its replacement and its note go in the first."""
    starts = [line.start for line in lines]
    placed: dict[int, list[tuple[Revision, Edit | None]]] = defaultdict(list)
    for edit in edits if lines else ():
        first = bisect_right(starts, edit.start) - 1
        start, replacement = edit.start, edit.replacement
        if edit.kind == TYPED and start == starts[first] + len(text_of(lines[first].element)) + 1:
            replacement = "\n" + replacement.rstrip("\n")  # It was typed below the last paragraph.
        crosses = first + 1 < len(starts) and starts[first + 1] < edit.end
        if crosses and replacement.startswith(kept := edit.original[: starts[first + 1] - start]):  # A drop capital.
            first, start, replacement = first + 1, starts[first + 1], replacement.removeprefix(kept)
        replacement = replacement if edit.kind == TYPED else _on_one_line(replacement)
        revision = Revision(start - starts[first], edit.end - starts[first], replacement)
        if is_hint(edit):  # A gap is marked at the letter before it, since a comment needs some text.
            opening = revision.start if edit.original else max(0, revision.start - 1)
            placed[first].append((Revision(opening, max(revision.end, opening + 1), "", only_marks=True), edit))
            continue
        placed[first].append((revision, edit))
        for index in range(first + 1, bisect_left(starts, edit.end)):
            placed[index].append((Revision(0, edit.end - starts[index], ""), None))
    return placed


def _on_one_line(text: str) -> str:
    """Japanese is joined without a space."""
    return re.sub(r"\s*[\r\n]\s*", "" if re.search("[\u3000-\u9fff]", text) else " ", text)


def _fallback_copies(paragraph: Any) -> list[Any]:
    """Word saves a text box twice, the second time for old programs. Both must say the same."""
    choice = next(paragraph.iterancestors("{*}Choice"), None)
    if choice is None:
        return []
    index = list(paragraphs(choice)).index(paragraph)
    copies = [
        p for fallback in choice.itersiblings("{*}Fallback") for p in list(paragraphs(fallback))[index : index + 1]
    ]
    return [copy for copy in copies if text_of(copy) == text_of(paragraph)]


def _comment(word: WordFile, reviser: Reviser, paragraph: Paragraph, marks: list[Any], edit: Edit) -> None:
    """Word shows no comment in a header, a footer or a text box. All go in the body, as near as they can."""
    odds, story = f"({certainty(edit)})", paragraph.story
    hosts = list(paragraph.element.iterancestors(reviser.tag("r")))
    if story.kind == "body" and not hosts:
        add_comment(word, reviser, marks[0], marks[-1], f"{explain(edit)} {odds}".strip())
        return
    if story.kind != "body":
        references = word.xml(word.main).iter(reviser.tag(f"{story.kind}Reference"))
        number = story.root.get(reviser.tag("id"))
        hosts = [mark.getparent() for mark in references if number and mark.get(reviser.tag("id")) == number]
    anchor = reviser.detached(hosts[-1]) if hosts else _opening_run(word, reviser)
    place = "text box" if story.kind == "body" else story.kind
    add_comment(word, reviser, anchor, anchor, f"In the {place}: {in_full(edit)} {odds}")


def _opening_run(word: WordFile, reviser: Reviser) -> Any:
    """A new, empty one at the start of the body."""
    first = next(paragraphs(word.xml(word.main)))
    first.insert(sum(local_name(child) == "pPr" for child in first), run := reviser.element("r"))
    return run
