"""Corrections for reading in a terminal, and for editors and CI."""

import codecs
import os
import re
from bisect import bisect_right
from collections.abc import Iterator

from learnerfix_nn.console import printable
from learnerfix_nn.feedback.choosing import is_hint
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.output import json_line
from learnerfix_nn.reports.changes import certainty, explain, in_full, sentence_around, why_unchecked, worth_showing
from learnerfix_nn.reports.wording import say
from learnerfix_nn.text.edits import Correction, Edit

_STYLES = {"old": "31;9", "new": "32;1", "hint": "33;1", "quiet": "2"}


def as_report(essay: Essay, result: Correction, terminal: bool, language: str = "English", notes: str = "en") -> str:
    """Show each correction in its sentence, with its note."""
    colour = terminal and not os.environ.get("NO_COLOR")

    def show(text: str, style: str | None = None) -> str:
        text = printable(re.sub(r"\s+", " ", text))
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if style and colour else text

    def marked(edit: Edit) -> str:
        if is_hint(edit):
            return f"[{show(edit.original or '^', 'hint')}]"
        if edit.original and edit.replacement:
            return f"[{show(_visible(edit.original), 'old')} → {show(_visible(edit.replacement), 'new')}]"
        sign, text, style = ("+", edit.replacement, "new") if edit.replacement else ("−", edit.original, "old")
        word = text.strip()
        before, _, after = text.partition(word) if word else ("", "", "")  # The word's spaces stay outside.
        return f"{show(before)}[{sign} {show(_visible(word), style)}]{show(after)}"

    count = len(result.edits)
    if not count and (reason := why_unchecked(essay, language, notes)):
        return show(f"{essay.id}: {say(notes, 'not checked, as {reason}', reason=reason)}") + "\n"
    heading = {0: "no corrections", 1: "1 correction"}.get(count, "{count} corrections")
    lines = [show(f"{essay.id}: {say(notes, heading, count=count)}")]
    for line, _, edit in _positions(result):
        before, after = sentence_around(result.text, edit)
        others = ", ".join(other.replacement.strip() or say(notes, "nothing") for other in worth_showing(edit))
        odds = f"({certainty(edit)}{say(notes, '; or {others}', others=others) if others else ''})"
        lines += [
            f"  {show(say(notes, 'line {number}:', number=line), 'quiet')} {show(before)}{marked(edit)}{show(after)}",
            f"    {show(explain(edit))} {show(odds, 'quiet')}",
        ]
    return "\n".join(lines) + "\n"


def as_lint(essay: Essay, result: Correction) -> str:
    """Write `file:line:column: message` for each edit."""
    name = re.sub(r"[\r\n]+", " ", str(essay.id))
    return "".join(printable(f"{name}:{line}:{column}: {in_full(edit)}\n") for line, column, edit in _positions(result))


def as_rdjsonl(essay: Essay, result: Correction) -> str:
    """Write reviewdog's diagnostics, each with its edit as a suggestion. Their columns count bytes of UTF-8."""
    starts = [0, *(match.end() for match in re.finditer("\n", result.text))]

    def position(offset: int) -> dict[str, int]:
        line = bisect_right(starts, offset)
        mark = len(codecs.BOM_UTF8) if line == 1 and essay.encoding == "utf-8-sig" else 0
        return {"line": line, "column": mark + len(result.text[starts[line - 1] : offset].encode()) + 1}

    def diagnostic(edit: Edit) -> dict[str, object]:
        span = {"start": position(edit.start), "end": position(edit.end)}
        return {
            "message": in_full(edit),
            "location": {"path": str(essay.id), "range": span},
            "severity": "WARNING",
            "source": {"name": "learnerfix"},
            "suggestions": [{"range": span, "text": edit.replacement}],
        }

    return "".join(json_line(diagnostic(edit)) for edit in result.edits)


def _positions(result: Correction) -> Iterator[tuple[int, int, Edit]]:
    """Each edit with its line and column, both from 1."""
    starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", result.text))]
    for edit in result.edits:
        line = bisect_right(starts, edit.start)
        yield line, edit.start - starts[line - 1] + 1, edit


def _visible(text: str) -> str:
    return text if text.strip() else "␣" * max(len(text), 1)
