"""Text that comes tokenised, a sentence a line, as benchmarks give it.

Models read it as running text with natural spaces, and their edits go back as edits of its own tokens.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from learnerfix_nn.english.reading.tokenise import looks_natural, looks_tokenised, natural_gaps, tokenise
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.token_edits import TokenEdit

Corrector = Callable[[list[str]], list[Correction]]

_SENTENCES_IN_AN_ESSAY = 20  # Such a file does not show where one ends.
_FEWEST_LINES = 3  # Some writers put a space before a comma, but few also start a line for each sentence.


def is_tokenised(text: str) -> bool:
    """Whether a text seems to be tokenised sentences, one on each line."""
    lines = [line for line in text.splitlines() if line.strip()]
    return sum(map(looks_tokenised, lines)) >= max(_FEWEST_LINES, 4 * sum(map(looks_natural, lines)), len(lines) / 2)


def lines_of(text: str) -> list[Sentence]:
    """Give each line's tokens, which only white space parts."""
    return [
        [
            Token(line.start() + word.start(), line.start() + word.end(), word[0])
            for word in re.finditer(r"\S+", line[0])
        ]
        for line in re.finditer(r"[^\n]*\n|[^\n]+", text)
    ]


def correct_tokenised(model: Corrector, text: str) -> Correction:
    """Correct a tokenised text, so that the result is tokenised too and has the same lines."""
    lines = lines_of(text)
    found = token_edits(model, [[token.text for token in line] for line in lines])
    return Correction(text, list(chain.from_iterable(map(partial(_written, text), lines, found))))


def token_edits(model: Corrector, sentences: Sequence[Sequence[str]]) -> list[dict[TokenEdit, Edit]]:
    """Give each sentence's edits of its own tokens, each with the model's edit that it stands for."""
    starts = range(0, len(sentences), _SENTENCES_IN_AN_ESSAY)
    essays = [_as_essay(sentences[start : start + _SENTENCES_IN_AN_ESSAY]) for start in starts]
    results = model([text for text, _ in essays])
    return [
        dict(_of_tokens(result, tokens))
        for result, (_, of_essay) in zip(results, essays, strict=True)
        for tokens in of_essay
    ]


def _as_essay(sentences: Sequence[Sequence[str]]) -> tuple[str, list[Sentence]]:
    text, tokenised = "", []
    for words in sentences:
        tokens = []
        for gap, word in zip(natural_gaps(words), words, strict=True):
            text += gap + word
            tokens.append(Token(len(text) - len(word), len(text), word))
        text += "\n" if text.endswith((".", "?", "!")) else "\n\n"  # On one line, two sentences could be made one.
        tokenised.append(tokens)
    return Typeset(text), tokenised


def _of_tokens(result: Correction, tokens: Sentence) -> Iterator[tuple[TokenEdit, Edit]]:
    """Words that no edit touches keep the file's own tokenising."""
    taken = 0
    for edit in result.edits:
        if not tokens or edit.start < tokens[0].start or edit.end > tokens[-1].end:
            continue
        first = sum(token.end <= edit.start for token in tokens)
        stop = max(first, sum(token.start < edit.end for token in tokens))
        if first < taken:  # A second edit inside one of the file's tokens.
            continue
        start, end = (tokens[first].start, tokens[stop - 1].end) if first < stop else (edit.start, edit.end)
        new = result.text[start : edit.start] + edit.replacement + result.text[edit.end : end]
        is_compound = any("-" in token.text[1:-1] for token in tokens[first:stop])
        words = tuple(new.split() if is_compound else (token.text for token in tokenise(new)))
        if words != tuple(token.text for token in tokens[first:stop]):  # "cannot" is "can not" to the file.
            yield TokenEdit(first, stop, words), edit
        taken = stop


def _written(text: str, line: Sentence, edits: dict[TokenEdit, Edit]) -> Iterator[Edit]:
    """A word that is put in or taken out brings or takes a space: the one after it, unless it ends the line."""
    done = 0
    for (first, stop, words), edit in edits.items():
        new = " ".join(words)
        if words and first < stop:
            start, end = line[first].start, line[stop - 1].end
        elif stop < len(line):
            start, end, new = line[first].start, line[stop].start, new and f"{new} "
        else:
            start, end, new = (
                max(done, line[first - 1].end if first else line[0].start),
                line[-1].end,
                new and f" {new}",
            )
        yield replace(edit, start=start, end=end, original=text[start:end], replacement=new, runners_up=())
        done = end
