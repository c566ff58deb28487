"""Which person a phrase's verb must agree with: "I", "it" or "they"."""

from learnerfix_nn.english.verb_phrases.phrases import Phrase, word_at
from learnerfix_nn.text.tree import Tree

_PRONOUNS = {"i": "I", "he": "it", "she": "it", "it": "it", "we": "they", "you": "they", "they": "they"}
_PLURAL_WORDS = ("us", "them", "these", "those", "many", "both", "few", "several", "people", "police", "others", "some")
_QUANTITIES = ("lot", "lots", "plenty", "most", "some", "all", "half", "rest", "majority", "couple", "none")
_RELATIVES = ("who", "which", "that")


def person_of(phrase: Phrase) -> str:
    """Find the person of a phrase's subject."""
    tree, subject, verb = phrase.tree, phrase.subject, phrase.chain[0]
    if subject is not None and word_at(tree, subject) in _PRONOUNS:
        return _person(tree, subject)
    # The writer knows the subject better than a parser does, so a number that the verb shows is kept.
    if verb.word in ("are", "were"):
        return "they"
    if verb.word == "was" or "VBZ" in verb.forms:
        return "it"
    if subject is None:
        return "I" if verb.word == "am" else "they" if "VBP" in verb.forms else "it"
    clause = tree.parent(subject)
    if word_at(tree, subject) in _RELATIVES and clause is not None and tree.relation(clause) == "acl":
        subject = tree.parent(clause) or 0
        return _person(tree, subject, coordination=False)
    return _person(tree, subject)


def _person(tree: Tree, noun: int, coordination: bool = True) -> str:
    word, tag = word_at(tree, noun), tree.tokens[noun].xpos
    if tree.relation(noun) == "csubj":
        return "it"
    conjuncts = tree.children(noun, "conj") if coordination else []
    if any(word_at(tree, tree.child(conjunct, "cc")) in ("and", "&") for conjunct in conjuncts):
        return "they"
    if word in _QUANTITIES and (whole := tree.child(noun, "nmod")) is not None:
        return _person(tree, whole)
    plural = tag in ("NNS", "NNPS") or word in _PLURAL_WORDS or (tag == "CD" and word not in ("one", "1"))
    return _PRONOUNS.get(word, "they" if plural else "it")
