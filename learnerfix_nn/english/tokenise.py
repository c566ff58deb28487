"""Lossless English tokenising in the style of UD English-EWT: every character but white space is in one token."""

import re
from collections.abc import Iterator

from learnerfix_nn.english.abbreviations import ABBREVIATION, ends_sentence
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
    | {ABBREVIATION}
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
_LIST_NUMBER = re.compile(r"\d{1,3}|[a-z]|[ivx]{1,4}", re.IGNORECASE)
# They follow the stop of the sentence that they belong to.
_CITATIONS = re.compile(r" ?\[(?:\d{1,3}(?: ?[-–,] ?\d{1,3}){0,9}|[a-z ]{1,20} needed)\]")
_CLOSERS = frozenset(["'", '"', "''", "’", "”", "»", ")", "]"])


def tokenise(text: str) -> list[Token]:
    return [Token(start, end, text[start:end]) for start, end in _spans(text)]


def split_sentences(text: str) -> list[Sentence]:
    sentences: list[Sentence] = []
    stopped, citations_end = False, 0
    for token in tokenise(text):
        if stopped and token.text == "[" and (citations := _CITATIONS.match(text, sentences[-1][-1].end)):
            citations_end = citations.end()
        if token.start < citations_end:
            sentences[-1].append(token)
            continue
        if not sentences or _starts_sentence(text, sentences[-1], token, stopped):
            sentences.append([])
        sentences[-1].append(token)
        closes = stopped and token.text in _CLOSERS and len(sentences[-1]) > 1
        stopped = closes or (bool(_STOP.fullmatch(token.text)) and not _ends_in_list_number(sentences[-1]))
    return sentences


def _spans(text: str) -> Iterator[tuple[int, int]]:
    for match in _TOKEN.finditer(text):
        start, end = match.span()
        if clitic := _CLITIC.search(match.group()):
            yield start, start + clitic.start()
            start += clitic.start()
        yield start, end


def _ends_in_list_number(sentence: Sentence) -> bool:
    opens_item = len(sentence) == 2 or (len(sentence) > 2 and sentence[-3].text == ":" and sentence[-2].text == "1")
    return opens_item and sentence[-1].text == "." and bool(_LIST_NUMBER.fullmatch(sentence[-2].text))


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
    is_abbreviation = last.text.endswith(".") and last.text[0].isalpha()
    if is_abbreviation and gap and ends_sentence(last.text, token.text, sentence[0].text):
        return True
    if line_breaks and not token.text[0].islower():
        line = text[max(0, last.end - _WRAPPED_LINE) : last.end]
        return len(line) < _WRAPPED_LINE or "\n" in line or "\r" in line
    return False
