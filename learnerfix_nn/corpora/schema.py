"""The one shape of a corpus document, and how a task brings a format that only it can read into that shape."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from learnerfix_nn.text.document import Sentence, to_rows
from learnerfix_nn.text.edits import Edit, splice, without_overlaps


class Annotation(TypedDict):
    start: int
    end: int
    replacement: str | None  # None where an error was marked but not corrected.
    kind: str  # The corpus's own code, or "" if it has none.


class Proposal(TypedDict):
    start: int
    end: int
    replacement: str
    prob: float


class Record(TypedDict):
    id: str
    text: str
    edits: list[Annotation]
    sentences: list[list[dict[str, Any]]]  # Gold trees; empty outside treebanks.
    candidates: list[dict[str, Any]]  # A corrector's, for one sentence; empty outside candidate lists.
    annotators: list[list[dict[str, Any]]]  # That sentence's gold edits as in M2, by each annotator.
    proposals: list[Proposal]  # A teacher's soft targets, which may overlap; empty outside model-labelled essays.


def record(
    name: str, text: str, edits: Iterable[tuple[int, int, str | None, str]] = (), sentences: Sequence[Sentence] = ()
) -> Record:
    """Make a document, and refuse an edit that lies outside its text."""
    annotations = [Annotation(start=start, end=end, replacement=new, kind=kind) for start, end, new, kind in edits]
    for edit in annotations:
        if not 0 <= edit["start"] <= edit["end"] <= len(text):
            raise ValueError(f"the edit at {edit['start']}-{edit['end']} lies outside its text")
    trees = to_rows(sentences)
    return Record(id=name, text=text, edits=annotations, sentences=trees, candidates=[], annotators=[], proposals=[])


def with_errors(name: str, text: str, errors: Sequence[Edit], kind: str) -> Record:
    """Put errors, which are in order and apart, into a correct text. The document's edits lead back to it."""
    edits, shift = [], 0
    for error in errors:
        start = error.start + shift
        edits.append((start, start + len(error.replacement), error.original, kind))
        shift += len(error.replacement) - len(error.original)
    return record(name, splice(text, errors), edits)


def corrections(document: Record) -> list[Edit]:
    """The edits that give the corrected text when spliced in."""
    text = document["text"]
    return without_overlaps(
        Edit(edit["start"], edit["end"], text[edit["start"] : edit["end"]], edit["replacement"], edit["kind"])
        for edit in document["edits"]
        if edit["replacement"] is not None
    )


def corrected_text(document: Record) -> str:
    """Apply a document's corrections to its text."""
    return splice(document["text"], corrections(document))


def text_pairs(documents: Iterable[Record]) -> list[tuple[str, str]]:
    """Give each document's text before and after correction."""
    return [(document["text"], corrected_text(document)) for document in documents]


class CorpusFile(NamedTuple):
    path: Path
    lines: Container[int] | None = None  # Those that belong to the split, if not all do.
    gold: Path | None = None  # The corrections, where they lie apart from the texts.


class CorpusFormat(NamedTuple):
    # The files that reading the source would open, or none if it is not in this format.
    files: Callable[[CorpusFile], list[Path]]
    # (the source, a list that gets what the user should know) -> its documents
    read: Callable[[CorpusFile, list[str]], Iterator[Record]]
