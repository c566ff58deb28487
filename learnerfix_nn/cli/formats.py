"""How a document's corrections are written out."""

import json
import os
import re
import sys
from collections.abc import Callable
from dataclasses import asdict

from learnerfix_nn.cli.console import printable, verbatim
from learnerfix_nn.text.document import Document
from learnerfix_nn.text.edits import Correction, Edit

_CONTEXT = 160
_WORTH_SHOWING = 0.02
_SENTENCE_BREAK = re.compile(r"""[.!?]["'”’)]*\s+|\n\s*\n""")
_STYLES = {"old": "31;9", "new": "32;1", "quiet": "2"}


def as_report(document: Document, result: Correction) -> str:
    """Each correction in its sentence, with its note."""
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")

    def show(text: str, style: str | None = None) -> str:
        text = printable(re.sub(r"\s+", " ", text))
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if style and colour else text

    count = len(result.edits)
    lines = [show(f"{document.id}: {count or 'no'} correction{'' if count == 1 else 's'}")]
    line, position = 1, 0
    for edit in result.edits:
        line, position = line + result.text.count("\n", position, edit.start), edit.start
        before, after = _sentence_around(result.text, edit)
        change = f"[{show(edit.original, 'old')} → {show(edit.replacement, 'new')}]"
        others = ", ".join(other.replacement for other in edit.runners_up if other.confidence >= _WORTH_SHOWING)
        doubt = f"({edit.confidence:.0%} sure{f'; or {others}' if others else ''})"
        lines += [
            f"  {show(f'line {line}:', 'quiet')} {show(before)}{change}{show(after)}",
            f"    {show(edit.note)} {show(doubt, 'quiet')}",
        ]
    return "\n".join(lines) + "\n"


def _sentence_around(text: str, edit: Edit) -> tuple[str, str]:
    before = _SENTENCE_BREAK.split(text[max(0, edit.start - _CONTEXT) : edit.start])[-1]
    after = text[edit.end : edit.end + _CONTEXT]
    stop = _SENTENCE_BREAK.search(after)
    return before.lstrip(), after[: stop.end() if stop else None].rstrip()


def as_text(document: Document, result: Correction) -> str:
    return verbatim(result.corrected)


def as_jsonl(document: Document, result: Correction) -> str:
    return json_line({"id": document.id, "text": result.text, "corrected": result.corrected} | asdict(result))


def json_line(record: object) -> str:
    # JSON allows these raw, but terminals obey the first kind and line readers split at the second.
    unsafe = "[\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
    return re.sub(unsafe, lambda match: f"\\u{ord(match.group()):04x}", json.dumps(record, ensure_ascii=False)) + "\n"


FORMATS: dict[str, Callable[[Document, Correction], str]] = {"report": as_report, "text": as_text, "jsonl": as_jsonl}
