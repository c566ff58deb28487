"""Corrections in the M2 format."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.edits import Correction, Edit, splice


def as_m2(result: Correction, language: str = "English") -> str:
    """In Japanese, each character is a token."""
    split = _split_japanese if language == "Japanese" else split_sentences
    blocks, done = [], 0
    for sentence in split(result.text):
        stop = bisect_right(result.edits, sentence[-1].end, lo=done, key=lambda edit: edit.end)
        edits = [edit for edit in result.edits[done:stop] if edit.start >= sentence[0].start]
        done = stop
        lines = [
            f"A {start} {end}|||{kind}|||{' '.join(_words(replacement, language))}"
            for start, end, kind, replacement in _in_tokens(result.text, sentence, edits)
        ]
        annotations = [f"{line}|||REQUIRED|||-NONE-|||0\n" for line in lines or ["A -1 -1|||noop|||-NONE-"]]
        blocks.append(f"S {' '.join(token.text for token in sentence)}\n{''.join(annotations)}\n")
    return "".join(blocks)


def _split_japanese(text: str) -> list[Sentence]:
    return [
        [Token(i, i + 1, text[i]) for i in offsets if not text[i].isspace()] for offsets in markdown.sentences(text)
    ]


def _words(text: str, language: str) -> list[str]:
    if language == "Japanese":
        return [letter for letter in text if not letter.isspace()]
    return [token.text for sentence in split_sentences(text) for token in sentence]


def _in_tokens(text: str, sentence: Sentence, edits: list[Edit]) -> Iterator[tuple[int, int, str, str]]:
    """Each edit widened to whole tokens. Those that then share a token become one."""
    groups: list[tuple[int, int, list[Edit]]] = []
    for edit in edits:
        first = bisect_right(sentence, edit.start, key=lambda token: token.end)
        stop, members = max(first, bisect_left(sentence, edit.end, key=lambda token: token.start)), [edit]
        if groups and first < groups[-1][1]:
            first, _, earlier = groups.pop()
            members = earlier + members
        groups.append((first, stop, members))
    for first, stop, members in groups:
        spans = [token[:2] for token in sentence[first:stop]] + [(edit.start, edit.end) for edit in members]
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        moved = [replace(edit, start=edit.start - start, end=edit.end - start) for edit in members]
        yield first, stop, members[0].kind, splice(text[start:end], moved)
