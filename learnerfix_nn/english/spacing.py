"""The spaces between tokens."""

import re
from collections.abc import Sequence

_NO_SPACE_BEFORE = re.compile(r"[.,;:!?%)\]-]+|n't|'(?:s|m|d|re|ve|ll)?", re.IGNORECASE)
_NO_SPACE_AFTER = frozenset("([$£-")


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
