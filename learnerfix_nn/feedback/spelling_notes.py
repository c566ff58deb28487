"""A spelling edit's category, and its note for the learner."""

import re

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import irregular_form
from learnerfix_nn.text.typography import plain

_CONTRACTION = re.compile(r".*(?:n't|'(?:m|d|re|ve|ll))|(?:he|she|it|that|t?here|what|who|where|how|let)'s")


def feedback(original: str, replacement: str) -> tuple[str, str]:
    """Give the category and the note of a respelling."""
    before, after = plain(original).lower(), plain(replacement).lower()
    is_word = all(map(english().knows, before.split()))
    if _CONTRACTION.fullmatch(after):
        return "CONTR", f"The short form is written “{replacement}”."
    if after.endswith("'s"):
        return "NOUN:POSS", f"This needs an apostrophe before the s: “{replacement}”."
    if before.replace(" ", "") == after.replace(" ", ""):
        return "ORTH", f"“{replacement}” is written as {'separate words' if ' ' in after else 'one word'} here."
    if after in (irregular_form(before, context) for context in ([], ["have"])):
        kind, category = ("verb", "VERB:INFL") if before.endswith("ed") else ("noun", "NOUN:INFL")
        return category, f"This {kind} is irregular: its form here is “{replacement}”."
    if is_word:
        return "SPELL", f"“{original}” is a word, but the one needed here is “{replacement}”."
    return "SPELL", f"The spelling is “{replacement}”."
