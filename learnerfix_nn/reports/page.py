"""Corrections as one self-contained page that prints well. It has no script, and escapes all of the user's text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from learnerfix_nn.console import printable
from learnerfix_nn.files.inputs import STDIN, Essay
from learnerfix_nn.reports.terminal import worth_showing
from learnerfix_nn.tasks.proofread.cases import CaseEdit
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.language import could_be

_COMMONEST = 5
_LANGUAGE_TAGS = {"English": "en", "Japanese": "ja"}
_KIND_TITLES = {"spell": "Spelling", "tense": "Tense", "proofread": "Corrections"}
_OPENING = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Suggested corrections</title>
<style>
  @page { margin: 18mm; }
  body { font: 11pt/1.5 system-ui, sans-serif; color: #1c1b1f; max-width: 50em; margin: 2em auto; padding: 0 1em; }
  h1 { font-size: 15pt; border-bottom: 1px solid; margin-top: 1.6em; overflow-wrap: anywhere; }
  .essay { font: 12.5pt/2 Georgia, serif; white-space: pre-wrap; overflow-wrap: anywhere; }
  del { color: #a11c14; background: #fdeceb; }
  ins { color: #0b5d2a; background: #e3f5e8; font-weight: bold; text-underline-offset: 0.2em; }
  del + ins { margin-left: 0.2em; }
  sup a { font: 8pt sans-serif; color: #555; text-decoration: none; margin-left: 0.15em; }
  li { margin-bottom: 0.5em; break-inside: avoid; overflow-wrap: anywhere; }
  li:target { background: #fff6d6; }
  .quiet { color: #5f5f66; }
  table { border-collapse: collapse; width: 100%; }
  th, td { text-align: left; vertical-align: top; padding: 0.3em 0.8em 0.3em 0; border-bottom: 1px solid #ccc; }
  .number { text-align: right; }
  tr { break-inside: avoid; }
  @media print { body { margin: 0; max-width: none; } section + section { break-before: page; } }
</style>
"""


def as_page(results: Iterable[tuple[Essay, Correction]], language: str) -> Iterator[str]:
    """The summary comes first, so nothing is written until all are done."""
    done = list(results)
    if done:
        yield _OPENING + (_summary(done) if len(done) > 1 else "")
        yield from (_section(number, essay, result, language) for number, (essay, result) in enumerate(done, 1))


def _text(text: object) -> str:
    return escape(printable(re.sub(r"\r\n?", "\n", str(text))))


def _change(original: str, replacement: str) -> str:
    return "".join(f"<{tag}>{_text(text)}</{tag}>" for tag, text in (("del", original), ("ins", replacement)) if text)


def _section(number: int, essay: Essay, result: Correction, language: str) -> str:
    marked, notes, position = [], [], 0
    for index, edit in enumerate(result.edits, 1):
        anchor = f"note-{number}-{index}"
        marked += [_text(result.text[position : edit.start]), _change(edit.original, edit.replacement)]
        marked.append(f'<sup><a href="#{anchor}">{index}</a></sup>')
        notes.append(f'<li id="{anchor}">{_note(edit)}</li>\n')
        position = edit.end
    nothing = "No corrections." if could_be(language, essay.text) else f"Not checked: it does not look like {language}."
    listed = f"<ol>\n{''.join(notes)}</ol>" if notes else f'<p class="quiet">{nothing}</p>'
    return (
        f'<section id="text-{number}">\n<h1>{"Suggested corrections" if essay.id == STDIN else _text(essay.id)}</h1>\n'
        f'<div class="essay" lang="{_LANGUAGE_TAGS[language]}">'
        f"{''.join(marked)}{_text(result.text[position:].rstrip())}</div>\n"
        f"{listed}\n</section>\n"
    )


def _note(edit: Edit) -> str:
    others = "".join(f"; or “{_text(own.replacement)}”, {own.confidence:.0%}" for own in worth_showing(edit))
    opening = (
        f'{_change(edit.original, edit.replacement)} <span class="quiet">{edit.confidence:.0%} sure{others}</span>'
    )
    if not isinstance(edit, CaseEdit):
        return f"{opening}<br>{_text(edit.note)}"
    source, before, after = map(_text, (edit.case.source, edit.case.before, edit.case.after))
    return f'{opening}<br>As in {source}:<br><span lang="ja">{before}<br>→ {after}</span>'


def _summary(done: Sequence[tuple[Essay, Correction]]) -> str:
    kinds = [k for k in _KIND_TITLES if any(k in edit.kind for _, result in done for edit in result.edits)]

    def row(name: str, edits: Sequence[Edit]) -> str:
        counts = "".join(f'<td class="number">{sum(kind in edit.kind for edit in edits)}</td>' for kind in kinds)
        commonest = Counter((edit.original, edit.replacement) for edit in edits).most_common(_COMMONEST)
        listed = ", ".join(_change(*change) + f" ×{count}" * (count > 1) for change, count in commonest)
        return f"<tr><th>{name}</th>{counts}<td>{listed}</td></tr>\n"

    rows = [
        row(f'<a href="#text-{n}">{_text(essay.id)}</a>', result.edits) for n, (essay, result) in enumerate(done, 1)
    ]
    rows.append(row("All", [edit for _, result in done for edit in result.edits]))
    titles = "".join(f'<th class="number">{_KIND_TITLES[kind]}</th>' for kind in kinds)
    return (
        f"<section>\n<h1>Summary of {len(done)} texts</h1>\n<table>\n"
        f"<thead><tr><th>Text</th>{titles}<th>Commonest</th></tr></thead>\n{''.join(rows)}</table>\n</section>\n"
    )
