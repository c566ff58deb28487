"""A respelling's category and note, which need no parse."""

import re

from rapidfuzz.distance import OSA, Postfix, Prefix

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import irregular_form
from learnerfix_nn.english.words.usage import UNCOUNTABLE
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.reasons.words import confusion
from learnerfix_nn.text.typography import plain

_CONTRACTION = re.compile(r".*(?:n't|'(?:m|d|re|ve|ll))|(?:he|she|it|that|t?here|what|who|where|how|let)'s")


def is_respelling(original: str, replacement: str) -> bool:
    """Whether an edit writes the same word otherwise, and is no choice of another."""
    old, new = (plain(text).strip().lower() for text in (original, replacement))
    same_letters = re.sub("[ ']", "", old) == re.sub("[ ']", "", new)
    return old != new and (
        same_letters or (" " not in old + new and (not english().knows(old) or OSA.distance(old, new) == 1))
    )


def feedback(original: str, replacement: str) -> tuple[str, Note]:
    """Give the category and the note of a respelling."""
    old, new = plain(original).lower(), plain(replacement).lower()
    confused = confusion(old, new)
    if _CONTRACTION.fullmatch(new):
        return "CONTR", confused or note("contraction")
    if new.endswith("'s"):
        return "NOUN:POSS", note("possessive")
    if old.replace(" ", "") == new.replace(" ", ""):
        return "ORTH", note("separate_words" if " " in new else "one_word" if english().knows(new) else "spacing")
    if new in UNCOUNTABLE and old in (f"{new}s", f"{new}es"):
        return "NOUN:INFL", note("uncountable", noun=new)
    if new in (irregular_form(old, context) for context in ([], ["have"])):
        return ("VERB:INFL", note("irregular_verb")) if old.endswith("ed") else ("NOUN:INFL", note("irregular_plural"))
    if all(map(english().knows, old.split())):
        return "SPELL", confused or note("other_word")
    return "SPELL", _slip(old, new) or note("spelling")


def _slip(old: str, new: str) -> Note | None:
    """Point to the one place where the two differ, with its rule if it has one."""
    start = Prefix.similarity(old, new)
    kept = Postfix.similarity(old[start:], new[start:])
    stem, wrong, right = new[:start], old[start : len(old) - kept], new[start : len(new) - kept]
    ending = new[len(new) - kept :]
    if wrong == "y" and right in ("i", "ie") and re.search("[^aeiou]$", stem) and english().lists(f"{stem}y"):
        return note("y_to_i") if re.fullmatch("e?[sd]|er|est|ly|ness|ful", ending) else None
    if (wrong, right, ending) == ("e", "", "ing") and english().lists(f"{stem}e"):
        return note("drop_e")
    if not wrong and len(right) == 1 and stem.endswith(right):
        return note("double_letter", letter=right)
    if not right and len(wrong) == 1 and stem.endswith(wrong) and wrong * 2 not in new:
        return note("single_letter", letter=wrong)
    if len(right) == 2 and wrong == right[::-1]:
        return note("letter_order", letters=right)
    if not stem or max(len(wrong), len(right)) > 2 or " " in old + new:
        return None
    name = "wrong_letter" if wrong and right else "missing_letter" if right else "extra_letter"
    return note(name, stem=stem, letter=right or wrong, wrong=wrong)
