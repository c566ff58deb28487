"""The kinds of slip, and telling which one a correction mends."""

import re
from typing import NamedTuple

from learnerfix_nn.japanese.lexicon import KANJI, is_chinese_form
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.text.edits import Edit

SLIPS = ("extra", "missing", "swapped", "mistyped", "conversion", "chinese")
KANA = "".join(map(chr, [*range(ord("ぁ"), ord("ん") + 1), *range(ord("ァ"), ord("ヴ") + 1)])) + "ー"
LONGEST_REPEAT = 4

_KANA = re.compile(f"[{KANA}]+")


class Slip(NamedTuple):
    place: int  # Of its first letter, or of the letter after one that is missing.
    kind: str
    meant: str = ""  # The kana that is missing or was mistyped.


def is_kana(text: str) -> bool:
    """Whether a text is some kana and nothing else."""
    return bool(_KANA.fullmatch(text))


def slip_mended_by(edit: Edit, parse: Parse) -> Slip | None:
    """Tell which slip of a sentence an edit mends. None if it is some other correction."""
    minimal = trimmed(edit)
    text, start, old, new = parse.text, minimal.start, minimal.original, minimal.replacement
    if old and not new:
        while text.startswith(old, start + len(old)):  # Of two copies, the second is the extra one.
            start += len(old)
        is_repeat = len(old) <= LONGEST_REPEAT and text.endswith(old, 0, start)
        return Slip(start, "extra") if is_repeat or (len(old) == 1 and is_kana(old)) else None
    if len(new) == 1 and is_kana(new) and (not old or (len(old) == 1 and is_kana(old))):
        return Slip(start, "mistyped" if old else "missing", new)
    if len(old) == 2 and old == new[::-1] and is_kana(old):
        return Slip(start, "swapped")
    if chinese := [place for place, letter in enumerate(old, start) if is_chinese_form(letter)]:
        return Slip(chinese[0], "chinese")
    if KANJI.search(old) and KANJI.search(new):
        return Slip(parse.edges[parse.word_span(start, start + 1)[0]], "conversion")
    return None
