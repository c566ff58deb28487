"""Slash-reading material as people type it. Each sentence or paragraph is a document, and each break an insertion."""

import re
from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.schema import CorpusFile, CorpusFormat, Record, record
from learnerfix_nn.files.decode import read_text, split_lines

BREAK = "slash"

_MARK = re.compile(r"(\s{0,9})(/{1,2}|[／｜|]{1,2})(\s*)")
# Slashes that belong to the text, however the file writes its breaks.
_NEVER_A_BREAK = re.compile(
    r"(?:\w://|www\.)\S+|\d/\d|\b(?:and/or|s/he|he/she|his/her|him/her|km/h|m/s|n/a|w/o|c/o|i/o)\b", re.IGNORECASE
)
_ENDS_SENTENCE = re.compile(r"""(?:[.!?:]["'”’)]*|//|／／)\s*$""")


def _text_file(source: CorpusFile) -> list[Path]:
    return [source.path] if source.path.suffix.lower() == ".txt" and source.path.is_file() else []


def read_slashed(source: CorpusFile, notes: list[str]) -> Iterator[Record]:
    """Read a slashed file, and note any marks whose meaning was unclear."""
    path, content = source.path, read_text(source.path)
    marks = [mark for mark in _marks(content) if mark[2] == "/"]
    spaced = sum(bool(mark[1] or mark[3]) for mark in marks)
    bars = content.count("|") > spaced  # Otherwise a bar is just a character.
    tight = len(marks) - spaced > max(spaced, content.count("|") + content.count("／") + content.count("｜"))
    unclear: list[int] = []
    for number, passage in _passages(content):
        text, breaks, position = "", [], 0
        for mark in _marks(passage):
            if mark[2] == "/" and not (mark[1] or mark[3]) and 0 < mark.start() < len(passage) - 1:
                if passage[mark.start() - 1].isalpha():
                    unclear.append(number)
                if not tight:
                    continue
            if "|" in mark[2] and not bars:
                continue
            text += passage[position : mark.start()]
            position = mark.end()
            if text.strip() and position < len(passage):
                text = text.rstrip() + " "
                if len(mark[2]) == 1:  # A double mark ends a sentence.
                    breaks.append(len(text))
        if text := text + passage[position:]:
            name = f"{path.parent.name}/{path.name}:{number}"
            yield record(name, text, [(offset, offset, "/ ", BREAK) for offset in dict.fromkeys(breaks)])
    if unclear:
        taken = "breaks, since most are written so" if tight else "text, like the one in and/or"
        notes.append(
            f"{len(unclear)} slashes with no space beside them (first at line {unclear[0]}) were read as {taken}"
        )


SLASHED_TEXT = CorpusFormat(_text_file, read_slashed)


def _marks(text: str) -> Iterator[re.Match[str]]:
    kept = {index for match in _NEVER_A_BREAK.finditer(text) for index in range(*match.span())}
    return (mark for mark in _MARK.finditer(text) if mark.start(2) not in kept)


def _passages(content: str) -> Iterator[tuple[int, str]]:
    """Lines, with those that an editor wrapped in mid-sentence joined again."""
    opened, passage = 0, ""
    for number, line in enumerate([*(" ".join(line.split()) for line in split_lines(content)), ""], 1):
        goes_on = line[:1].islower() or line.startswith(tuple("/／")) or passage.endswith(tuple("/／|｜"))
        if passage and line and goes_on and not _ENDS_SENTENCE.search(passage):
            passage += f" {line}"
            continue
        if passage:
            yield opened, passage
        opened, passage = number, line
