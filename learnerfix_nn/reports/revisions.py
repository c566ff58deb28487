"""Adding tracked changes to the XML of a Word file, among any that it has."""

import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from datetime import UTC, datetime
from itertools import count, pairwise
from typing import Any, NamedTuple

from learnerfix_nn.files.archive import local_name
from learnerfix_nn.files.docx import ADDED, EQUATIONS, WordFile, characters

AUTHOR = "learnerfix"

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Revision(NamedTuple):
    """Offsets are within the paragraph."""

    start: int
    end: int
    replacement: str
    only_marks: bool = False  # For a comment, with nothing changed.


def xml_safe(text: str) -> str:
    """Replace the characters that XML forbids, one for one, so that offsets hold."""
    return _NOT_XML.sub("\ufffd", text)


class Reviser:
    def __init__(self, word: WordFile) -> None:
        self._root = word.xml(word.main)
        self.namespace = self._root.tag[1:].partition("}")[0]  # Strict files have another.
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        parts = {story.part for story in word.stories} | set(word.related(word.main, "comments"))
        taken = [element.get(self.tag("id"), "") for part in parts for element in word.xml(part).iter("{*}*")]
        used = {int(number) for number in taken if number.isdecimal()}
        self._ids = (number for number in count(1) if number not in used)

    def tag(self, name: str) -> str:
        return f"{{{self.namespace}}}{name}"

    def element(self, name: str, *children: Any, **attributes: str) -> Any:
        """Make an element in the file's namespace."""
        qualified = {self.tag(key): value for key, value in attributes.items()}
        element = self._root.makeelement(self.tag(name), qualified, {"w": self.namespace})
        element.extend(children)
        return element

    def signed(self, name: str, *children: Any) -> Any:
        """An insertion, a deletion or a comment of ours."""
        return self.element(name, *children, id=str(next(self._ids)), author=AUTHOR, date=self._date)

    def text(self, content: str) -> Iterator[Any]:
        """Make the elements of a run's text, with its tabs and line breaks."""
        for piece in filter(None, re.split("([\t\n])", xml_safe(content))):
            element = self.element({"\t": "tab", "\n": "br"}.get(piece, "t"))
            if local_name(element) == "t":
                element.text = piece
                element.set(_XML_SPACE, "preserve")
            yield element

    def revise(self, paragraph: Any, revisions: Sequence[Revision]) -> list[list[Any]]:
        """Track changes in a paragraph, and give the elements that stand for each, from first to last."""
        revisions = _over_whole_elements(paragraph, revisions)
        runs = self._cut(paragraph, {offset for revision in revisions for offset in revision[:2]})
        # From the back, so that insertions at one place come out in order.
        return [self._revise(paragraph, runs, revision) for revision in reversed(revisions)][::-1]

    def detached(self, run: Any) -> Any:
        """What to put our elements beside: the run, or else someone's insertion, split to hold this run alone."""
        element = run
        while local_name(parent := element.getparent()) in (*ADDED, "del"):
            before, after = list(element.itersiblings(preceding=True))[::-1], list(element.itersiblings())
            for siblings, place in ((before, parent.addprevious), (after, parent.addnext)):
                if siblings:
                    place(twin := parent.makeelement(parent.tag, parent.attrib))
                    twin.set(self.tag("id"), str(next(self._ids)))
                    twin.extend(siblings)
            element = parent
        return element

    def _revise(self, paragraph: Any, runs: list[tuple[int, Any]], revision: Revision) -> list[Any]:
        old = [run for offset, run in runs if revision.start <= offset < revision.end]
        if revision.only_marks:
            return list(map(self.detached, old))
        marks = [self._delete(run) for run in old]
        if not revision.replacement:
            return marks
        before = [run for offset, run in runs if offset < revision.end][-1:]
        after = [run for offset, run in runs if offset >= revision.end][:1]
        # A word that is added next to a link is no part of it.
        leaves_link = not old and before and after and _in_link(before[0]) and not _in_link(after[0])
        neighbours = after if leaves_link else before + after
        new_run = self._run_like((old + neighbours)[0], is_new=True) if neighbours else self.element("r")
        new_run.extend(self.text(revision.replacement))
        insertion = self.signed("ins", new_run)
        if not neighbours:
            paragraph.append(insertion)
        elif before and not leaves_link:
            self.detached(before[0]).addnext(insertion)
        else:
            self.detached(after[0]).addprevious(insertion)
        return [*marks, insertion]

    def _delete(self, run: Any) -> Any:
        """Within someone's insertion, the deletion is nested in it, as Word does it."""
        run.addprevious(deletion := self.signed("del"))
        deletion.append(run)
        for text in list(run.iter(self.tag("t"))):
            text.tag = self.tag("delText")
        return self.detached(run)

    def _cut(self, paragraph: Any, cuts: set[int]) -> list[tuple[int, Any]]:
        """Give each piece of text a run to itself, cut at `cuts`. Each comes with its offset."""
        runs, offset = [], 0
        for element, text in list(characters(paragraph)):
            if local_name(element) in EQUATIONS:  # It stands beside the runs.
                runs.append((offset, element))
                offset += len(text)
                continue
            run = element.getparent()
            if following := list(element.itersiblings()):
                run.addnext(rest := self._run_like(run))
                rest.extend(following)
            is_text = local_name(element) == "t"
            inner = sorted(cut - offset for cut in cuts if is_text and offset < cut < offset + len(text))
            last = run
            for start, end in pairwise([0, *inner, len(text)]):
                piece = self._run_like(run)
                piece.extend(self.text(text[start:end]) if is_text else [deepcopy(element)])
                last.addnext(piece)
                last = piece
                runs.append((offset + start, piece))
            run.remove(element)
            if all(local_name(child) == "rPr" for child in run):
                run.getparent().remove(run)
            offset += len(text)
        return runs

    def _run_like(self, run: Any, is_new: bool = False) -> Any:
        """An empty run in the same format. A superscript, or a tracked change of format, is the old text's alone."""
        twin = run.makeelement(self.tag("r") if is_new else run.tag, {} if is_new else run.attrib)
        twin.extend(deepcopy(properties) for properties in run.findall(self.tag("rPr")))
        for height in twin.findall(f"*/{self.tag('vertAlign')}") if is_new else ():
            height.getparent().remove(height)
        for change in twin.findall(f"*/{self.tag('rPrChange')}"):
            if is_new:
                change.getparent().remove(change)
            else:
                change.set(self.tag("id"), str(next(self._ids)))
        return twin


def _over_whole_elements(paragraph: Any, revisions: Sequence[Revision]) -> list[Revision]:
    """A word under ruby is replaced whole, by plain text, since its reading would no longer be true."""
    widened, start = list(revisions), 0
    for element, text in characters(paragraph):
        end = start + len(text)
        if local_name(element) != "t":
            inside = [index for index, revision in enumerate(widened) if revision.start < end and revision.end > start]
            stops = [*(widened[index].start for index in inside[1:]), end]
            for index, stop in zip(inside, stops, strict=False):
                old = widened[index]
                first = min(old.start, start) if index == inside[0] else old.start
                before = text[: old.start - start] if first < old.start else ""
                after = text[old.end - start : stop - start]
                widened[index] = old._replace(
                    start=first, end=max(old.end, stop), replacement=before + old.replacement + after
                )
        start = end
    return widened


def _in_link(run: Any) -> bool:
    return any(local_name(ancestor) in ("hyperlink", "fldSimple") for ancestor in run.iterancestors())
