"""Correct sentences that look like errors. Corpora hold few, so most are built from the parts of other sentences."""

from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, correct
from learnerfix_nn.tasks.grammar.data.kinds.verb_forms import COLLECTIVE
from learnerfix_nn.tasks.grammar.tags import Pair

_DEMANDS = (
    "I suggest that",
    "we recommend that",
    "they insisted that",
    "it is important that",
    "it is vital that",
    "it is necessary that",
    "the law requires that",
    "she asked that",
    "the judge ordered that",
    "my father demanded that",
    "he proposed that",
    "the teacher suggested",
    "we request that",
)
_THIRD_PERSONS = ("he", "she", "Tom", "the child", "each pupil", "everyone", "the owner", "my sister", "Mary")
_ANYONE = (
    "each employee",
    "every child",
    "the user",
    "a teacher",
    "the candidate",
    "everyone",
    "a patient",
    "the tenant",
    "anyone",
    "the buyer",
    "each guest",
    "a writer",
    "somebody",
)
_THEY_FOR_YOU = {"your": "their", "yourself": "themselves", "yours": "theirs"}
_GROUPS = sorted(COLLECTIVE - {"majority", "public"})


def subjunctive(sentence: Parsed) -> Errors:
    """As in “I suggest that he see a doctor.”"""
    modal = sentence.root.child("aux")
    is_advice = modal.lower in ("should", "must") and modal.after.tag == "VB" and modal.after.lower != "have"
    if sentence.is_statement and is_advice and sentence.vocabulary.isdisjoint(_THEY_FOR_YOU):
        rest = " ".join(sentence.written[modal.index + 1 :])
        yield correct(f"{sentence.pick(_DEMANDS)} {sentence.pick(_THIRD_PERSONS)} {rest}")
    for were in sentence.find("were"):
        yield Pair(sentence.written, sentence.written) if were.before.lower in ("i", "he", "she", "it") else None


def singular_they(sentence: Parsed) -> Errors:
    """As in “Each guest must bring their ticket.”"""
    if sentence.is_statement and sentence[0].lower == "you" and sentence[1].tag == "MD" and sentence[1].lower.isalpha():
        rest = [_THEY_FOR_YOU.get(word, word) for word in sentence.written[1:]]
        if "their" in rest and "you" not in rest:
            yield correct(" ".join([sentence.pick(_ANYONE), *rest]))
    if sentence.root.tag == "VB" and sentence.root.index == 0 and sentence.written[-1] == ".":
        rest = [_THEY_FOR_YOU.get(word.text, word.text) for word in sentence.words]
        if "their" in rest and "you" not in rest:
            yield correct(" ".join([sentence.pick(_ANYONE), sentence.pick(["must", "should", "may"]), *rest]))


def collective_nouns(sentence: Parsed) -> Errors:
    """As in “The team are training hard”, as British English has it."""
    opens = sentence[0].lower == "they" and sentence[1].lower in ("are", "were", "have")
    if sentence.is_statement and opens and sentence[2].tag in ("VBG", "VBN", "DT", "IN", "RB"):
        yield correct(" ".join([sentence.pick(["the", "the", "our"]), sentence.pick(_GROUPS), *sentence.written[1:]]))


def list_items(sentence: Parsed) -> Errors:
    """As in “a box of matches”, with neither a capital nor a stop."""
    for word in sentence.words:
        is_thing = word.relation == "obj" and word.tag in ("NN", "NNS")
        is_activity = word.tag in ("VBG", "VB") and word.relation == "xcomp"
        first = word.before if word.before.lower == "to" and is_activity else word.first
        item = sentence.written[first.index : word.last.index + 1]
        has_clause = any(
            part.tag in ("PRP", "VBZ", "VBD", "VBP") for part in sentence.words[first.index :][: len(item)]
        )
        if (is_thing or is_activity) and 1 < len(item) < 7 and all(map(str.isalpha, item)) and not has_clause:
            yield Pair(item, item) if item[0].islower() else None


def full_sentences_after_because(sentence: Parsed) -> Errors:
    """As in “We were cold. Because the fire was out, we went to bed.” The clause belongs to what follows it."""
    for word in sentence.find("because", "although"):
        if sentence.is_statement and word.after.tag == "PRP" and word.before.lower.isalpha() and word.index > 2:
            main, reason = sentence.text(sentence[0], word.before), sentence.text(word.after, sentence.words[-2])
            earlier = sentence.pick(["it was a long day", "that was a problem", "things have changed", "I remember it"])
            yield correct(f"{earlier} . {word.text.capitalize()} {reason} , {main} .")


KINDS = (subjunctive, singular_they, collective_nouns, list_items, full_sentences_after_because)
