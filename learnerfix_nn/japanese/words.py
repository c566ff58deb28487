"""Japanese words, by fugashi with the unidic-lite dictionary."""

import re
import shlex
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

FUNCTION_WORDS = ("助詞", "助動詞")
MARKS = ("補助記号", "空白")

# Code, addresses and Latin words each act as one noun. MeCab would cut them up, and stops at control characters.
_FOREIGN = re.compile(r"`[^`]+`|https?://[!-~]+|[A-Za-z](?:[\w.+#/-]*[A-Za-z0-9])?|[\x00-\x08\x0e-\x1f]", re.ASCII)
_ASCII_MARKS = {",": "読点", "(": "括弧開", ")": "括弧閉", "[": "括弧開", "]": "括弧閉"}


class Word(NamedTuple):
    text: str
    pos: str  # UniDic's first two levels, such as 助詞 and 格助詞.
    detail: str
    conjugation: str  # Such as 五段-カ行; empty for a word that does not inflect.
    form: str
    lemma: str
    base: str  # The dictionary form, spelt as the text spells it.
    reading: str = ""  # In katakana; empty for a word that the dictionary lacks.


class Analysis(NamedTuple):
    words: list[Word]  # Joined, they are the text: white space is a word too.
    cost: int  # Of MeCab's best path. Text that reads badly costs more.


def analyse(text: str) -> Analysis:
    """Cut a text into words with MeCab, losing no character."""
    foreign = {match.start(): match.group() for match in _FOREIGN.finditer(text)}
    masked = _FOREIGN.sub(lambda match: "X".ljust(len(match.group())), re.sub(r"\s", " ", text))
    *lines, cost = _tagger().parse(masked).split("\n")
    words, position = [], 0
    for word in map(_word, lines):
        start = masked.index(word.text, position)
        if start > position:
            words.append(_plain(text[position:start], "空白"))
        end = start + len(word.text)
        if end - 1 in foreign:
            end += len(foreign[end - 1]) - 1
        words.append(word if text[start:end] == word.text != "X" else _plain(text[start:end], "名詞"))
        position = end
    return Analysis(words + [_plain(text[position:], "空白")] * (position < len(text)), int(cost))


def in_dictionary(word: str) -> bool:
    """Whether MeCab knows a string as one word. It has only guessed at any word that it gives no lemma."""
    *lines, _ = _tagger().parse(word).split("\n")
    return len(lines) == 1 and bool(lines[0].split("\t")[5])


def _plain(text: str, pos: str) -> Word:
    return Word(text, pos, "外来", "", "", text, text)


@lru_cache(maxsize=1 << 17)
def _word(line: str) -> Word:
    text, pos, detail, conjugation, form, lemma, base, reading = line.split("\t")
    if not lemma and not any(map(str.isalnum, text)):  # The dictionary has only the full-width marks.
        pos, detail = "補助記号", _ASCII_MARKS.get(text, "一般")
    return Word(text, pos, detail, conjugation, form, lemma or text, base or text, reading)


@cache
def _tagger() -> Any:
    """The dictionary is named, since fugashi would otherwise prefer any full UniDic that is installed."""
    import fugashi
    import unidic_lite

    folder = Path(unidic_lite.DICDIR)
    known, unknown = r"%m\t%f[0]\t%f[1]\t%f[4]\t%f[5]\t%f[7]\t%f[10]\t%f[17]\n", r"%m\t%f[0]\t%f[1]\t\t\t\t\t\n"
    options = ["-d", str(folder), "-r", str(folder / "mecabrc"), "-O", "", "-F", known, "-U", unknown, "-E", "%pc"]
    return fugashi.GenericTagger(shlex.join(options))
