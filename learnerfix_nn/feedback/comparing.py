"""Parsing a text and its correction where they differ, to see each edit as a change of words."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.verb_phrases.phrases import Phrase, find_phrases
from learnerfix_nn.feedback.changes import Change, Version
from learnerfix_nn.text.document import Analyzer, Sentence
from learnerfix_nn.text.edits import Correction, Edit

Span = tuple[int, int]


class _Text:
    """A reading's sentences, by their offsets in its source, as an edit's are."""

    def __init__(self, reading: Reading) -> None:
        self.sentences, self._reading = reading.sentences, reading
        self._spans = [reading.source_span(tokens[0].start, tokens[-1].end) for tokens in self.sentences]

    def touching(self, start: int, end: int) -> range:
        """Find the sentences that a span of the source overlaps or adjoins."""
        first = bisect_left(self._spans, start, key=lambda span: span[1])
        return range(first, bisect_right(self._spans, end, key=lambda span: span[0]))

    def span(self, numbers: range) -> Span | None:
        """Find where some sentences start and end in the source."""
        return (self._spans[numbers[0]][0], self._spans[numbers[-1]][1]) if numbers else None

    def as_one(self, parses: Sequence[Sentence]) -> Sentence:
        """A correction may cut a sentence in two, or join two."""
        tokens: Sentence = []
        for parse in parses:
            before = len(tokens)
            for token in parse:
                start, end = self._reading.source_span(token.start, token.end)
                tokens.append(token._replace(start=start, end=end, head=token.head and token.head + before))
        return tokens


class _Passage(NamedTuple):
    """Sentences that share edits: their numbers in the two texts, and each edit with its span in the second."""

    written: range
    corrected: range
    edits: list[tuple[Edit, Span]]


def compared(
    readings: Sequence[Reading], results: Sequence[Correction], analyzer: Analyzer
) -> list[list[tuple[Edit, Change]]]:
    """Give each edit of each text with its change. Only the sentences that have edits are parsed."""
    documents = [_Comparison(reading, result, analyzer) for reading, result in zip(readings, results, strict=True)]
    parses = iter(analyzer.parse([tokens for document in documents for tokens in document.to_parse()]))
    return [list(document.changes(parses)) for document in documents]


class _Comparison:
    def __init__(self, reading: Reading, result: Correction, analyzer: Analyzer) -> None:
        self._written, self._corrected, self._analyzer = _Text(reading), _Text(reading.after(result)), analyzer
        self._passages: list[_Passage] = []
        growth = 0
        for edit in result.edits:
            self._add(edit, (edit.start + growth, edit.start + growth + len(edit.replacement)))
            growth += len(edit.replacement) - len(edit.original)

    def _add(self, edit: Edit, span: Span) -> None:
        written, edits = self._written.touching(edit.start, edit.end), [(edit, span)]
        if self._passages and written.start < self._passages[-1].written.stop:
            last = self._passages.pop()
            written, edits = range(last.written.start, written.stop), last.edits + edits
        # What has become of those sentences: the edits, and the text on either side of them.
        (first, (opening, _)), (start, end) = edits[0], self._written.span(written) or (edit.start, edit.end)
        corrected = self._corrected.touching(opening - max(0, first.start - start), span[1] + max(0, end - edit.end))
        self._passages.append(_Passage(written, corrected, edits))

    def to_parse(self) -> Iterator[Sentence]:
        for passage in self._passages:
            yield from (self._written.sentences[number] for number in passage.written)
            yield from (self._corrected.sentences[number] for number in passage.corrected)

    def changes(self, parses: Iterator[Sentence]) -> Iterator[tuple[Edit, Change]]:
        """`parses` has those of `to_parse` next."""
        for passage in self._passages:
            written = Version(self._written.as_one(list(islice(parses, len(passage.written)))))
            corrected = Version(self._corrected.as_one(list(islice(parses, len(passage.corrected)))))
            around = partial(self._unedited_phrases, passage.corrected)
            for edit, span in passage.edits:
                yield (
                    edit,
                    Change(written, written.place(edit.start, edit.end), corrected, corrected.place(*span), around),
                )

    def _unedited_phrases(self, numbers: range) -> list[Phrase]:
        parses = self._analyzer.parse(self._corrected.sentences[max(0, numbers.start - 2) : numbers.stop + 1])
        spans = [span for _, span in chain.from_iterable(passage.edits for passage in self._passages)]
        phrases = find_phrases([self._corrected.as_one(parses)])
        return [p for p in phrases if not any(start <= p.last.end and p.first.start <= end for start, end in spans)]
