"""Chains of verbs such as "will have been waiting": reading their tense, and spelling one out."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from learnerfix_nn.english.verb_phrases.tenses import MODALS, UNFORMED, Tense
from learnerfix_nn.english.words.verbs import forms_of, is_listed, lemma_of
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.typography import plain

_FRAME_OF_MODAL = {modal: frame for frame, modal in MODALS.items()} | {"shall": "future"}
_ALL_MODALS = {*_FRAME_OF_MODAL, "should", "must", "may", "might"}
_FULL_FORMS = {"'m": "am", "'re": "are", "'ve": "have", "'ll": "will", "wo": "will", "ca": "can", "sha": "shall"}


class Verb(NamedTuple):
    word: str  # In full and in lower case.
    lemma: str | None  # None if it is misspelt past recognition.
    forms: frozenset[str]  # Empty for a modal.
    regular: bool = False  # Whether it has the sense whose past is regular: "lied", not "lay".

    @property
    def is_modal(self) -> bool:
        return not self.forms

    @property
    def is_auxiliary(self) -> bool:
        return self.is_modal or self.lemma in ("be", "have", "do")


def read_verb(token: Token, following: Token | None = None) -> Verb:
    """Find a token's lemma and the forms that it may be.

    `following` is the next verb of the chain, which tells what `'s` or `'d` stands for.
    """
    word = plain(token.text).lower()
    after = read_verb(following) if following else None
    if word == "'s":
        word = "has" if after and (after.word in ("been", "got") or token.lemma == "have") else "is"
    elif word == "'d":
        participle = after and "VBN" in after.forms and ("VB" not in after.forms or token.xpos != "MD")
        word = "had" if participle else "would"
    word = _FULL_FORMS.get(word, word)
    if word in _ALL_MODALS:
        return Verb(word, word, frozenset())
    lemma = lemma_of(word, token.lemma.lower())
    forms = forms_of(word, lemma)
    if token.xpos in ("VBD", "VBN") and not is_listed(word, lemma):  # A misspelt irregular: "bougth".
        forms = frozenset(["VBD", "VBN"])
    return Verb(word, lemma, forms)


def read_tense(chain: Sequence[Verb], tagged_past: bool) -> Tense:
    """Find the tense that a chain of verbs adds up to.

    `tagged_past` settles verbs like `put`, whose present and past look alike.
    """
    first = chain[0]
    present = bool(first.forms & {"VBP", "VBZ"})
    if first.is_modal:
        frame = _FRAME_OF_MODAL.get(first.word, "modal")
    elif "VBD" in first.forms and (tagged_past or not present):
        frame = "past"
    elif present:
        frame = "present"
    else:
        return UNFORMED
    links = "".join(_link(verb, following) for verb, following in pairwise(chain))
    if not re.fullmatch("D|M?H?G?P?", links):
        return UNFORMED
    return Tense(frame, perfect="H" in links, progressive="G" in links, passive="P" in links)


def _link(verb: Verb, following: Verb) -> str:
    if verb.is_modal or verb.lemma == "do":
        return ("M" if verb.is_modal else "D") if "VB" in following.forms else "?"
    if "VBN" in following.forms:
        return "H" if verb.lemma == "have" else "P"
    return "G" if verb.lemma == "be" and "VBG" in following.forms else "?"


def plan_chain(tense: Tense, modal: str | None, do_support: bool) -> tuple[list[tuple[str, str]], str]:
    """The auxiliaries that `tense` needs, each a lemma and a form, and the form of the main verb after them."""
    form = "VBD" if tense.frame == "past" else "VBP"
    steps = [(modal, "VB")] if modal else []
    aspects = {("have", "VBN"): tense.perfect, ("be", "VBG"): tense.progressive, ("be", "VBN"): tense.passive}
    steps += [step for step, wanted in aspects.items() if wanted]
    if do_support and not steps:
        steps = [("do", "VB")]
    auxiliaries = []
    for lemma, next_form in steps:
        auxiliaries.append((lemma, "MD" if lemma == modal else form))
        form = next_form
    return auxiliaries, form
