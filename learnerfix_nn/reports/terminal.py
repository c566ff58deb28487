"""Corrections for reading in a terminal."""

import os
import re

from learnerfix_nn.console import printable
from learnerfix_nn.files.inputs import Essay
from learnerfix_nn.text.edits import Correction, Edit, RunnerUp

_CONTEXT = 160
_WORTH_SHOWING = 0.02
_SENTENCE_BREAK = re.compile(r"""[.!?]["'”’)]*\s+|[。！？]|\n\s*\n""")
_STYLES = {"old": "31;9", "new": "32;1", "quiet": "2"}


def as_report(essay: Essay, result: Correction, terminal: bool) -> str:
    """Each correction in its sentence, with its note."""
    colour = terminal and not os.environ.get("NO_COLOR")

    def show(text: str, style: str | None = None) -> str:
        text = printable(re.sub(r"\s+", " ", text))
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if style and colour else text

    count = len(result.edits)
    lines = [show(f"{essay.id}: {count or 'no'} correction{'' if count == 1 else 's'}")]
    line, position = 1, 0
    for edit in result.edits:
        line, position = line + result.text.count("\n", position, edit.start), edit.start
        before, after = _sentence_around(result.text, edit)
        change = f"[{show(edit.original, 'old')} → {show(edit.replacement, 'new')}]"
        others = ", ".join(other.replacement for other in worth_showing(edit))
        doubt = f"({edit.confidence:.0%} sure{f'; or {others}' if others else ''})"
        lines += [
            f"  {show(f'line {line}:', 'quiet')} {show(before)}{change}{show(after)}",
            f"    {show(edit.note)} {show(doubt, 'quiet')}",
        ]
    return "\n".join(lines) + "\n"


def worth_showing(edit: Edit) -> list[RunnerUp]:
    return [other for other in edit.runners_up if other.confidence >= _WORTH_SHOWING]


def _sentence_around(text: str, edit: Edit) -> tuple[str, str]:
    before = _SENTENCE_BREAK.split(text[max(0, edit.start - _CONTEXT) : edit.start])[-1]
    after = text[edit.end : edit.end + _CONTEXT]
    stop = _SENTENCE_BREAK.search(after)
    return before.lstrip(), after[: stop.end() if stop else None].rstrip()
