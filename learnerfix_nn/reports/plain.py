"""The formats for other programs: JSONL, a patch, and M2."""

import codecs
import json
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from difflib import diff_bytes, unified_diff
from os import fsencode

from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.files.inputs import Essay
from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.edits import Correction, Edit, splice


def json_line(record: object) -> str:
    # JSON allows these raw, but terminals obey the first kind and line readers split at the second.
    unsafe = "[\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
    return re.sub(unsafe, lambda match: f"\\u{ord(match.group()):04x}", json.dumps(record, ensure_ascii=False)) + "\n"


def as_jsonl(essay: Essay, result: Correction) -> str:
    return json_line({"id": essay.id, "text": result.text, "corrected": result.corrected} | asdict(result))


def as_diff(essay: Essay, result: Correction) -> bytes:
    """In the file's own encoding, so that it applies. No patch applies to UTF-16, which gets UTF-8."""
    encoding = "utf-8" if codecs.lookup(essay.encoding).name.startswith(("utf-16", "utf-32")) else essay.encoding
    old, new = (re.findall(rb"[^\n]*\n|[^\n]+", t.encode(encoding, "replace")) for t in (result.text, result.corrected))
    # The tab ends a name that has spaces in it.
    name = fsencode(re.sub(r"[\x00-\x1f]", "?", str(essay.id)).removeprefix("./").lstrip("/") + "\t")
    lines = diff_bytes(unified_diff, old, new, b"a/" + name, b"b/" + name)
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)


def as_m2(essay: Essay, result: Correction) -> str:
    return _m2(result, split_sentences)


def as_japanese_m2(essay: Essay, result: Correction) -> str:
    """Each character is a token."""

    def split(text: str) -> list[Sentence]:
        return [[Token(i, i + 1, text[i]) for i in own if not text[i].isspace()] for own in markdown.sentences(text)]

    return _m2(result, split, lambda text: [letter for letter in text if not letter.isspace()])


def _english_words(text: str) -> list[str]:
    return [token.text for sentence in split_sentences(text) for token in sentence]


def _m2(
    result: Correction, split: Callable[[str], list[Sentence]], words: Callable[[str], list[str]] = _english_words
) -> str:
    blocks, done = [], 0
    for sentence in split(result.text):
        stop = bisect_right(result.edits, sentence[-1].end, lo=done, key=lambda edit: edit.end)
        own, done = [edit for edit in result.edits[done:stop] if edit.start >= sentence[0].start], stop
        lines = [
            f"A {a} {b}|||{kind}|||{' '.join(words(new))}" for a, b, kind, new in _in_tokens(result.text, sentence, own)
        ]
        annotations = [f"{line}|||REQUIRED|||-NONE-|||0\n" for line in lines or ["A -1 -1|||noop|||-NONE-"]]
        blocks.append(f"S {' '.join(token.text for token in sentence)}\n{''.join(annotations)}\n")
    return "".join(blocks)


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
