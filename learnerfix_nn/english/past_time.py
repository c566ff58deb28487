"""Whether a sentence on its own gives any sign that it is about the past."""

import re
from collections.abc import Iterable

from learnerfix_nn.english.verbs import verb_forms

_PAST_TIME = re.compile(r"yesterday|ago|last|once|then|when|after|later|suddenly|would|could|(?:1\d|20)\d\d")


def shows_past(words: Iterable[str]) -> bool:
    return any(_is_past(word.lower()) for word in words)


def _is_past(word: str) -> bool:
    forms = verb_forms(word)
    return bool(_PAST_TIME.fullmatch(word)) or ("VBD" in forms and "VB" not in forms)
