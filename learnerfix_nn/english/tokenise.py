"""Lossless English tokenising in the style of UD English-EWT: every character but white space is in one token."""

import re
from collections.abc import Iterator

from learnerfix_nn.text.document import Sentence, Token

# Parsing is quadratic in a sentence's length, and text with no punctuation must still work.
MAX_SENTENCE_WORDS = 150
# A line at least this long may have been wrapped by an editor; a shorter one was ended on purpose.
_WRAPPED_LINE = 45

_APOSTROPHES = "'’´`"
_LETTER = r"[\w\u0300-\u036f\u00ad]"
_TOKEN = re.compile(
    rf"""
      (?:https?://|www\.)[^\s<>"]*[\w/]
    | [\w.+-]{{1,64}}@\w[\w-]*(?:\.[\w-]+)+
    | (?:mrs?|ms|dr|prof|st|vs|etc|inc|ltd|jr|approx)\.(?!\.)
    | (?:[a-z]\.){{2,}}(?!\w)
    | \d+(?:[.,:/]\d+)+
    | (?:(?:e|co|re|non|pre|anti|ex|semi|mid)-(?=\w))?{_LETTER}+(?:[{_APOSTROPHES}]{_LETTER}+)*
    | \.{{2,}} | [!?]+ | -{{2,}} | '' | ``
    | \S
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CLITIC = re.compile(
    rf"""(?: (?<=\w)(?:n[{_APOSTROPHES}]t|[{_APOSTROPHES}](?:s|m|d|re|ve|ll))
           | (?<=^can)not
           | (?:(?<=^do)|(?<=^is)|(?<=^ca)|(?<=^did)|(?<=^was)|(?<=^are)|(?<=^has)|(?<=^does)|(?<=^have)
               |(?<=^were)|(?<=^[cw]ould))nt
         )$""",
    re.VERBOSE | re.IGNORECASE,
)
_STOP = re.compile(r"[.!?…。]+")
_CLOSERS = frozenset(["'", '"', "''", "’", "”", "»", ")", "]"])


def tokenise(text: str) -> list[Token]:
    return [Token(start, end, text[start:end]) for start, end in _spans(text)]


def split_sentences(text: str) -> list[Sentence]:
    sentences: list[Sentence] = []
    stopped = False
    for token in tokenise(text):
        if not sentences or _starts_sentence(text, sentences[-1], token, stopped):
            sentences.append([])
        sentences[-1].append(token)
        stopped = bool(_STOP.fullmatch(token.text)) or (stopped and token.text in _CLOSERS and len(sentences[-1]) > 1)
    return sentences


def _spans(text: str) -> Iterator[tuple[int, int]]:
    for match in _TOKEN.finditer(text):
        start, end = match.span()
        if clitic := _CLITIC.search(match.group()):
            yield start, start + clitic.start()
            start += clitic.start()
        yield start, end


def _starts_sentence(text: str, sentence: Sentence, token: Token, stopped: bool) -> bool:
    last = sentence[-1]
    gap = text[last.end : token.start]
    line_breaks = gap.count("\n") or gap.count("\r")
    if line_breaks > 1 or len(sentence) >= MAX_SENTENCE_WORDS:
        return True
    if stopped:
        if not gap and not token.text[0].isupper():
            return False
        # Learners often start a sentence in lower case, but after `"Why?"` or `...` it goes on.
        return last.text == "." or not token.text[0].islower()
    if line_breaks and not token.text[0].islower():
        line = text[max(0, last.end - _WRAPPED_LINE) : last.end]
        return len(line) < _WRAPPED_LINE or "\n" in line or "\r" in line
    return False
