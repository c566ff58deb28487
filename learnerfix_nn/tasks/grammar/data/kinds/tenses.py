"""A tense that its own sentence rules out."""

import re

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.usage import word_set
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, be_for, person_of, verb_form

_SPANS = "night|week|weekend|month|year|summer|winter|spring|autumn|time|[a-z]+day"
_PAST = re.compile(
    rf"\b(?:yesterday(?! 's)|ago|(?<!the )(?<!since )last (?:{_SPANS})|in 1\d\d\d|when \w+ (?:was|were))\b"
)
_FUTURE = re.compile(rf"\b(?:tomorrow(?! 's)|(?<!the )next (?:{_SPANS}))\b")
_UP_TO_NOW = re.compile(r"\b(?:since|for (?:\w+ ){1,3}(?:years|months|weeks|days|time))\b")
_RIGHT_NOW = re.compile(r"\b(?:now|at the moment)\b|^(?:look|listen)\b")
_HABIT = re.compile(r"\b(?:every (?:day|morning|week|year|night)|usually)\b")
_STATES = word_set("believe belong contain cost know mean need own prefer resemble seem understand want")
_EITHER_ASPECT = word_set("be feel go have hope live look stay teach think work")


def _main_verb(sentence: Parsed, time: re.Pattern[str]) -> Word:
    """The first verb of the main clause, if the sentence names such a time and no other clause could own it."""
    root = sentence.root
    rivals = [child for child in root.children("ccomp", "conj", "parataxis", "advcl") if child.child("nsubj")]
    rivals += [word for word in sentence.words if word.relation.startswith("acl")]
    is_alone = all(rival.child("advmod", "mark").lower in ("when", "since") for rival in rivals)
    if not (is_alone and time.search(" ".join(word.lower for word in sentence.words)) and root.child("nsubj")):
        return sentence[-1]
    return root.child("aux", "cop") or root


def _person(verb: Word) -> str:
    return person_of(verb.clause.child("nsubj"))


def _have(verb: Word) -> str:
    return "has" if _person(verb) == "it" else "have"


def tense_against_a_past_time(sentence: Parsed) -> Errors:
    """As in “I go there last year”, “I have met him two days ago”."""
    verb = _main_verb(sentence, _PAST)
    if verb.tag == "VBD":
        yield sentence.wrong(verb.to(verb_form(verb, "VBP", _person(verb))))
        participle = verb_form(verb, "VBN")
        if participle and verb.relation != "aux" and verb.after.lower not in ("n't", "not") and sentence.is_statement:
            yield sentence.wrong(verb.to(f"{_have(verb)} {participle}"))


def tense_against_a_future_time(sentence: Parsed) -> Errors:
    """As in “Next week we visited Rome.”"""
    will = _main_verb(sentence, _FUTURE)
    if will.lower in ("will", "'ll") and will.after.tag == "VB":
        yield sentence.wrong(will.to(verb_form(will.after, "VBD", _person(will)), through=will.after))


def present_for_a_time_up_to_now(sentence: Parsed) -> Errors:
    """As in “I know him since 2010.”"""
    have = _main_verb(sentence, _UP_TO_NOW)
    if have.lemma == "have" and have.tag != "VBD" and have.after.tag == "VBN":
        yield sentence.wrong(have.to(verb_form(have.after, "VBP", _person(have)), through=have.after))
        if "since" in sentence.vocabulary:
            yield sentence.wrong(have.to(verb_form(have.after, "VBD", _person(have)), through=have.after))


def aspect(sentence: Parsed) -> Errors:
    """As in “I am knowing him”, “She cooks right now”, “We are walking to school every day”."""
    root = sentence.root
    subject = root.child("nsubj")
    if root.tag in ("VBP", "VBZ") and root.lemma not in _EITHER_ASPECT and subject.last is root.before:
        going_on = verb_form(root, "VBG")
        if going_on and (root.lemma in _STATES or _main_verb(sentence, _HABIT)):
            yield sentence.wrong(root.to(f"{be_for(subject, 'VBP')} {going_on}"))
    be = _main_verb(sentence, _RIGHT_NOW)
    if (
        be.lemma == "be"
        and be.tag != "VBD"
        and be.after is root
        and root.tag == "VBG"
        and root.lemma not in _EITHER_ASPECT
    ):
        yield sentence.wrong(be.to(verb_form(root, "VBP", _person(be)), through=root))


def will_in_a_condition(sentence: Parsed) -> Errors:
    """As in “If it will snow, we will ski.”"""
    if sentence.root.child("aux").lower not in ("will", "'ll", "wo"):
        return
    for verb in sentence.tagged("VBP", "VBZ"):
        opener = verb.clause.child("mark", "advmod").lower
        is_condition = verb.clause.relation == "advcl" and opener in (
            "if",
            "when",
            "until",
            "before",
            "after",
            "unless",
        )
        if is_condition and verb.relation != "aux" and verb.after.lower != "n't" and (base := verb_form(verb, "VB")):
            yield sentence.wrong(verb.to(f"will {base}"))


def unreal_conditions(sentence: Parsed) -> Errors:
    """As in “If I would know, I would say”, “I wish I have a car”."""
    if "?" in sentence.vocabulary:  # "Would you mind if I open it?"
        return
    would = sentence.root.child("aux")
    for verb in sentence.tagged("VBD", "MD"):
        is_supposed = verb.clause.child("mark").lower == "if" and would.lower in ("would", "'d")
        is_wished = verb.clause.head.lower == "wish" and verb.clause.relation == "ccomp"
        base = verb_form(verb, "VB")
        if is_supposed and base and verb.lemma != "do" and verb.after.lower != "n't":
            yield sentence.wrong(verb.to(f"would {base}"))
        if is_supposed and verb.lower == "had" and verb.relation == "aux" and would.after.lower == "have":
            participle = would.after.after
            yield sentence.wrong(would.after.to(verb_form(participle, "VB"), through=participle))
        if is_wished or (is_supposed and verb.relation != "aux"):
            present = "can" if verb.lower == "could" else base and verb_form(verb, "VBP", _person(verb))
            yield sentence.wrong(verb.to(present)) if verb.after.lower != "n't" else None


def present_in_a_story(sentence: Parsed) -> Errors:
    """As in “He sat down and opens the letter.”"""
    for verb in sentence.tagged("VBD"):
        if verb.relation == "conj" and verb.head.tag == "VBD" and not verb.child("nsubj"):
            yield sentence.wrong(verb.to(verb_form(verb, sentence.pick(["VB", "VBP"]), _person(verb.head))))


KINDS = (
    tense_against_a_past_time,
    tense_against_a_future_time,
    present_for_a_time_up_to_now,
    aspect,
    will_in_a_condition,
    unreal_conditions,
    present_in_a_story,
)
