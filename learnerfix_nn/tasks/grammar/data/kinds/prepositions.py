"""Prepositions that are wrong, missing or needless."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.usage import DAY, MOMENT, NO_PREPOSITION, PERIOD, SPANS, TRANSPORT, WRONG_PREPOSITIONS
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed

_NEEDLESS = {
    "answer": "to",
    "approach": "to",
    "attend": "to",
    "call": "to",
    "consider": "about",
    "contact": "with",
    "discuss": "about",
    "enter": "into",
    "face": "to",
    "influence": "on",
    "affect": "on",
    "join": "to",
    "lack": "of",
    "marry": "with",
    "mention": "about",
    "phone": "to",
    "reach": "to",
    "resemble": "to",
    "visit": "to",
}


def _is_time(noun: Word) -> bool:
    return any(pattern.fullmatch(noun.lower) for pattern in (DAY, PERIOD, MOMENT))


def dependent_prepositions(sentence: Parsed) -> Errors:
    """As in “It depends of you”, “I listen the radio”."""
    for word in sentence.tagged("IN"):
        for governor in dict.fromkeys([word.before, word.head.head]):
            others = WRONG_PREPOSITIONS.get((governor.lower, word.lower)) or WRONG_PREPOSITIONS.get(
                (governor.lemma, word.lower), ()
            )
            yield from (sentence.wrong(word.to(other.strip("_"))) for other in others)


def needless_prepositions(sentence: Parsed) -> Errors:
    """As in “We discussed about it.”"""
    for verb in sentence.verbs():
        if verb.lemma in _NEEDLESS and verb.child("obj").first is verb.after and not verb.child("xcomp"):
            yield sentence.wrong(verb.followed_by(_NEEDLESS[verb.lemma]))


def prepositions_before_adverbs(sentence: Parsed) -> Errors:
    """As in “I went to there in last year.”"""
    for word in sentence.words:
        if word.lower in NO_PREPOSITION and word.before.lemma in ("go", "come", "get", "return", "travel", "study"):
            yield sentence.wrong(word.preceded_by("in" if word.before.lemma == "study" else "to"))
        is_time = word.after.lemma in SPANS - {"time", "while"} or _is_time(word.after)
        stands_alone = word.after.relation.startswith("obl") and not word.after.child("case")
        if word.lower in ("last", "next", "every", "this") and is_time and stands_alone and word.before.lower != "the":
            yield sentence.wrong(word.preceded_by(sentence.pick(["in", "in", "on", "at"])))


def prepositions_of_time(sentence: Parsed) -> Errors:
    """As in “in Monday”, “on June”, “in six o'clock”."""
    for word in sentence.find("in", "on", "at"):
        if word.relation == "case" and _is_time(word.head) and word.head.lower != "weekend":
            yield from (sentence.wrong(word.to(other)) for other in ("in", "on", "at"))


def since_and_for(sentence: Parsed) -> Errors:
    """As in “since two years”, “for last May”, “during three days”, “two days before”."""
    is_perfect = any(word.lemma == "have" and word.relation == "aux" for word in sentence.words)
    for word in sentence.find("for", "since"):
        noun = word.head
        if word.lower == "for" and noun.lemma in SPANS and noun.child("amod").lower not in ("first", "last", "next"):
            if noun.lemma != "time" or noun.before.lower == "long":
                yield sentence.wrong(word.to("since" if is_perfect else "during"))
        elif word.lower == "since" and word.relation == "case" and is_perfect:
            yield from (sentence.wrong(word.to(other)) for other in ("for", "from"))


def by_and_until(sentence: Parsed) -> Errors:
    """As in “Finish it until Friday”, “I waited by noon”."""
    for word in sentence.find("by", "until", "till"):
        if word.relation == "case" and (_is_time(word.head) or word.head.lower in ("end", "week", "month")):
            is_negative = not sentence.vocabulary.isdisjoint(("not", "n't"))  # Either may be right then.
            if not is_negative and word.head.lower != "night":
                yield sentence.wrong(word.to("until" if word.lower == "by" else "by"))


def prepositions_of_means_and_place(sentence: Parsed) -> Errors:
    """As in “with bus”, “by foot”, “I live at Spain”."""
    for word in sentence.find("by", "on", "in"):
        noun = word.after
        if word.lower == "by" and noun.lower in TRANSPORT:
            yield from (sentence.wrong(word.to(other)) for other in ("with", "in", "on", "by a"))
        elif word.lower == "on" and noun.lower in ("foot", "tv", "television", "holiday", "vacation", "earth"):
            yield sentence.wrong(word.to("by" if noun.lower == "foot" else "in"))
        elif word.lower == "in" and noun.tag == "NNP" and word.before.lemma in ("live", "bear", "stay", "work"):
            yield sentence.wrong(word.to(sentence.pick(["at", "on", "to", ""])))


def prepositions_and_conjunctions(sentence: Parsed) -> Errors:
    """As in “despite of the cold”, “because the cold”, “during I slept”, “despite it was cold”."""
    for word in sentence.find("despite", "because", "during", "while", "although", "spite"):
        if word.lower == "despite":
            yield from (sentence.wrong(word.to(other)) for other in ("despite of", "although"))
        elif word.after.lower == "of":
            yield sentence.wrong(word.after.to(""))
        elif word.lower == "during":
            yield sentence.wrong(word.to("while"))
        elif word.relation == "mark" and word.after.tag == "PRP":
            yield sentence.wrong(word.to({"while": "during", "although": "despite"}.get(word.lower, "because of")))


KINDS = (
    dependent_prepositions,
    needless_prepositions,
    prepositions_before_adverbs,
    prepositions_of_time,
    since_and_for,
    by_and_until,
    prepositions_of_means_and_place,
    prepositions_and_conjunctions,
)
