"""Errors of pronouns, and of the subjects that stand in for nothing."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, person_of

_AS_OBJECT = {"i": "me", "he": "him", "she": "her", "we": "us", "they": "them"}
_AS_SUBJECT = {"me": "I", "him": "he", "her": "she", "us": "we", "them": "they"}
_FOR_POSSESSIVE = {
    "my": ["me", "mine"],
    "your": ["you", "yours"],
    "his": ["him", "he"],
    "her": ["she", "hers"],
    "our": ["us", "ours"],
    "their": ["them", "they"],
}
_FOR_STANDING_ALONE = {"mine": "my", "yours": "your", "hers": "her", "ours": "our", "theirs": "their"}
_FOR_REFLEXIVE = {"myself": "me", "yourself": "you", "ourselves": "us", "themselves": "themself"}
_NEGATIVE = {"anything": "nothing", "anybody": "nobody", "anyone": "nobody", "anywhere": "nowhere", "any": "no"}
_WOMEN = ("mother", "sister", "aunt", "wife", "daughter", "grandmother", "girl", "woman")
_MEN = ("father", "brother", "uncle", "husband", "son", "grandfather", "boy", "man", "tom", "friend", "teacher")


def _pronoun_for(noun: Word) -> str:
    if person_of(noun) == "they":
        return "they"
    return "she" if noun.lower in _WOMEN else "he" if noun.lower in _MEN else "it"


def pronoun_case(sentence: Parsed) -> Errors:
    """As in “Him gave she me book.”"""
    for word in sentence.tagged("PRP", "PRP$"):
        if word.tag == "PRP$" and word.relation == "nmod:poss":
            yield from (sentence.wrong(word.to(other)) for other in _FOR_POSSESSIVE.get(word.lower, ()))
        elif word.relation == "nsubj":
            yield sentence.wrong(word.to(_AS_OBJECT.get(word.lower)))
        elif word.relation in ("obj", "iobj", "obl"):
            yield sentence.wrong(word.to(_AS_SUBJECT.get(word.lower)))
        yield sentence.wrong(word.to(_FOR_STANDING_ALONE.get(word.lower)))
        if word.relation == "obj" and word.head.child("nsubj"):
            yield sentence.wrong(word.to(_FOR_REFLEXIVE.get(word.lower)))


def doubled_subject_or_object(sentence: Parsed) -> Errors:
    """As in “My uncle he is tall”, “the film that I saw it”."""
    for noun in sentence.tagged("NN", "NNS"):
        if noun.relation == "nsubj" and noun.after.tag in ("VBZ", "VBP", "VBD", "MD") and noun.after.lower.isalpha():
            yield sentence.wrong(noun.followed_by(_pronoun_for(noun))) if noun.child("det", "nmod") else None
    for verb in sentence.verbs():
        if verb.relation == "acl:relcl" and verb.child("nsubj").tag == "PRP" and verb.head.tag in ("NN", "NNS"):
            lacks_object = verb.child("obj").index < verb.index and not verb.child("xcomp", "ccomp", "advmod")
            if lacks_object and verb.head.lower not in ("time", "day", "way", "reason", "place", "moment"):
                end = verb.after if verb.after.tag == "IN" and verb.after is verb.last else verb
                yield sentence.wrong(end.followed_by(_AS_OBJECT.get(_pronoun_for(verb.head), "it")))


def relative_pronouns(sentence: Parsed) -> Errors:
    """As in “the girl which called”, “all what I have”."""
    others = {
        "who": ["which"],
        "which": ["who", "what"],
        "that": ["what"],
        "whose": ["who", "which"],
        "where": ["which"],
    }
    for word in sentence.find(*others):
        clause = word.head.head if word.lower == "whose" else word.head
        if clause.relation == "acl:relcl" and word.tag.startswith("W"):
            yield from (sentence.wrong(word.to(other)) for other in others[word.lower])
            if word.lower == "who" and word.after.tag in ("VBZ", "VBP") and word.before is clause.head:
                yield sentence.wrong(word.to(""))


def empty_subjects(sentence: Parsed) -> Errors:
    """As in “Is hard to say”, “It has a lake in the park”."""
    for word in sentence.find("it", "there"):
        verb = word.after
        if verb.lower not in ("is", "are", "was", "were") or word.relation not in ("expl", "nsubj"):
            continue
        if word.lower == "it":
            yield sentence.wrong(word.to("")) if "?" not in sentence.vocabulary else None
        else:
            have = "had" if verb.tag == "VBD" else "has"
            yield sentence.wrong(word.to(f"it {have}", through=verb))
            yield sentence.wrong(verb.to("have" if verb.lower == "are" else have))
            yield sentence.wrong(word.to("it")) if verb.lower == "are" else None


def having_an_age(sentence: Parsed) -> Errors:
    """As in “She has ten years old.”"""
    for old in sentence.find("old"):
        copula = old.child("cop")
        if old.before.lower == "years" and copula.lower.isalpha() and copula.tag in ("VBD", "VBZ", "VBP"):
            yield sentence.wrong(copula.to({"VBD": "had", "VBZ": "has"}.get(copula.tag, "have")))


def double_negatives(sentence: Parsed) -> Errors:
    """As in “I don't want nothing”, “He can't swim too”."""
    for negation in sentence.find("n't", "not", "never"):
        for word in sentence.words[negation.index :]:
            yield sentence.wrong(word.to(_NEGATIVE.get(word.lower))) if word.after.tag != "JJR" else None
            if word.lower == "either" and word.after.tag == ".":
                yield sentence.wrong(word.to("too"))


KINDS = (pronoun_case, doubled_subject_or_object, relative_pronouns, empty_subjects, having_an_age, double_negatives)
