"""Lossless English tokenising in the style of UD English-EWT: every character but white space is in one token."""

import re
from collections.abc import Iterator, Sequence

from learnerfix_nn.english.reading.abbreviations import ABBREVIATION, ends_sentence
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

_NO_SPACE_BEFORE = re.compile(r"[.,;:!?%)\]-]+|n't|'(?:s|m|d|re|ve|ll)?", re.IGNORECASE)
_NO_SPACE_AFTER = frozenset("([$£-")
_PARTED_MARK = re.compile(r" (?:[.,?!]|n't|'s)(?: |$)")
_ATTACHED_MARK = re.compile(r"[a-z](?:,(?: |$)|[.?!]$|n't)")


def tokenise(text: str) -> list[Token]:
    """Cut a text into tokens, each with its offsets."""
    return [Token(start, end, text[start:end]) for start, end in _spans(text)]


def split_sentences(text: str) -> list[Sentence]:
    """Cut a text into sentences of tokens."""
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


def natural_gaps(words: Sequence[str]) -> list[str]:
    """The space before each word, as people would write it. Pretrained models have seldom read tokenised text."""
    gaps, quoting = [], False
    for before, word in zip(("(", *words), words, strict=False):
        tight = before in _NO_SPACE_AFTER or _NO_SPACE_BEFORE.fullmatch(word) or (quoting and '"' in (before, word))
        gaps.append("" if tight else " ")
        quoting ^= word == '"'
    return gaps


def as_text(words: Sequence[str]) -> str:
    """The words with their natural spaces."""
    return "".join(gap + word for gap, word in zip(natural_gaps(words), words, strict=True))


def looks_tokenised(text: str) -> bool:
    """Whether spaces part its marks and clitics from their words, as in a benchmark's sentences."""
    return bool(_PARTED_MARK.search(text)) and not looks_natural(text)


def looks_natural(text: str) -> bool:
    """Whether some mark or clitic stands against its word. A text that has none looks neither way."""
    return bool(_ATTACHED_MARK.search(text))
