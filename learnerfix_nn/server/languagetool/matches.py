"""Edits as LanguageTool's matches, which are in order, never overlap, and are never empty."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.japanese.sentences import sentences as japanese_sentences
from learnerfix_nn.reports.changes import describe, worth_showing
from learnerfix_nn.server.languagetool.annotated import AnnotatedText, utf16_length
from learnerfix_nn.server.languagetool.rules import rule_of
from learnerfix_nn.text.edits import Edit

Span = tuple[int, int]

_CONTEXT = 40  # Characters on each side.
# A Latin word, or else one character. No emoji, since clients miscount them inside a match.
_NEIGHBOUR = r"[0-9A-Za-zÀ-ɏ'’]+|[^\s\U00010000-\U0010ffff]"
_BEFORE, _AFTER = re.compile(rf"(?:(?:{_NEIGHBOUR}) ?| )\Z"), re.compile(rf" ?(?:{_NEIGHBOUR})| ")


def findings(annotated: AnnotatedText, edits: Sequence[Edit], language: str) -> dict[str, Any]:
    """The `matches` and `sentenceRanges` of a reply."""
    text, sentences = annotated.text, _sentences(annotated.text, language)
    matches = []
    for edit, span in _underlined(annotated, edits):
        index = max(0, bisect_right(sentences, span[0], key=lambda sentence: sentence[0]) - 1)
        matches.append(_match(annotated, edit, span, text[slice(*sentences[index])] if sentences else ""))
    return {"matches": matches, "sentenceRanges": [annotated.span(*sentence) for sentence in sentences]}


def _sentences(text: str, language: str) -> list[Span]:
    if language == "Japanese":
        return [found.source_span(0, len(found.text)) for found in japanese_sentences(text)]
    return [(tokens[0].start, tokens[-1].end) for tokens in split_sentences(text)]


def _underlined(annotated: AnnotatedText, edits: Sequence[Edit]) -> Iterator[tuple[Edit, Span]]:
    """An edit is left out if applying it would destroy the client's markup."""
    free_from = 0
    for index, edit in enumerate(edits):
        free_to = edits[index + 1].start if index + 1 < len(edits) else len(annotated.text)
        spans = [(edit.start, edit.end)] if edit.original else _neighbours(annotated.text, edit, free_from, free_to)
        if span := next((span for span in spans if annotated.is_replaceable(*span)), None):
            yield edit, span
            free_from = span[1]


def _neighbours(text: str, insertion: Edit, free_from: int, free_to: int) -> list[Span]:
    """What an insertion could cover. The word that it attaches to comes first: "go" for " to", "bus" for "the "."""
    before = _BEFORE.search(text, max(free_from, insertion.start - _CONTEXT), insertion.start)
    after = _AFTER.match(text, insertion.start, free_to)
    in_order = (after, before) if insertion.replacement.endswith(" ") else (before, after)
    return [neighbour.span() for neighbour in in_order if neighbour]


def _match(annotated: AnnotatedText, edit: Edit, span: Span, sentence: str) -> dict[str, Any]:
    text, rule = annotated.text, rule_of(edit)
    first, last = annotated.span(*span)
    before, after = text[span[0] : edit.start], text[edit.end : span[1]]
    options = [edit.replacement, *(other.replacement for other in worth_showing(edit))]
    return {
        "message": edit.note or f"{describe(edit)}.",
        "shortMessage": rule["description"],
        "offset": first,
        "length": last - first,
        "replacements": [{"value": before + option + after} for option in options],
        "context": _context(text, *span),
        "sentence": sentence,
        "type": {"typeName": "UnknownWord" if rule["issueType"] == "misspelling" else "Other"},
        "rule": rule,
        "ignoreForIncompleteSentence": rule["issueType"] != "misspelling",
        "contextForSureMatch": 0,
    }


def _context(text: str, start: int, end: int) -> dict[str, Any]:
    before = ("..." if start > _CONTEXT else "") + text[max(0, start - _CONTEXT) : start]
    after = text[end : end + _CONTEXT] + ("..." if end + _CONTEXT < len(text) else "")
    snippet = re.sub(r"[\r\n]", " ", before + text[start:end] + after)
    return {"text": snippet, "offset": utf16_length(before), "length": utf16_length(text[start:end])}
