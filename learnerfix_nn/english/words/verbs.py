"""The forms of English verbs, by Penn tag."""

import re
from collections.abc import Iterable
from functools import lru_cache
from string import ascii_lowercase

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import forms_by_tag, lemmas_by_class

SUBJECT_PRONOUNS = frozenset(["i", "you", "he", "she", "it", "we", "they"])
MODAL = re.compile(r"can|ca|could|should|would|must|will|wo|might|may")
_BE = {"be": "VB", "am": "VBP", "are": "VBP", "is": "VBZ", "was": "VBD", "were": "VBD", "been": "VBN", "being": "VBG"}
# Where the dictionary's first choice is rare, or belongs to another sense of the verb.
_PREFERRED = {
    ("get", "VBN"): "got",
    ("light", "VBN"): "lit",
    ("quit", "VBN"): "quit",
    ("ski", "VBN"): "skied",
    ("wake", "VBN"): "woken",
}


_BRITISH = {verb: f"{verb}t" for verb in ("burn", "dream", "lean", "leap", "learn", "spoil")} | {
    verb: f"{verb[:-1]}t" for verb in ("smell", "spell", "spill")
}
_SHORTEST_RESPELT = 6  # Shorter words have too many neighbours.

_PAST_TIME = re.compile(r"yesterday|ago|last|once|then|when|after|later|suddenly|would|could|(?:1\d|20)\d\d")


@lru_cache(maxsize=1 << 14)
def _table(lemma: str) -> dict[str, tuple[str, ...]]:
    table = {tag: words for tag, words in forms_by_tag(lemma).items() if tag.startswith(("VB", "MD"))}
    if not {"VBD", "VBG", "VBZ"} <= table.keys():
        return {}
    past = (*table["VBD"], *filter(None, [_BRITISH.get(lemma)]))
    # A past in -ed, "learnt" and "got" are all participles too, whether they are listed so or not.
    shared = [word for word in past if word.endswith("ed") or word in (_BRITISH.get(lemma), "got")]
    return {**table, "VB": (lemma,), "VBP": (lemma,), "VBD": past, "VBN": (*table.get("VBN", past), *shared)}


@lru_cache(maxsize=1 << 16)
def lemma_of(word: str, suggested: str = "") -> str | None:
    """The verb that `word` is a form of, or None if no dictionary verb fits. `suggested` settles `found` or `lay`."""
    if word in _BE:
        return "be"
    if is_listed(word, suggested) and (suggested != word or not _lemmas(word)):
        return suggested
    if listed := _lemmas(word):
        return suggested if suggested in listed else listed[0]
    # "teached" and "stoped" are in no dictionary, but their stems are.
    stems = [word[:-1], word[:-2]] if word.endswith("ed") else []
    return next((stem for stem in stems if _table(stem)), None) or _respelt(word)


@lru_cache(maxsize=1 << 16)
def _lemmas(word: str) -> tuple[str, ...]:
    return tuple(filter(_table, lemmas_by_class(word).get("VERB", ())))


def _respelt(word: str) -> str | None:
    """The verb that a non-word is one slip away from, if there is just one: "descide"."""
    if not _SHORTEST_RESPELT <= len(word) <= 4 * _SHORTEST_RESPELT or lemmas_by_class(word):
        return None
    neighbours = set()
    for cut in range(1, len(word)):
        start, rest = word[:cut], word[cut:]
        neighbours |= {start + rest[1:], start + rest[1:2] + rest[0] + rest[2:]}
        neighbours |= {start + letter + ending for letter in ascii_lowercase for ending in (rest, rest[1:])}
    lemmas = {lemma for neighbour in filter(english().is_in_use, neighbours) for lemma in _lemmas(neighbour)}
    return lemmas.pop() if len(lemmas) == 1 else None


def past_of(word: str) -> str | None:
    """The other verb that the word is the past of, unless that one is rare: "fell" is a verb, and a past of "fall"."""
    others = (lemma for lemma in _lemmas(word) if lemma != word and word in _table(lemma)["VBD"])
    return next((lemma for lemma in others if round(english().zipf(lemma.lower()), 2) > 4), None)


def is_listed(word: str, lemma: str | None) -> bool:
    """Whether the dictionary has a word as a form of the verb."""
    return word in _BE or any(word in words for words in _table(lemma or "").values())


@lru_cache(maxsize=1 << 16)
def forms_of(word: str, lemma: str | None) -> frozenset[str]:
    """Every tag that the word can bear. A misspelt word goes by its ending."""
    if word in _BE:
        return frozenset([_BE[word]])
    if listed := [form for form, words in _table(lemma or "").items() if word in words]:
        return frozenset(listed)
    if word.endswith("ing"):
        return frozenset(["VBG"])
    if word.endswith("ed"):
        return frozenset(["VBD", "VBN"])
    return frozenset(["VBZ"] if word.endswith("s") and not word.endswith("ss") else ["VB", "VBP"])


@lru_cache(maxsize=1 << 16)
def verb_forms(word: str) -> frozenset[str]:
    """Give every tag that a word can bear, as any verb."""
    lemmas = () if MODAL.fullmatch(word) else lemmas_by_class(word).get("VERB", ())
    return frozenset(form for lemma in lemmas if is_listed(word, lemma) for form in forms_of(word, lemma))


def inflect(lemma: str, form: str, person: str = "they", regular: bool = False) -> str:
    """Put a verb in the form that a Penn tag names.

    `person` is "I", "it" or "they"; VBP and VBZ both mean the present tense that agrees with it.

    `regular` chooses the sense of a verb that has two pasts: "lied", not "lay".
    """
    if regular and form in ("VBD", "VBN"):
        return next((word for word in _table(lemma)["VBD"] if word.endswith("ed")), None) or inflect(lemma, form)
    if form in ("VBP", "VBZ"):
        form = "VBZ" if person == "it" else "VBP"
    if lemma == "be":
        agreeing = {"VBP": "am" if person == "I" else "are", "VBD": "were" if person == "they" else "was"}
        return agreeing.get(form) or next(word for word, tag in _BE.items() if tag == form)
    words = sorted(_table(lemma)[form], key=lambda word: not word.isalpha())
    doubled = [word for word in words if re.search("[^aeiou]el$", lemma) and word.startswith(lemma + "l")]  # travelled
    return _PREFERRED.get((lemma, form)) or (doubled or words)[0]


def shows_past(words: Iterable[str]) -> bool:
    """Whether a sentence on its own gives any sign that it is about the past."""
    return any(_is_past(word.lower()) for word in words)


def _is_past(word: str) -> bool:
    forms = verb_forms(word)
    return bool(_PAST_TIME.fullmatch(word)) or ("VBD" in forms and "VB" not in forms)
