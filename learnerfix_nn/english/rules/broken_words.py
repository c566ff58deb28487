"""Words that typesetting or a stray key has cut in two."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.rules import rule

_INVISIBLE = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
_LINE_BREAK = r"[ \t]*(?:\r\n?|\n)[ \t]*"
_BREAK = re.compile(
    rf"""
      (?<=[^\W\d]) \u00ad {_LINE_BREAK} (?=[^\W\d])
    | (?<=[A-Za-z]) [{_INVISIBLE}]+ | (?<![{_INVISIBLE}]) [{_INVISIBLE}]++ (?=[A-Za-z])
    | (?<=[A-Za-z]n['’´`‘]) [ ] (?=t\b)
    | (?<=\bI['’´`‘]) [ ] (?=(?:m|d|ve|ll)\b) | (?<=[a-z]['’´`‘]) [ ] (?=(?:s|re|ve|ll)\b(?!-))
    | (?<=[A-Za-z]) [ ] (?=['’´](?:t|s|m|d|re|ve|ll)(?![\w'’-]))
    """,
    re.VERBOSE,
)
_HYPHENATED = re.compile(rf"\b([^\W\d_]++)[-‐]({_LINE_BREAK}|[ ])(?=([^\W\d_]+))")


@rule("mechanics", off=())
def breaks_in_words(text: str) -> Iterator[int]:
    """A word that a line break or a stray key has cut is one word, and no misspelling.

    Gives the offsets of the characters to leave out.
    """
    for match in _BREAK.finditer(text):
        yield from range(*match.span())
    for match in _HYPHENATED.finditer(text):
        left, gap, right = match.groups()
        if gap == " ":  # Pasted text keeps "infor- mation", but "pre- and post-war" is meant.
            if english().lists(f"{left}{right}".lower()) and not _are_words(left, right):
                yield from range(match.end(1), match.end())
        else:
            yield from range(match.start(2) if _is_compound(left, right) else match.end(1), match.end())


def _are_words(*parts: str) -> bool:
    return all(english().lists(part.lower()) and english().zipf(part.lower()) > 3 for part in parts)


def _is_compound(left: str, right: str) -> bool:
    """Whether a hyphen at a line's end would be there anyway, as in "well-known"."""
    lexicon, joined = english(), f"{left}{right}".lower()
    if lexicon.lists(joined):
        return False
    if right.istitle() or _are_words(left, right):
        return True
    misspelt = any(OSA.distance(joined, word) == 1 for word in lexicon.resembling(joined))
    return lexicon.knows(left.lower()) and not misspelt
