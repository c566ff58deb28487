"""Corrections for reading in a terminal, and for editors and CI."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator

from learnerfix_nn.console import printable
from learnerfix_nn.feedback.choosing import is_hint
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.reports.changes import explain, in_full, sentence_around, why_unchecked, worth_showing
from learnerfix_nn.text.edits import Correction, Edit

_STYLES = {"old": "31;9", "new": "32;1", "hint": "33;1", "quiet": "2"}


def as_report(essay: Essay, result: Correction, terminal: bool, language: str = "English") -> str:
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
    if not count and (reason := why_unchecked(essay, language)):
        return show(f"{essay.id}: not checked, as {reason}") + "\n"
    lines = [show(f"{essay.id}: {count or 'no'} correction{'' if count == 1 else 's'}")]
    for line, _, edit in _positions(result):
        before, after = sentence_around(result.text, edit)
        others = ", ".join(other.replacement.strip() or "nothing" for other in worth_showing(edit))
        certainty = f"({edit.confidence:.0%} sure{f'; or {others}' if others else ''})"
        title = f"line {line}:"
        lines += [
            f"  {show(title, 'quiet')} {show(before)}{marked(edit)}{show(after)}",
            f"    {show(explain(edit))} {show(certainty, 'quiet')}",
        ]
    return "\n".join(lines) + "\n"


def as_lint(essay: Essay, result: Correction) -> str:
    """Write `file:line:column: message` for each edit."""
    name = re.sub(r"[\r\n]+", " ", str(essay.id))
    return "".join(printable(f"{name}:{line}:{column}: {in_full(edit)}\n") for line, column, edit in _positions(result))


def _positions(result: Correction) -> Iterator[tuple[int, int, Edit]]:
    """Each edit with its line and column, both from 1."""
    starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", result.text))]
    for edit in result.edits:
        line = bisect_right(starts, edit.start)
        yield line, edit.start - starts[line - 1] + 1, edit


def _visible(text: str) -> str:
    return text if text.strip() else "␣" * max(len(text), 1)
