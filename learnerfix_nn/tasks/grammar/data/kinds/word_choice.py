"""One real word for another: verbs and adjectives that learners confuse, and slips of the ear or the finger."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words import verbs
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import with_lemmas
from learnerfix_nn.english.words.usage import WRONG_ADJECTIVES, WRONG_VERBS, word_set
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed
from learnerfix_nn.text.token_edits import TokenEdit

_SOUND_ALIKE = """
    their/there/they+'re your/you+'re its/it+'s whose/who+'s to/too/two then/than were/where/we+'re whether/weather
    lose/loose quite/quiet/quit affect/effect accept/except advice/advise choose/chose/choice live/life/leave
    know/now/no here/hear by/buy write/right which/witch through/though/thought/threw piece/peace week/weak meet/meat
    would/wood whole/hole our/hour of/off one/won new/knew past/passed break/brake wait/weight see/sea son/sun
    plane/plain principal/principle dessert/desert breath/breathe cloth/clothes fell/felt/feel/fill thing/think
    want/wont/won+'t sale/sell safe/save belief/believe every+day/everyday may+be/maybe sometime/sometimes
    beside/besides died/dead/death later/latter found/founded loss/lost
"""
_HOMOPHONES = [
    (right.split("+"), wrong.replace("+", " "))
    for group in _SOUND_ALIKE.split()
    for right, wrong in permutations(group.split("/"), 2)
    if {right, wrong} != {"want", "won+'t"} or right == "want"
]
_CONFUSED_LETTERS = ("aeiouy", "lr", "bv", "sc", "mn", "td", "kg", "fv")
_COMMON_ZIPF, _KNOWN_ZIPF = 4.5, 3.2
_SHORTEST_SLIP = 4
_PEOPLE = word_set("me you him her us them")


def _as_verb(verb: Word, lemma: str) -> TokenEdit | None:
    """Another verb in the same form."""
    if not verb.tag.startswith("VB"):
        return None
    return verb.to(verbs.inflect(lemma, verb.tag, "it" if verb.tag == "VBZ" else "they"))


def _has_person(verb: Word) -> bool:
    person = verb.after
    return person.lower in _PEOPLE or person.tag == "NNP" or bool(verb.child("iobj"))


def say_and_tell(sentence: Parsed) -> Errors:
    """As in “She said me to wait”, “He told that he was ill”, “Explain me this”."""
    for verb in sentence.verbs():
        is_active = not any(word.relation == "aux:pass" for word in verb.children("aux"))
        if verb.lemma == "tell" and _has_person(verb) and is_active:
            yield sentence.wrong(_as_verb(verb, "say"))
            yield sentence.wrong(verb.followed_by("to")) if verb.after.lower in _PEOPLE else None
        elif verb.lemma == "say" and verb.child("ccomp").index > verb.index and verb.after.tag in ("IN", "PRP"):
            yield sentence.wrong(_as_verb(verb, "tell")) if verb.after.lower in ("that", "he", "she", "they") else None
        elif verb.lemma == "ask" and verb.after.lower in _PEOPLE:
            yield sentence.wrong(verb.followed_by("to"))


def missing_to_before_a_person(sentence: Parsed) -> Errors:
    """As in “Please explain me the rule.”"""
    for verb in sentence.verbs():
        if verb.lemma in ("explain", "suggest", "describe", "reply", "speak", "talk", "apologize", "happen", "belong"):
            yield sentence.wrong(verb.after.to("")) if verb.after.lower == "to" and verb.after.tag == "IN" else None


def verbs_of_direction(sentence: Parsed) -> Errors:
    """As in “Borrow me a pen”, “She learned me to ski”, “Remember me to call”, “The sun raises”."""
    with_person = {"lend": "borrow", "teach": "learn", "remind": "remember", "beat": "win"}
    for verb in sentence.verbs():
        prepositions = {child.child("case").lower for child in verb.children("obl")}
        if verb.lemma in with_person and (_has_person(verb) or (verb.lemma == "lend" and "to" in prepositions)):
            yield sentence.wrong(_as_verb(verb, with_person[verb.lemma]))
        elif verb.lemma == "borrow" and ("from" in prepositions or verb.child("obj").child("nmod").lower == "your"):
            yield sentence.wrong(_as_verb(verb, "lend"))
        elif verb.lemma == "rise":
            yield sentence.wrong(_as_verb(verb, "raise"))
        elif verb.lemma == "go" and verb.after.lower in ("skiing", "swimming", "fishing", "skating", "camping"):
            yield sentence.wrong(_as_verb(verb, "play"))
        elif verb.lemma == "listen" and verb.after.lower == "to":
            yield sentence.wrong(_as_verb(verb, "hear"))


def collocations(sentence: Parsed) -> Errors:
    """As in “do a mistake”, “strong rain”."""
    for verb in sentence.verbs():
        for other in WRONG_VERBS.get((verb.lemma, verb.child("obj").lemma), ()):
            yield sentence.wrong(_as_verb(verb, other))
    for word in sentence.tagged("JJ"):
        noun = word.head if word.relation == "amod" else word.child("nsubj")
        yield from (sentence.wrong(word.to(other)) for other in WRONG_ADJECTIVES.get((word.lower, noun.lemma), ()))


def homophones(sentence: Parsed) -> Errors:
    """As in “Their is to much noise.”"""
    for right, wrong in _HOMOPHONES:
        for word in sentence.find(right[0]):
            last = word.after if len(right) > 1 else word
            if last.lower == right[-1] and not last.after.lower.startswith(("'", "n't")) and word.tag != "NNP":
                yield sentence.wrong(word.to(wrong, through=last))


def real_word_slips(sentence: Parsed) -> Errors:
    """As in “I come form Peru.”"""
    for word in sentence.words:
        if word.text == word.lower and word.lower.isalpha() and word.after.lower != "n't":
            yield from (sentence.wrong(word.to(slip)) for slip in _slips(word.lower))


@lru_cache(maxsize=1 << 14)
def _slips(word: str) -> list[str]:
    """Other words that one slip makes of a common word. Its own forms are errors of other kinds."""
    if len(word) < _SHORTEST_SLIP or english().zipf(word) < _COMMON_ZIPF:
        return []
    others = sorted(set(_mistyped(word)) - {word, VARIANTS.get(word)})
    real = (other for other in others if english().lists(other) and english().zipf(other) >= _KNOWN_ZIPF)
    return [other for other in real if with_lemmas(other).isdisjoint(with_lemmas(word))]


def _mistyped(word: str) -> Iterator[str]:
    for index, letter in enumerate(word):
        start, rest = word[:index], word[index + 1 :]
        yield from (start + rest, start + 2 * letter + rest) if index else ()
        yield start + rest[:1] + letter + rest[1:]
        yield from (start + other + rest for group in _CONFUSED_LETTERS if letter in group for other in group)


KINDS = (say_and_tell, missing_to_before_a_person, verbs_of_direction, collocations, homophones, real_word_slips)
