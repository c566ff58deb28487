"""Slashed texts as one self-contained page that prints well."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import PurePath

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.files.essay import STDIN, Essay
from learnerfix_nn.reports.page import render
from learnerfix_nn.tasks.slash.glosses import Glossary
from learnerfix_nn.tasks.slash.slashing import Slashing

Paragraph = list[list[str]]  # The groups of each sentence.


def as_worksheet(results: Iterable[tuple[Essay, Slashing]], layout: str, glossary: Glossary) -> Iterator[str]:
    """A group never wraps in its middle. With `lines`, each has a line, with room beside it for a translation."""
    if texts := [(_title(essay), paragraphs(result), glossary(result.text)) for essay, result in results]:
        yield render("tasks/slash/templates/worksheet.html", texts=texts, layout=layout, credit=glossary.credit)


def _title(essay: Essay) -> str:
    return "" if essay.id == STDIN else PurePath(str(essay.id)).name.removesuffix(".txt")


def paragraphs(result: Slashing) -> list[Paragraph]:
    """Cut a slashed text into paragraphs of sense groups."""
    found: list[Paragraph] = []
    breaks, end = set(result.breaks), 0
    for sentence in split_sentences(result.text):
        if not found or re.search(r"\n\s*\n", result.text[end : sentence[0].start]):
            found.append([])
        end = sentence[-1].end
        cuts = [sentence[0].start, *(token.start for token in sentence[1:] if token.start in breaks), end]
        found[-1].append([" ".join(result.text[start:stop].split()) for start, stop in pairwise(cuts)])
    return found
