"""The edits between tokenised sentences and their corrections, each with its category."""

from collections.abc import Iterator, Sequence

from learnerfix_nn.feedback.classify import category
from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.text.document import Analyzer, Sentence, Token
from learnerfix_nn.text.token_edits import minimal_edits, spans_after


def annotated(sources: Sequence[list[str]], targets: Sequence[list[str]], analyzer: Analyzer) -> list[M2Sentence]:
    """Align each sentence with its correction, as an annotator of M2 would. Only those that differ are parsed."""
    changed = [words for pair in zip(sources, targets, strict=True) if pair[0] != pair[1] for words in pair if words]
    parses = dict(zip(map(tuple, changed), analyzer.parse(list(map(_tokens, changed))), strict=True))

    def edits(source: tuple[str, ...], target: tuple[str, ...]) -> Iterator[GoldEdit]:
        found = minimal_edits(source, target)
        for (start, end, words), (first, stop) in zip(found, spans_after(found), strict=True):
            kind = category(parses.get(source, [])[start:end], parses.get(target, [])[first:stop])
            yield GoldEdit(start, end, (" ".join(words),), kind)

    return [
        M2Sentence(line, source, [list(edits(tuple(source), tuple(target)))])
        for line, (source, target) in enumerate(zip(sources, targets, strict=True), 1)
    ]


def _tokens(words: Sequence[str]) -> Sentence:
    return [Token(index, index + 1, word) for index, word in enumerate(words)]
