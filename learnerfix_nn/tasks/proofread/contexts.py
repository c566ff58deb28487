"""The context of a site, seen in many ways, each as one number. Two sites share a view if those numbers are equal."""

import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.words import FUNCTION_WORDS, MARKS, Word
from learnerfix_nn.tasks.proofread.rules import Site

Keys = NDArray[np.uint32]

# The paper's keys: dependent pairs of content words, with their forms.
KEY_VIEWS = ("", "head", "content head", "head head_end", "content", "tag-1 head", "first last head")
VIEWS = (
    *KEY_VIEWS, "site_tag", "first last",
    "letter-1", "letter+1", "letter-1 letter+1", "letter-2 letter-1 letter+1 letter+2",
    "word-1", "word+1", "word-1 word+1", "word-2 word-1", "word+1 word+2", "word-2 word-1 word+1 word+2",
    "first last word+1", "site_tag tag-1", "site_tag tag+1", "site_tag tag-1 tag+1",
    "site_tag tag-2 tag-1 tag+1", "site_tag tag-1 tag+1 tag+2", "word-1 tag+1", "tag-1 word+1",
)  # fmt: skip

_MARGIN = 2
_MIX = np.uint32(0x9E3779B1)


class WordKeys(NamedTuple):
    spelling: int = 0
    tag: int = 0  # That of a function word includes its spelling.
    lemma: int = 0
    full_tag: int = 0


def hashed(text: str) -> int:
    """Reduce a string to a number that is the same in every release."""
    return zlib.crc32(text.encode(errors="replace"))


@lru_cache(maxsize=1 << 17)
def word_keys(word: Word) -> WordKeys:
    """Give the numbers by which a word is compared, from the most exact to the most general."""
    closed = word.pos in (*FUNCTION_WORDS, *MARKS) or word.detail == "非自立可能"
    tag = f"{word.pos} {word.detail} {word.form.replace('連体形', '終止形')} {word.text if closed else ''}"
    spelling = "X" if word.detail == "外来" else word.text
    return WordKeys(hashed(spelling), hashed(tag), hashed(word.lemma), hashed(tag + word.conjugation))


def view_keys(parses: Sequence[Parse], sites: Sequence[Sequence[Site]]) -> Keys:
    """Give the views of the sites of each parse, all in a row: [views, sites]."""
    words, letters, rows = [WordKeys()] * _MARGIN, ["\0" * _MARGIN], []
    offset = _MARGIN
    for parse, parse_sites in zip(parses, sites, strict=True):
        base = len(words)
        for site in parse_sites:
            first, stop = parse.word_span(site.start, site.end)
            word = parse.roles(*site.span)[0]
            places = first, stop, parse.content[word], parse.head[word], parse.head_end[word]
            rows.append((hashed("\t".join(site.pattern)), offset + site.start, offset + site.end, base, *places))
        words += [*map(word_keys, parse.words), *words[:_MARGIN]]
        letters += [parse.text, letters[0]]
        offset += len(parse.text) + _MARGIN
    table = np.array(rows, np.int64).reshape(-1, 9).T
    (pattern, start, end), (first, stop, content, head, head_end) = table[:3], table[3] + table[4:]
    spelling, tag, lemma, full_tag = np.array(words, np.uint32).T
    letter = np.frombuffer("".join(letters).encode("utf-32-le", "replace"), np.uint32)
    filled = first < stop
    parts = {"content": lemma[content], "head": lemma[head], "head_end": tag[head_end]}
    parts |= {"site_tag": full_tag[first] * filled, "first": spelling[first] * filled}
    parts |= {"last": spelling[stop - 1] * filled}
    neighbours = {"word": (spelling, first, stop), "tag": (tag, first, stop), "letter": (letter, start, end)}
    for name, (values, left, right) in neighbours.items():
        for distance in (1, 2):
            parts |= {f"{name}-{distance}": values[left - distance], f"{name}+{distance}": values[right + distance - 1]}
    keys = np.tile(pattern.astype(np.uint32), (len(VIEWS), 1))
    for row, view in zip(keys, VIEWS, strict=True):
        for name in view.split():
            row[:] = row * _MIX + parts[name]
    return keys


class KeyCounter:
    """How often each key occurs, in each of several rows."""

    def __init__(self, keys: Sequence[Keys]) -> None:
        # A last key of no count, so that a search never runs off the end.
        self._rows = [np.unique(np.append(row, ~np.uint32(0)), return_counts=True) for row in keys]
        self._rows = [(known, counts.astype(np.int32)) for known, counts in self._rows]

    def __call__(self, keys: Iterable[Keys]) -> list[NDArray[np.int32]]:
        found = []
        for (known, counts), row in zip(self._rows, keys, strict=True):
            places = known.searchsorted(row)
            found.append(counts[places] * (known[places] == row))
        return found


def ngram_keys(words: Sequence[WordKeys]) -> list[Keys]:
    """The n-grams that start at each word, in spellings up to 3, and in tags from 2 to 5."""
    spelling, tag, _, _ = np.array([*words, *[WordKeys()] * 4], np.uint32).T
    rows = []
    for values, sizes in ((spelling, (1, 2, 3)), (tag, (2, 3, 4, 5))):
        keys = np.zeros(len(words), np.uint32)
        for size in range(1, sizes[-1] + 1):
            keys = keys * _MIX + values[size - 1 : size - 1 + len(words)]
            rows += [keys] if size in sizes else []
    return rows
