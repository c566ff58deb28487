"""Corrections in the M2 format."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from learnerfix_nn.english.reading.tokenise import split_sentences, tokenise
from learnerfix_nn.english.reading.tokenised import lines_of
from learnerfix_nn.japanese.sentences import sentences
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.edits import Correction, Edit, splice


def as_m2(result: Correction, language: str = "English") -> str:
    """Write a result as M2. In Japanese, each character is a token."""
    sentences = _split_japanese(result.text) if language == "Japanese" else split_sentences(result.text)
    blocks = []
    for sentence, edits in _by_sentence(sentences, result.edits):
        lines = []
        for start, end, edit, replacement in _in_tokens(result.text, sentence, edits, language):
            words = _words(replacement, language)
            if words != [token.text for token in sentence[start:end]]:  # M2 cannot hold a change of spacing alone.
                lines.append(_annotation(start, end, edit, words))
        blocks.append(_block(sentence, lines))
    return "".join(blocks)


def tokenised_as_m2(result: Correction) -> str:
    """Write a result whose text has a tokenised sentence on each line, and whose edits are of whole tokens."""
    edits, blocks = deque(result.edits), []
    for sentence in lines_of(result.text):
        lines = []
        while sentence and edits and edits[0].start <= sentence[-1].end:
            edit = edits.popleft()
            start = bisect_right(sentence, edit.start, key=lambda token: token.end)
            lines.append(_annotation(start, start + len(edit.original.split()), edit, edit.replacement.split()))
        blocks.append(_block(sentence, lines))
    return "".join(blocks)


def _annotation(start: int, end: int, edit: Edit, words: list[str]) -> str:
    return f"A {start} {end}|||{error_type(edit, end - start, len(words))}|||{' '.join(words)}"


def _block(sentence: Sentence, lines: list[str]) -> str:
    annotations = [f"{line}|||REQUIRED|||-NONE-|||0\n" for line in lines or ["A -1 -1|||noop|||-NONE-"]]
    return f"S {' '.join(token.text for token in sentence)}\n{''.join(annotations)}\n"


def error_type(edit: Edit, removed: int, added: int) -> str:
    """Name an edit of so many words as ERRANT does: Missing, Unnecessary or Replacement, and the category."""
    operation = "M" if not removed else "U" if not added else "R"
    return f"{operation}:{edit.category}" if edit.category else edit.kind


def _split_japanese(text: str) -> list[Sentence]:
    return [
        [Token(i, i + 1, text[i]) for span in sentence.spans for i in range(*span) if not text[i].isspace()]
        for sentence in sentences(text)
    ]


def _words(text: str, language: str) -> list[str]:
    if language == "Japanese":
        return [letter for letter in text if not letter.isspace()]
    return [token.text for token in tokenise(text)]


def _by_sentence(sentences: list[Sentence], edits: list[Edit]) -> Iterator[tuple[Sentence, list[Edit]]]:
    """Sentences that one edit spans become one."""
    joined: Sentence = []
    done = 0
    for sentence, following in zip(sentences, [*sentences[1:], None], strict=False):
        joined += sentence
        stop = len(edits)
        if following:
            stop = bisect_left(edits, following[0].start, lo=done, key=lambda edit: edit.start)
            if stop > done and edits[stop - 1].end > following[0].start:
                continue
        yield joined, edits[done:stop]
        joined, done = [], stop


def _in_tokens(text: str, sentence: Sentence, edits: list[Edit], language: str) -> Iterator[tuple[int, int, Edit, str]]:
    """Each edit widened to whole tokens. Those that then share a token become one."""
    groups: list[tuple[int, int, list[Edit]]] = []
    for edit in edits:
        start, end = (edit.start, edit.end) if language == "Japanese" else _with_joined_words(text, edit)
        first = bisect_right(sentence, start, key=lambda token: token.end)
        stop, members = max(first, bisect_left(sentence, end, key=lambda token: token.start)), [edit]
        while groups and first < groups[-1][1]:
            earlier_first, earlier_stop, earlier = groups.pop()
            first, stop, members = min(first, earlier_first), max(stop, earlier_stop), earlier + members
        groups.append((first, stop, members))
    for first, stop, members in groups:
        spans = [token[:2] for token in sentence[first:stop]] + [(edit.start, edit.end) for edit in members]
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        moved = [replace(edit, start=edit.start - start, end=edit.end - start) for edit in members]
        yield first, stop, members[0], splice(text[start:end], moved)


def _with_joined_words(text: str, edit: Edit) -> tuple[int, int]:
    """An added ending, or a removed space, changes the word beside it."""
    before, after = text[max(edit.start - 1, 0) : edit.start], text[edit.end : edit.end + 1]
    joins_left = before.isalnum() and (edit.replacement + after)[:1].isalnum() and not edit.original[:1].isalnum()
    joins_right = after.isalnum() and (before + edit.replacement)[-1:].isalnum() and not edit.original[-1:].isalnum()
    return edit.start - joins_left, edit.end + joins_right
