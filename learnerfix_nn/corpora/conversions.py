"""From the files that a corpus's makers publish to documents in BEA's JSON. Each function is given their folder."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from learnerfix_nn.files.decode import read_text

Documents = Iterator[dict[str, Any]]

_BRAT_SPAN = re.compile(r"^(T\d+)\t(\S+) (\d+) (\d+)\t(.*)$", re.MULTILINE)
_BRAT_NOTE = re.compile(r"^#\d+\tAnnotatorNotes (T\d+)\t(.*)$", re.MULTILINE)
_BRAT_DELETE = re.compile(r"^A\d+\tDelete (T\d+)", re.MULTILINE)
_OPEN_LICENCE = re.compile(r"^\* License: \[?(?:CC-BY(?!-)|Public Domain)", re.MULTILINE | re.IGNORECASE)


def realec(folder: Path) -> Documents:
    """An essay with no corrections is one that nobody has marked, and would be learned as correct."""
    for marks in sorted(folder.glob("Inspector/exam/exam201*/**/*.ann")):
        if (essay := marks.with_suffix(".txt")).exists():
            text, standoff = (path.read_text("utf-8", errors="replace") for path in (essay, marks))
            if edits := _brat_edits(text, standoff):
                yield {"id": f"{essay.parent.name}/{essay.stem}", "text": text, "edits": [[0, edits]]}


def _brat_edits(text: str, standoff: str) -> list[tuple[int, int, str | None, str]]:
    """Of two spans that overlap, the wider stays. Parts of speech are marked in the same file, in capitals."""
    corrections = dict.fromkeys(_BRAT_DELETE.findall(standoff), "")
    corrections |= {name: note.strip() for name, note in _BRAT_NOTE.findall(standoff)}
    spans = [
        (int(start), int(end), corrections.get(name), kind)
        for name, kind, start, end, written in _BRAT_SPAN.findall(standoff)
        if kind != kind.upper() and not corrections.get(name, "").startswith("lemma =")
        if text[int(start) : int(end)] == written
    ]
    kept: list[tuple[int, int, str | None, str]] = []
    spans.reverse()  # Of two as wide, the later builds on the earlier.
    for span in sorted(spans, key=lambda span: span[0] - span[1]):
        if not any(span[0] < end and start < span[1] for start, end, _, _ in kept):
            kept.append(span)
    return sorted(kept, key=lambda span: span[0])


def tatoeba(folder: Path) -> Documents:
    """The English side of every language's test pairs."""
    return _sentences(folder.glob("data/tatoeba/**/*.eng"))


def common_voice(folder: Path) -> Documents:
    """Read the sentences that volunteers collected."""
    return _sentences(folder.glob("sentence-collector.txt"))


def _sentences(files: Iterable[Path]) -> Documents:
    lines = (line.strip() for file in sorted(files) for line in file.read_text("utf-8").split("\n"))
    return ({"id": str(number), "text": line} for number, line in enumerate(dict.fromkeys(lines)) if line)


def stories(folder: Path) -> Documents:
    """A story is a title, pages that each open with ##, and a last page of credits. Only open licences are kept."""
    for path in sorted(folder.glob("en/*.md")):
        _, *pages = re.split(r"^##[ \t]*$", path.read_text("utf-8"), flags=re.MULTILINE)
        if len(pages) > 1 and _OPEN_LICENCE.search(pages[-1]):
            text = "\n\n".join(filter(None, map(str.strip, pages[:-1])))
            yield {"id": path.stem, "text": text, "credits": pages[-1].strip()}


def onestop(folder: Path) -> Documents:
    """The elementary and advanced versions of each article, less any line that names the level."""
    for level in ("Ele", "Adv"):
        for path in sorted(folder.glob(f"Texts-SeparatedByReadingLevel/{level}-Txt/*.txt")):
            lines = [line.strip() for line in read_text(path).splitlines()]
            paragraphs = [line for line in lines if line not in ("", "Elementary", "Advanced")]
            yield {"id": path.stem, "text": "\n\n".join(paragraphs)}


def clear(folder: Path) -> Documents:
    """Read each excerpt, with its year if the table gives one."""
    from openpyxl import load_workbook

    for path in folder.glob("*.xlsx"):
        heading, *rows = load_workbook(path).worksheets[0].values
        for number, row in enumerate(dict(zip(heading, row, strict=True)) for row in rows):
            if excerpt := row.get("Excerpt"):
                year = row.get("Pub Year")
                text = re.sub(r"\n+", "\n\n", str(excerpt))
                yield {"id": str(number), "text": text, "year": year if isinstance(year, int) else None}
