"""Errors of adjectives and adverbs: their degree, their form and their place."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words import adjectives
from learnerfix_nn.english.words.usage import FEELINGS, FREQUENCY, word_set
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, rewritten

# Right without -ly in everyday use, or no form of an adjective.
_FLAT_ADVERBS = word_set("only really hardly lately nearly likely early daily shortly highly mostly slowly loudly")
_QUANTITIES = ("more", "most", "less", "least", "fewer", "later", "latest", "earlier", "further", "longer", "elder")
_THAN = ("than before", "than usual", "than the others", "than I expected", "than it was last year", "than that one")


def _graded(sentence: Parsed, *tags: str) -> list[Word]:
    return [word for word in sentence.tagged(*tags) if word.lower not in _QUANTITIES]


def comparatives(sentence: Parsed) -> Errors:
    """As in “more cheap”, “more better”, “cheap than”."""
    for word in _graded(sentence, "JJR", "RBR"):
        plain = adjectives.positive(word.lower)
        if not plain or word.before.lower in ("had", "'d", "the"):
            continue
        yield sentence.wrong(word.to(f"more {plain}"))
        yield sentence.wrong(word.preceded_by("more"))
        if word.after.lower == "than":
            yield sentence.wrong(word.to(sentence.pick([plain, plain, adjectives.superlative(plain) or plain])))
    for more in sentence.find("more"):
        if more.after.tag in ("JJ", "RB") and more.after.after.lower == "than":
            yield sentence.wrong(more.to(""))


def comparatives_of_any_adjective(sentence: Parsed) -> Errors:
    """As in “The soup is more salty than usual.” Corpora compare few adjectives, so plain ones are made to."""
    word = sentence.root
    if (
        not sentence.is_statement
        or word.tag != "JJ"
        or word.after.tag != "."
        or word.before.lemma not in ("be", "very")
    ):
        return
    subject = sentence.text(sentence[0], word.child("cop"))
    than, graded = sentence.pick(_THAN), adjectives.comparative(word.lower)
    if graded and len(word.lower) <= 6:  # A longer one may take "more" too.
        yield rewritten(f"{subject} more {word.text} {than} .", f"{subject} {graded} {than} .")
    elif len(word.lower) > 7:
        yield rewritten(f"{subject} {word.text} {than} .", f"{subject} more {word.text} {than} .")


def superlatives(sentence: Parsed) -> Errors:
    """As in “the most tall”, “the most best”, “the taller man in the world”."""
    for word in _graded(sentence, "JJS"):
        plain = adjectives.positive(word.lower)
        if plain and (word.before.lower == "the" or word.before.tag == "PRP$"):
            yield sentence.wrong(word.to(f"most {plain}"))
            yield sentence.wrong(word.preceded_by("most"))
            if not sentence.vocabulary.isdisjoint(("ever", "world", "all", "in")):
                yield sentence.wrong(word.to(adjectives.comparative(plain)))
    for most in sentence.find("most"):
        if most.before.lower == "the" and most.after.tag == "JJ" and most.head.head.tag == "NN":
            yield sentence.wrong(most.to("more"))


def words_of_comparison(sentence: Parsed) -> Errors:
    """As in “bigger that”, “as bigger as”, “very bigger”, “the same with”."""
    for than in sentence.find("than"):
        if than.before.tag in ("JJR", "RBR", "JJ"):
            yield sentence.wrong(than.to(sentence.pick(["that", "then", "as", "from", "that"])))
    for word in sentence.tagged("JJ", "RB"):
        if word.before.lower == word.after.lower == "as" and word.lower not in ("well", "soon", "long", "far"):
            yield sentence.wrong(word.to(adjectives.comparative(word.lower)))
            yield sentence.wrong(word.after.to("than"))
        if word.lower == "much" and word.after.tag in ("JJR", "RBR") and word.before.tag not in ("RB", "WRB"):
            yield sentence.wrong(word.to("very"))
        if word.lower == "same" and word.after.lower == "as":
            yield sentence.wrong(word.after.to(sentence.pick(["with", "than", "like"])))


def ed_for_ing(sentence: Parsed) -> Errors:
    """As in “The film was bored.”"""
    for word in sentence.words:
        if word.lower.endswith("ing") and word.lower[:-3] in FEELINGS and word.tag == "JJ":
            described = word.head if word.relation == "amod" else word.child("nsubj", "expl")
            if described.lower in ("it", "this", "that") or described.tag in ("NN", "NNS"):
                yield sentence.wrong(word.to(word.lower[:-3].replace("fy", "fi").replace("rry", "rri") + "ed"))


def ing_for_ed(sentence: Parsed) -> Errors:
    """As in “I am interesting in art.”"""
    for word in sentence.words:
        stem = word.lower[:-3] + "y" if word.lower.endswith("ied") else word.lower[:-2]
        # "You are amazing" and "He is boring" are right, unless a cause of the feeling follows.
        is_felt = word.child("nsubj").lower in ("i", "we") or word.after.tag in ("IN", "TO", "WRB")
        is_said_of_subject = (word.child("cop", "aux").lemma == "be" and is_felt) or word.head.lemma in ("feel", "get")
        if word.lower.endswith("ed") and stem in FEELINGS - {"mov", "touch"} and is_said_of_subject:
            yield sentence.wrong(word.to(stem + "ing"))


def adjective_for_adverb(sentence: Parsed) -> Errors:
    """As in “She sings beautiful.”"""
    for word in sentence.tagged("RB"):
        modifies = word.head.tag.startswith(("VB", "JJ")) and word.lower not in _FLAT_ADVERBS
        if modifies and (word.lower != "well" or (word.index > word.head.index and word.before.lower != "as")):
            yield sentence.wrong(word.to(adjectives.adjective_of(word.lower)))


def adverb_for_adjective(sentence: Parsed) -> Errors:
    """As in “It is a nicely day.”"""
    for word in sentence.tagged("JJ"):
        if word.lower != "good" and (word.relation == "amod" or word.child("cop")):
            yield sentence.wrong(word.to(adjectives.adverb_of(word.lower)))


def needless_ly(sentence: Parsed) -> Errors:
    """As in “It looks nicely”, “He works hardly”."""
    for word in sentence.tagged("JJ"):
        if word.lower != "good" and word.relation == "xcomp":
            yield sentence.wrong(word.to(adjectives.adverb_of(word.lower)))
    for word in sentence.find("hard", "high"):
        if word.tag == "RB" and word.index > word.head.index:
            yield sentence.wrong(word.to(word.lower + "ly"))


def degree_words(sentence: Parsed) -> Errors:
    """As in “so a long way”, “too much cold”, “very tired to walk”."""
    for such in sentence.find("such"):
        if such.after.lower in ("a", "an"):
            yield sentence.wrong(such.to("so"))
    for word in sentence.find("too", "very", "so"):
        adjective = word.after
        if adjective.tag == "JJ" and adjective.child("cop") and adjective.lower not in ("much", "many"):
            yield sentence.wrong(word.followed_by("much")) if word.lower != "very" else None
            if word.lower == "so" and adjective.after.lower == "that":
                yield sentence.wrong(word.to(sentence.pick(["such", "too", "very"])))


def adverb_order(sentence: Parsed) -> Errors:
    """As in “I eat always rice.”"""
    for adverb in sentence.find(*FREQUENCY):
        verb = adverb.after
        if verb is adverb.head and verb.tag.startswith("VB") and verb.lemma != "be" and verb.child("obj", "obl"):
            yield sentence.wrong(adverb.to(f"{verb.text} {adverb.text}", through=verb))


def degree_before_an_object(sentence: Parsed) -> Errors:
    """As in “I like very much tea”, “I very like it”."""
    for much in sentence.find("much", "well", "lot"):
        verb, start = much.head, much.before
        thing = verb.child("obj")
        if start.lower in ("very", "a") and thing.first is verb.after and thing.last is start.before:
            moved = f"{start.text} {much.text} {sentence.phrase(thing)}"
            yield sentence.wrong(thing.first.to(moved, through=much))
            if much.lower == "much":
                yield sentence.wrong(verb.preceded_by("very"), start.to("", through=much))


def adjective_order(sentence: Parsed) -> Errors:
    """As in “a house big”."""
    for word in sentence.tagged("JJ"):
        is_before_noun = word.after is word.head and word.head.tag in ("NN", "NNS") and word.head.after.tag == "."
        if is_before_noun and word.before.lower == "a":
            yield sentence.wrong(word.to(f"{word.after.text} {word.text}", through=word.after))


def words_that_follow(sentence: Parsed) -> Errors:
    """As in “enough big”, “new something”. These words stand the other way round from most."""
    for word in sentence.tagged("JJ", "RB"):
        is_after_pronoun = word.before.lower in ("something", "anything", "nothing", "someone", "somewhere")
        if word.after.lower == "enough" and word.after.head is word and word.lower.isalpha():
            yield sentence.wrong(word.to(f"enough {word.text}", through=word.after))
        elif is_after_pronoun and word.tag == "JJ" and word.before is word.head:
            yield sentence.wrong(word.before.to(f"{word.text} {word.before.text}", through=word))


KINDS = (
    comparatives,
    comparatives_of_any_adjective,
    superlatives,
    words_of_comparison,
    ed_for_ing,
    ing_for_ed,
    adjective_for_adverb,
    adverb_for_adjective,
    needless_ly,
    degree_words,
    adverb_order,
    degree_before_an_object,
    adjective_order,
    words_that_follow,
)
