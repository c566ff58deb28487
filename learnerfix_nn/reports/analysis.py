"""What an evaluation leaves for a researcher to read: a model's predictions, and a page of its errors."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.files import output
from learnerfix_nn.reports.page import render
from learnerfix_nn.scoring.spans import touch
from learnerfix_nn.text.edits import Edit


class Mistakes(NamedTuple):
    """Where a model and an annotator part, in one text."""

    text: str
    wanted: Sequence[Edit]  # The annotator's edits that the model did not make,
    made: Sequence[Edit]  # and the model's that the annotator did not.


class _Row(NamedTuple):
    verdict: str
    category: str
    sentence: tuple[str, str, str]  # Before the place, the place, and after it.
    ours: Edit | None
    theirs: Edit | None


def write_predictions(folder: Path, names: Iterable[str], records: Iterable[dict[str, Any]]) -> None:
    """Write `predictions.jsonl`, with a record for each document."""
    lines = (output.json_line({"id": name} | record) for name, record in zip(names, records, strict=True))
    output.write(lines, folder / "predictions.jsonl")


def write_errors(
    folder: Path, texts: Iterable[Mistakes], category_of: Callable[[Edit], str] = attrgetter("category")
) -> None:
    """Write `errors.html`: each missed, wrong and needless edit in its sentence."""
    rows = [row for mistakes in texts for row in _rows(mistakes, category_of)]
    filters = {name: Counter(map(attrgetter(name), rows)).most_common() for name in ("verdict", "category")}
    output.write([render("reports/templates/errors.html", rows=rows, filters=filters)], folder / "errors.html")


def _rows(mistakes: Mistakes, category_of: Callable[[Edit], str]) -> Iterator[_Row]:
    """An edit is wrong where the annotator made another, and needless where they made none."""
    text, missed = mistakes.text, list(mistakes.wanted)
    starts = [sentence[0].start for sentence in split_sentences(text)] if missed or mistakes.made else []

    def row(verdict: str, place: Edit, ours: Edit | None, theirs: Edit | None) -> _Row:
        first = max((start for start in starts if start <= place.start), default=0)
        last = min((start for start in starts if start > max(first, place.end - 1)), default=len(text))
        sentence = text[first : place.start], text[place.start : place.end], text[place.end : last].rstrip()
        return _Row(verdict, category_of(theirs or place), sentence, ours, theirs)

    for ours in mistakes.made:
        theirs = next((edit for edit in missed if touch((edit.start, edit.end), (ours.start, ours.end))), None)
        if theirs:
            missed.remove(theirs)
        yield row("wrong" if theirs else "needless", ours, ours, theirs)
    yield from (row("missed", theirs, None, theirs) for theirs in missed)
