"""Giving edits their categories and notes, from an analysis of each sentence before and after."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from learnerfix_nn.english.reading.writing import WrittenSentence
from learnerfix_nn.feedback.classify import category
from learnerfix_nn.feedback.grammar_notes import Change, note
from learnerfix_nn.text.document import Analyzer, Sentence
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.tree import Tree


def with_feedback(
    sentences: Sequence[WrittenSentence], edits: Sequence[list[Edit]], analyzer: Analyzer
) -> list[list[Edit]]:
    """Give each sentence's edits their categories and notes. Only the sentences that have edits are parsed."""
    edited = [(sentence, found) for sentence, found in zip(sentences, edits, strict=True) if found]
    written = iter(analyzer.parse([sentence.tokens for sentence, _ in edited]))
    corrected = map(_as_one, analyzer.analyze([_corrected(*both) for both in edited]))
    return [list(_explained(found, next(written), next(corrected))) if found else [] for found in edits]


def _corrected(sentence: WrittenSentence, edits: list[Edit]) -> str:
    start, end = sentence.span
    return splice(sentence.text[start:end], [edit.shifted(-start) for edit in edits])


def _as_one(sentences: list[Sentence]) -> Sentence:
    """A correction may have cut the sentence in two."""
    tokens: Sentence = []
    for sentence in sentences:
        offset = len(tokens)
        tokens += [token._replace(head=token.head and token.head + offset) for token in sentence]
    return tokens


def _explained(edits: list[Edit], written: Sentence, corrected: Sentence) -> Iterator[Edit]:
    tree, growth = Tree(corrected), 0
    for edit in edits:
        start = edit.start - written[0].start
        old = _place(written, edit.start, edit.end)
        new = _place(corrected, start + growth, start + growth + len(edit.replacement))
        growth += len(edit.replacement) - len(edit.original)
        name = category(written[old.start : old.stop], corrected[new.start : new.stop])
        change = Change(edit.original.strip(), edit.replacement.strip(), tree, new)
        yield replace(edit, category=name, note=note(name, change))


def _place(tokens: Sentence, start: int, end: int) -> range:
    """The tokens that a span of characters touches."""
    first = sum(token.end <= start for token in tokens)
    return range(first, sum(token.start < end for token in tokens) if start < end else first)
