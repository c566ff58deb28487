"""Prepositions that are wrong, missing or needless."""

import re

from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, Word, word_set

# A word and its preposition, and then what learners write for that. "_" is nothing at all.
_DEPENDENT = """
    afraid+of:from/for aware+of:about capable+of:to famous+for:with/of fond+of:with full+of:with/by good+at:in/on
    bad+at:in interested+in:on/about/for/to keen+on:in/of married+to:with proud+of:for/about responsible+for:of
    similar+to:with/as tired+of:with worried+about:for different+from:of/with angry+with:to/on satisfied+with:of/about
    kind+to:with jealous+of:from ashamed+of:for late+for:at/on addicted+to:with/of agree+with:_ apologize+for:of
    apply+for:_ arrive+at:to/_ arrive+in:to/_ believe+in:on belong+to:_/with complain+about:for concentrate+on:in/at
    consist+of:in/from/_ depend+on:of/from/_/in dream+of:with focus+on:in/at graduate+from:_/of insist+on:in/for
    laugh+at:of/on listen+to:_/at look+at:_/on look+for:_ participate+in:to/on/_/at pay+for:of rely+on:in/of
    search+for:of succeed+in:to/on suffer+from:of/by think+about:on wait+for:_/to worry+about:of spend+on:for/in/to
    go+to:_/in/at reason+for:of solution+to:of effect+on:to/in influence+on:to/in increase+in:on answer+to:of
    interest+in:on/for advantage+of:from experience+of:about attention+to:on/at
"""
_WRONG = {(word, right): wrong.split("/") for word, right, wrong in re.findall(r"(\w+)\+(\w+):(\S+)", _DEPENDENT)}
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
_NO_PREPOSITION = word_set("home abroad there here downtown upstairs outside shopping swimming fishing overseas")
_SPANS = word_set("second minute hour day week month year decade century while time age")
_DAY = re.compile(r"(?:mon|tues|wednes|thurs|fri|satur|sun)day|weekend|\d+(?:st|nd|rd|th)")
_PERIOD = re.compile(
    r"morning|afternoon|evening|spring|summer|autumn|winter|[12]\d{3}"
    r"|january|february|march|april|may|june|july|august|september|october|november|december"
)
_MOMENT = re.compile(
    r"o'clock|noon|midnight|night|tomorrow|[ap]\.m\.|\d\d?(?::\d\d)?|two|three|five|six|seven|eight|nine|ten"
)
_TRANSPORT = word_set("bus car train bike bicycle plane taxi boat ship subway")


def _is_time(noun: Word) -> bool:
    return any(pattern.fullmatch(noun.lower) for pattern in (_DAY, _PERIOD, _MOMENT))


def dependent_prepositions(sentence: Parsed) -> Errors:
    """As in “It depends of you”, “I listen the radio”."""
    for word in sentence.tagged("IN"):
        for governor in dict.fromkeys([word.before, word.head.head]):
            others = _WRONG.get((governor.lower, word.lower)) or _WRONG.get((governor.lemma, word.lower), ())
            yield from (sentence.wrong(word.to(other.strip("_"))) for other in others)


def needless_prepositions(sentence: Parsed) -> Errors:
    """As in “We discussed about it.”"""
    for verb in sentence.verbs():
        if verb.lemma in _NEEDLESS and verb.child("obj").first is verb.after and not verb.child("xcomp"):
            yield sentence.wrong(verb.followed_by(_NEEDLESS[verb.lemma]))


def prepositions_before_adverbs(sentence: Parsed) -> Errors:
    """As in “I went to there in last year.”"""
    for word in sentence.words:
        if word.lower in _NO_PREPOSITION and word.before.lemma in ("go", "come", "get", "return", "travel", "study"):
            yield sentence.wrong(word.preceded_by("in" if word.before.lemma == "study" else "to"))
        is_time = word.after.lemma in _SPANS - {"time", "while"} or _is_time(word.after)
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
        if word.lower == "for" and noun.lemma in _SPANS and noun.child("amod").lower not in ("first", "last", "next"):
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
        if word.lower == "by" and noun.lower in _TRANSPORT:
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
