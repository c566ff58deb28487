"""Giving edits their categories and notes, from an analysis of each sentence before and after."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from learnerfix_nn.tasks.grammar.categories import category
from learnerfix_nn.tasks.grammar.notes import Change, note
from learnerfix_nn.tasks.grammar.splicing import WrittenSentence
from learnerfix_nn.text.document import Analyzer, Sentence
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.tree import Tree


def with_feedback(
    sentences: Sequence[WrittenSentence], edits: Sequence[list[Edit]], analyzer: Analyzer
) -> list[list[Edit]]:
    """Only the sentences that have edits are analysed."""
    texts = []
    for sentence, found in zip(sentences, edits, strict=True):
        if found:
            start, end = sentence.span
            written = sentence.text[start:end]
            texts += [written, splice(written, [replace(e, start=e.start - start, end=e.end - start) for e in found])]
    analyses = map(_as_one, analyzer.analyze(texts))
    return [
        list(_explained(found, sentence.span[0], next(analyses), next(analyses))) if found else []
        for sentence, found in zip(sentences, edits, strict=True)
    ]


def _as_one(sentences: list[Sentence]) -> Sentence:
    """A correction may have cut the sentence in two."""
    tokens: Sentence = []
    for sentence in sentences:
        offset = len(tokens)
        tokens += [token._replace(head=token.head and token.head + offset) for token in sentence]
    return tokens


def _explained(edits: list[Edit], offset: int, written: Sentence, corrected: Sentence) -> Iterator[Edit]:
    tree, growth = Tree(corrected), 0
    for edit in edits:
        start = edit.start - offset
        old = _place(written, start, start + len(edit.original))
        new = _place(corrected, start + growth, start + growth + len(edit.replacement))
        growth += len(edit.replacement) - len(edit.original)
        name = category(written[old.start : old.stop], corrected[new.start : new.stop])
        change = Change(edit.original.strip(), edit.replacement.strip(), tree, new)
        yield replace(edit, category=name, note=note(name, change))


def _place(tokens: Sentence, start: int, end: int) -> range:
    """The tokens that a span of characters touches."""
    first = sum(token.end <= start for token in tokens)
    return range(first, sum(token.start < end for token in tokens) if start < end else first)
