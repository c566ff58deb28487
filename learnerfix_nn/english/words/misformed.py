"""Wrongly made forms of real words: "teached", "lifes", "differents". All words are in lower case."""

import re
from collections.abc import Sequence
from functools import lru_cache

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import forms_by_tag, lemmas_by_class, with_lemmas
from learnerfix_nn.english.words.verbs import SUBJECT_PRONOUNS, inflect, is_listed

_INFLECTIONS = {
    "ed": ("VBD", "VBN"),
    "en": ("VBN",),
    "ing": ("VBG",),
    "s": ("NNS", "VBZ"),
    "er": ("JJR",),
    "est": ("JJS",),
}
_BEFORE_PARTICIPLE = re.compile(r"ha(?:ve|s|d|ving)|'(?:ve|s|m|re|d)|am|is|are|was|were|be(?:en|ing)?|g[eo]ts?")
_BEFORE_BARE_FORM = re.compile(r"to|do|does|did|will|'ll|wo|would|can?|could|should|must|may|might")
_WITHIN_VERB_PHRASE = re.compile(r"not|n't|nt|never|ever|already|just|also|always|all|often|\w+ly")


@lru_cache(maxsize=1 << 16)
def inflections(written: str) -> frozenset[str]:
    """The real forms that may be behind a non-word."""
    found = set()
    for ending, tags in _INFLECTIONS.items():
        if written.endswith(ending) and len(stem := written.removesuffix(ending)) > 1:
            for base in filter(english().lists, {stem, stem + "e", stem.removesuffix("e")}):
                tables = [forms_by_tag(lemma) for lemma in with_lemmas(base)]
                found |= {form for table in tables for tag in tags for form in table.get(tag, ())}
                found |= {base} if ending == "s" else set()  # A word that takes no plural.
    return frozenset(word for word in found if word != written and word.isalpha() and english().lists(word))


def irregular_form(written: str, before: Sequence[str]) -> str | None:
    """Find the true form of an irregular word that has a regular ending, given the words `before` it."""
    if english().lists(written) or lemmas_by_class(written):
        return None
    if written.endswith("ed") and (verb := _irregular_verb(written)):
        return inflect(verb, _verb_form(before))
    return _irregular_plural(written) if written.endswith("s") else None


def _irregular_verb(written: str) -> str | None:
    """The ending may stand on a doubled consonant, or on what is a past already: "swimmed", "broked"."""
    stems = [written[:-1], written[:-2]]
    if len(written) > 5 and written[-3] == written[-4]:
        stems.append(written[:-3] if english().zipf(written[:-3]) > 4 else written[:-3] + "e")
    verbs = []
    for stem in stems:
        for lemma in lemmas_by_class(stem).get("VERB", ()):
            pasts = forms_by_tag(lemma).get("VBD", ())
            if pasts and stem in (lemma, *pasts) and lemma != "be" and is_listed(pasts[0], lemma):
                verbs.append((english().zipf(lemma), lemma, not pasts[0].endswith("ed") or len(pasts[0]) <= 4))
    _, lemma, is_irregular = max(verbs, default=(0, "", False))
    return lemma if is_irregular else None


def _verb_form(before: Sequence[str]) -> str:
    words = [word for word in before[-5:] if not _WITHIN_VERB_PHRASE.fullmatch(word)]
    is_question = (
        len(words) > 1 and words[-1] in SUBJECT_PRONOUNS and (len(before) <= 3 or words[-2] in ("did", "have"))
    )
    governor = words[-2 if is_question else -1] if words else ""
    if _BEFORE_PARTICIPLE.fullmatch(governor):
        return "VBN"
    return "VB" if _BEFORE_BARE_FORM.fullmatch(governor) else "VBD"


def _irregular_plural(written: str) -> str | None:
    """ "childs" and "childrens", but not "citys" or "differents", which the model weighs against other readings."""
    for stem in (written[:-1], written.removesuffix("es")):
        readings = lemmas_by_class(stem)
        for lemma in readings.get("NOUN", ()) if english().zipf(stem) > 3.8 and "ADJ" not in readings else ():
            plural = forms_by_tag(lemma).get("NNS", (lemma,))[0]
            if plural != lemma and (plural.endswith("ves") or not plural.endswith("s")) and english().lists(plural):
                return plural
    return None
