"""Any form of a noun or a verb, from any other."""

from functools import lru_cache

from learnerfix_nn.english.words import verbs
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import forms_by_tag, lemmas_by_class

FORMS = ("SINGULAR", "PLURAL", "VB", "VBZ", "VBD", "VBN", "VBG")


def inflect(word: str, form: str) -> str | None:
    """Put a lower-case noun or verb in one of `FORMS`. Those of "be" depend on the person, so it has none here."""
    if form in ("SINGULAR", "PLURAL"):
        return _noun_forms(word)[form == "PLURAL"]
    lemma = verbs.lemma_of(word) if english().lists(word) or word.endswith("ed") else None
    return verbs.inflect(lemma, form, "it") if lemma and lemma != "be" else None


@lru_cache(maxsize=1 << 16)
def _noun_forms(word: str) -> tuple[str | None, str | None]:
    """Singular and plural."""
    lemmas = lemmas_by_class(word).get("NOUN", ())
    if not lemmas and word.endswith("s"):  # "informations" and "childrens" are in no dictionary.
        lemmas = lemmas_by_class(word[:-1]).get("NOUN", ())
    if not lemmas:
        return None, None
    singular = next((lemma for lemma in lemmas if lemma != word), word)
    plurals = forms_by_tag(singular).get("NNS", ())
    return singular, next((plural for plural in plurals if plural != singular), None)
