"""Slashed texts as one self-contained page that prints well."""

import re
from html import escape
from pathlib import PurePath

from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.files.inputs import STDIN, Essay
from learnerfix_nn.tasks.slash.slashing import Slashing

OPENING = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Slash reading</title>
<style>
  @page { margin: 20mm; }
  body { font: 13pt/2.4 Georgia, serif; max-width: 42em; margin: 2em auto; padding: 0 1em; }
  h1 { font: bold 15pt/1.4 sans-serif; border-bottom: 1px solid; overflow-wrap: anywhere; }
  p { orphans: 2; widows: 2; }
  .group { display: inline-block; }
  .slash { color: #b3261e; font-weight: bold; margin: 0 0.3em 0 0.5em; }
  .lines .sentence { display: block; margin-bottom: 1em; break-inside: avoid; }
  .lines .group { display: block; border-bottom: 1px dotted #999; }
  @media print { body { margin: 0; max-width: none; } section + section { break-before: page; } }
</style>
"""


def section(essay: Essay, result: Slashing, layout: str) -> str:
    """A group never wraps in its middle. With `lines`, each has a line, with room beside it for a translation."""
    breaks, paragraphs, end = set(result.breaks), [""], 0
    for sentence in split_sentences(result.text):
        if re.search(r"\n\s*\n", result.text[end : sentence[0].start]):
            paragraphs.append("")
        end = sentence[-1].end
        starts = [sentence[0].start, *(token.start for token in sentence[1:] if token.start in breaks)]
        groups = []
        for start, stop in zip(starts, [*starts[1:], end], strict=True):
            mark = "" if layout == "lines" else f'<span class="slash">{"//" if stop == end else "/"}</span>'
            groups.append(f'<span class="group">{escape(" ".join(result.text[start:stop].split()))}{mark}</span>')
        paragraphs[-1] += f'<span class="sentence">{" ".join(groups)}</span>\n'
    title = "Slash reading" if essay.id == STDIN else PurePath(str(essay.id)).name.removesuffix(".txt")
    body = "".join(f"<p>{paragraph}</p>\n" for paragraph in paragraphs if paragraph)
    return f'<section class="{layout}">\n<h1>{escape(title)}</h1>\n{body}</section>\n'
