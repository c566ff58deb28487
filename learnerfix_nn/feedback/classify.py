"""An edit's category, after ERRANT's rules (Bryant et al. 2017) but from our own tagger and parser."""

from rapidfuzz.distance import Levenshtein, Prefix

from learnerfix_nn.english.words.inflections import inflect
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.typography import plain

_CLASS_OF_TAG = {
    **dict.fromkeys(["DT", "PDT", "WDT", "PRP$", "WP$"], "DET"),
    **dict.fromkeys(["PRP", "WP", "EX"], "PRON"),
    **dict.fromkeys(["RP", "TO", "POS"], "PART"),
    "IN": "PREP",
    "CC": "CONJ",
    "MD": "VERB",
    "WRB": "ADV",
}
_CLASS_OF_FAMILY = {"NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV"}
_OPEN_CLASSES = frozenset(_CLASS_OF_FAMILY.values())
_CONTRACTIONS = frozenset(["'d", "'ll", "'m", "n't", "'re", "'s", "'ve"])
# Our tagger would give each the class of the word that was meant.
_HOMOPHONES = ({"then", "than"}, {"their", "there"}, {"to", "too"}, {"lose", "loose"}, {"were", "where"})
_SHORTEST_STEM = 4
_LIKE_A_TYPO = 0.55


def category(old: Sentence, new: Sentence) -> str:
    """Name the category of an edit.

    `old` is tagged in the sentence as it was written, and `new` in the corrected one.
    """
    if old and new and _lower(old)[-1] == _lower(new)[-1] and len(old) + len(new) > 2 and not _respaced(old, new):
        return category(old[:-1], new[:-1])  # A capital that only follows from the rest.
    while old and new and old[0].text == new[0].text:
        old, new = old[1:], new[1:]
    if not old or not new:
        return _added_or_removed(old or new)
    if _respaced(old, new):
        return "ORTH"
    if sorted(_lower(old)) == sorted(_lower(new)):
        return "WO"
    if "".join(_lower(old)).replace("'", "") == "".join(_lower(new)).replace("'", ""):
        return "NOUN:POSS" if "POS" in (old[-1].xpos, new[-1].xpos) else "CONTR"
    return _one_for_one(old[0], new[0]) if len(old) == len(new) == 1 else _phrase(old, new)


def word_class(token: Token) -> str:
    """Give ERRANT's part of speech for a token."""
    if not any(map(str.isalnum, token.text)) and token.xpos != "POS":
        return "PUNCT"
    return _CLASS_OF_TAG.get(token.xpos) or _CLASS_OF_FAMILY.get(token.xpos[:2], "OTHER")


def _lower(tokens: Sentence) -> list[str]:
    return [plain(token.text).lower() for token in tokens]


def _respaced(old: Sentence, new: Sentence) -> bool:
    return "".join(_lower(old)) == "".join(_lower(new))


def _is_auxiliary(token: Token) -> bool:
    return token.deprel.startswith("aux")


def _added_or_removed(tokens: Sentence) -> str:
    classes = set(map(word_class, tokens))
    if [token.xpos for token in tokens] == ["POS"]:
        return "NOUN:POSS"
    if len(tokens) == 1 and _lower(tokens)[0] in _CONTRACTIONS:
        return "CONTR"
    if [token.xpos for token in tokens] == ["TO"]:
        return "VERB:FORM"
    if tokens and all(map(_is_auxiliary, tokens)):
        return "VERB:TENSE"
    if classes == {"PART", "VERB"}:
        return "VERB"
    return classes.pop() if len(classes) == 1 else "OTHER"


def _one_for_one(old: Token, new: Token) -> str:
    written, right = _lower([old, new])
    classes = {word_class(old), word_class(new)}
    if "POS" in (old.xpos, new.xpos):
        return "NOUN:POSS"
    if _CONTRACTIONS & {written, right} and old.lemma == new.lemma:
        return "CONTR"
    if {written, right} == {"was", "were"}:
        return "VERB:SVA"
    if {written, right} in _HOMOPHONES:
        return "SPELL"
    if written.isalpha() and not english().lists(written):
        return _non_word(written, new)
    if word_class(new) == "NOUN" and right in (
        inflect(written, "SINGULAR"),
        inflect(written, "PLURAL"),
    ):
        return "NOUN:NUM"
    if old.lemma.lower() == new.lemma.lower() and classes <= _OPEN_CLASSES:
        return _other_form(old, new)
    if classes <= _OPEN_CLASSES and Prefix.similarity(written, right) >= _stem_length(written, right):
        return "MORPH"
    if _is_auxiliary(old) and _is_auxiliary(new):
        return "VERB:TENSE"
    if len(classes) == 1:
        return classes.pop()
    if classes == {"PART", "PREP"}:
        return "PART"
    if classes == {"DET", "PRON"}:
        return "PRON" if new.deprel.startswith(("nsubj", "obj", "obl", "expl")) else "DET"
    return "SPELL" if Levenshtein.normalized_similarity(written, right) > _LIKE_A_TYPO else "OTHER"


def _stem_length(one: str, other: str) -> int:
    """Words of one family may differ in the last letters of the shorter: "happy" and "happiness"."""
    return max(_SHORTEST_STEM, min(len(one), len(other)) - 2)


def _non_word(written: str, new: Token) -> str:
    lemma = new.lemma.lower()
    if word_class(new) == "NOUN" and written in (f"{lemma}s", f"{lemma}es", f"{new.text.lower()}s"):
        return "NOUN:INFL"
    if word_class(new) == "VERB" and written in (f"{lemma}d", f"{lemma}ed", f"{lemma}s"):
        return "VERB:INFL"
    return "SPELL"


def _other_form(old: Token, new: Token) -> str:
    """Of one lemma."""
    tags = {old.xpos, new.xpos}
    if word_class(new) == "VERB":
        if tags & {"VBG", "VBN"} or (new.xpos == "VB" and old.xpos != "VBP"):
            return "VERB:FORM"
        if "VBD" in tags or (_is_auxiliary(new) and not tags & {"VBZ", "VBP"}):
            return "VERB:TENSE"
        return "VERB:SVA"
    if word_class(old) == word_class(new) == "NOUN" and old.xpos.endswith("S") != new.xpos.endswith("S"):
        return "NOUN:NUM"
    return "ADJ:FORM" if word_class(old) == word_class(new) == "ADJ" else "MORPH"


def _phrase(old: Sentence, new: Sentence) -> str:
    classes = set(map(word_class, old + new))
    same_head = old[-1].lemma.lower() == new[-1].lemma.lower()
    if all(map(_is_auxiliary, old + new)) or (classes == {"VERB"} and same_head):
        return "VERB:TENSE"
    if "POS" in (old[-1].xpos, new[-1].xpos):
        return "NOUN:POSS"
    if _is_infinitive_of(old, new) or _is_infinitive_of(new, old):
        return "VERB:FORM"
    if classes == {"PART", "VERB"}:
        return "VERB:FORM" if same_head else "VERB"
    if same_head and {"more", "most"} & {_lower(old)[0], _lower(new)[0]}:
        return "ADJ:FORM"
    return classes.pop() if len(classes) == 1 else "OTHER"


def _is_infinitive_of(infinitive: Sentence, gerund: Sentence) -> bool:
    """By their spelling, since a gerund is often tagged as a noun."""
    return len(gerund) == 1 and _lower(infinitive) == ["to", inflect(_lower(gerund)[0], "VB")]
