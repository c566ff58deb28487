"""Number, articles and possessives."""

import re

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.usage import NO_ARTICLE, SET_PHRASES, UNCOUNTABLE
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_ARTICLES = ("a", "an", "the")
_ONE = ("a", "an", "one", "1", "each", "every", "another", "this", "that")
_SEVERAL = ("many", "several", "few", "both", "these", "those", "various", "different", "all", "other", "most", "some")
_PICKS_ONE = re.compile(r"same|only|first|second|third|last|next|main|\d+(?:st|nd|rd|th)")
_ONE_OF_A_KIND = (
    "sun",
    "moon",
    "world",
    "earth",
    "sky",
    "internet",
    "environment",
    "usa",
    "us",
    "uk",
    "future",
    "past",
)
_SOME_OF = ("one", "many", "several", "few", "each", "lot", "lots", "number", "variety", "couple", "hundreds")


def number(change: Change) -> Note | None:
    """As in “two sister”, “every days”, “informations”, “I like dog”."""
    noun = change.added
    if change.category not in ("NOUN:NUM", "NOUN:INFL") or not noun:
        return None
    counters = [word for word in noun.children("nummod", "det", "amod") if word.index < noun.index]
    if noun.tag not in ("NNS", "NNPS"):
        if noun.lower in UNCOUNTABLE:
            return note("uncountable", noun=noun.text)
        if noun.relation == "compound":
            return note("noun_before_noun", cue=noun.head.text)
        if (noun.before.lower, noun.lemma) in SET_PHRASES:
            return note("set_phrase", phrase=spelt([noun.before, noun]))
        cue = next((word for word in counters if word.lower in _ONE), None)
        return note("singular_after", cue=cue.text, noun=noun.text) if cue else None
    if change.removed.lower == f"{noun.lower}s":
        return note("irregular_plural")
    for word in counters:
        if word.lower in _SEVERAL or (word.relation == "nummod" and word.lower not in _ONE):
            return note("plural_after", cue=word.text, noun=noun.text)
    if noun.child("case").lower == "of" and noun.head.lower in _SOME_OF:
        return note("plural_after", cue=f"{noun.head.text} of", noun=noun.text)
    others = [word for word in (noun.head, *noun.children("conj")) if "conj" in (noun.relation, word.relation)]
    if partner := next((word for word in others if word.tag == "NNS"), None):
        return note("plural_in_list", cue=partner.text, noun=noun.text)
    owner = next((word for word in noun.children() if word.relation == "nmod:poss"), None)
    if owner and (owner.lower in ("our", "their") or owner.tag == "NNS"):
        return note("plural_of_owners", cue=spelt([owner]), noun=noun.text)
    verb = noun.head.child("cop", "aux", "aux:pass") or noun.head
    if noun.relation.startswith("nsubj") and verb.lower in ("are", "were") and verb not in change.new:
        return note("plural_with_verb", cue=verb.lower, noun=noun.text)
    is_bare = not any(word.relation.startswith("det") or word.relation == "nmod:poss" for word in noun.children())
    return note("plural_in_general", noun=noun.text) if is_bare and noun.relation != "conj" else None


def indefinite_article(change: Change) -> Note | None:
    """As in “a apple”, “I have cat”."""
    article, old = change.added, change.removed.lower
    if article.lower not in ("a", "an"):
        return None
    if old in ("a", "an"):
        return note("a_or_an", cue=change.after.text)
    noun = article.head
    if change.after.lower in ("lot", "bit", "couple", "few", "little"):
        return note("set_phrase", phrase=spelt([article, change.after]))
    if (change.before.lower, noun.lemma) in SET_PHRASES and noun is change.after:
        return note("set_phrase", phrase=spelt([change.before, article, noun]))
    if noun.tag != "NN":
        return None
    if old == "the":
        return note("one_of_many", new=article.lower, noun=noun.text)
    return None if change.old else note("singular_needs_article", new=article.lower, noun=noun.text)


def definite_article(change: Change) -> Note | None:
    """As in “best day”, “on internet”, “end of the film”."""
    noun = change.added.head
    if change.added.lower != "the" or (change.old and change.removed.lower not in ("a", "an")):
        return None
    between = change.corrected.words[change.added.index + 1 : noun.index + 1]
    if (change.before.lower, noun.lemma) in SET_PHRASES and len(between) <= 2:
        return note("set_phrase", phrase=spelt([change.before, change.added, *between]))
    for word in between:
        if word.tag in ("JJS", "RBS") or _PICKS_ONE.fullmatch(word.lower):
            return note("the_only_one", cue=word.text)
    if noun.lower in _ONE_OF_A_KIND:
        return note("the_with_name", noun=noun.text)
    if noun.tag.startswith("NNP") and all(word.tag.startswith("NNP") for word in between):
        return note("the_with_name", noun=spelt(between))
    if noun.tag not in ("NN", "NNS"):
        return None
    is_described = noun.after.lower == "of" or any(word.relation == "acl:relcl" for word in noun.children())
    return note("the_described" if is_described else "the_known", noun=noun.text)


def needless_article(change: Change) -> Note | None:
    """As in “a good news”, “I like the music”, “the my room”."""
    old = change.removed.lower
    if old not in _ARTICLES or change.new or change.removed.after.lower[:3] != change.after.lower[:3]:
        return None
    if change.after.tag == "PRP$" or change.after.lower in ("this", "these", "those", "another", "every", "each"):
        return note("two_determiners", cue=change.after.text, old=old)
    noun = _noun_from(change.after)
    if noun.tag == "NNP" and noun.token.text[0].isupper():
        return note("no_article_with_name", noun=noun.text)
    if old == "the":
        if (change.before.lower, noun.lemma) in SET_PHRASES and noun is change.after:
            return note("set_phrase", phrase=spelt([change.before, noun]))
        can_be_bare = noun.tag == "NNS" or noun.lower in UNCOUNTABLE | NO_ARTICLE or _stands_bare(noun)
        is_general = can_be_bare and change.after.tag not in ("JJS", "RBS") and noun.after.lower != "of"
        return note("no_the_in_general", noun=noun.text) if is_general else None
    if noun.lower in UNCOUNTABLE or _stands_bare(noun):
        return note("uncountable", noun=noun.text)
    return note("no_a_with_plural", noun=noun.text, old=old) if noun.tag == "NNS" else None


def _stands_bare(noun: Word) -> bool:
    """Whether a singular subject or object is left with no determiner, which only an uncountable noun can be."""
    is_argument = noun.relation.startswith(("nsubj", "obj")) or noun.child("case").lower in ("of", "for", "about", "to")
    return noun.tag == "NN" and is_argument and not noun.child("det", "nmod:poss", "nummod")


def _noun_from(word: Word) -> Word:
    """The head of the noun phrase that a word opens."""
    while word.relation in ("amod", "compound", "nummod", "advmod") and word.head.index > word.index:
        word = word.head
    return word


def possessive(change: Change) -> Note | None:
    """As in “my friends house”, “two photo's”."""
    if change.category != "NOUN:POSS":
        return None
    if mark := next((word for word in change.new if word.tag == "POS"), None):
        return note("possessive", new=spelt([mark.before, mark]))
    is_plural = change.added.tag == "NNS" and spelt(change.old).lower().replace("'", "") == change.added.lower
    return note("no_possessive", new=change.added.text) if is_plural else None


REASONS = (number, indefinite_article, definite_article, needless_article, possessive)
