"""Errors of number, articles and quantifiers."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.inflections import inflect
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.usage import NO_ARTICLE, UNCOUNTABLE, word_set
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, rewritten

# Their bare singular is right too, as a mass noun or a place's use.
_ALSO_BARE = word_set("""
    activity art bed beer cake candy change cheese chicken chocolate church class college colour color crime culture
    detail difficulty disease drink exercise experience fire fish food fruit glass hair history ice language law life
    light meat medicine noise pain paper pizza power practice rain rock room salad school sound space sport stone study
    success talent technology thought time travel trouble university war water wine wood work
""")
_COUNTING = word_set("many several few these those both various numerous")
_SINGLE = word_set("every each another a an this that one")
_TAKES_THE = word_set("sun moon world earth sky internet environment same only piano guitar violin morning future past")
_OTHER_QUANTIFIER = {
    "many": ["much"],
    "much": ["many"],
    "few": ["little"],
    "these": ["this"],
    "those": ["that"],
    "this": ["these"],
    "another": ["other", "an other", "others"],
}
_LARGE_NUMBERS = ("hundred", "thousand", "million", "billion", "dozen")


def _plural(noun: Word) -> str | None:
    return inflect(noun.lower, "PLURAL")


def _singular(noun: Word) -> str | None:
    return inflect(noun.lower, "SINGULAR")


def _is_bare(noun: Word) -> bool:
    modifiers = {child.lower for child in noun.children("amod")}
    has_determiner = any(
        child.relation in ("det", "nummod", "nmod:poss") or child.tag == "POS" for child in noun.children()
    )
    return not has_determiner and modifiers.isdisjoint(_COUNTING | {"much", "little", "more", "most", "other"})


def _article_for(word: Word) -> str:
    return "an" if word.lower[0] in "aeiou" else "a"


def uncountable_plural(sentence: Parsed) -> Errors:
    """As in “We need more informations.”"""
    for noun in sentence.tagged("NN"):
        if noun.lower in UNCOUNTABLE and noun.relation != "compound" and noun.lower != "news":
            plural = noun.to(_plural(noun) or noun.lower + "s")
            if noun.child("det").lower not in _SINGLE:
                yield sentence.wrong(plural)
            if noun.before.lower == "much":
                yield sentence.wrong(noun.before.to("many"), plural)


def uncountable_with_article(sentence: Parsed) -> Errors:
    """As in “She gave me a good advice.”"""
    for noun in sentence.tagged("NN"):
        if noun.lower in UNCOUNTABLE and noun.relation in ("obj", "root", "obl", "nsubj") and _is_bare(noun):
            first = noun.first if noun.relation != "root" else noun.child("amod").first
            yield sentence.wrong(first.preceded_by(_article_for(first))) if first else None


def bare_singular_for_a_kind(sentence: Parsed) -> Errors:
    """As in “I like dog.”"""
    for noun in sentence.tagged("NNS"):
        is_counted = noun.lemma not in _ALSO_BARE and noun.lower != "people"
        if noun.relation in ("obj", "obl", "nmod") and is_counted and _is_bare(noun):
            yield sentence.wrong(noun.to(_singular(noun)))


def singular_after_a_quantity(sentence: Parsed) -> Errors:
    """As in “He has three sister.”"""
    for noun in sentence.tagged("NNS"):
        counted = noun.child("nummod") or any(child.lower in _COUNTING for child in noun.children("det", "amod"))
        if counted or (noun.relation == "nmod" and noun.head.lower in ("one", "lot", "number", "couple")):
            yield sentence.wrong(noun.to("person" if noun.lower == "people" else _singular(noun)))


def plural_after_one(sentence: Parsed) -> Errors:
    """As in “Every students has a desk.”"""
    for noun in sentence.tagged("NN"):
        if noun.child("det", "nummod").lower in _SINGLE - {"this", "that"}:
            yield sentence.wrong(noun.to(_plural(noun)))


def number_words(sentence: Parsed) -> Errors:
    """As in “two hundreds mens”, “a six-years-old girl”."""
    for noun in sentence.tagged("NNS"):
        if not noun.lower.endswith("s") and noun.after.tag != "POS":
            yield sentence.wrong(noun.to(noun.lower + "s"))
    for number in sentence.find(*_LARGE_NUMBERS):
        if number.before.tag == "CD" or number.before.lower in ("several", "few"):
            yield sentence.wrong(number.to(number.lower + "s"))
    for number in sentence.find(*(f"{word}s" for word in _LARGE_NUMBERS)):
        yield sentence.wrong(number.to(number.lower[:-1])) if number.after.lower == "of" else None
    for unit in sentence.tagged("NN"):
        if unit.before.lower == "-" and unit.before.before.tag == "CD":
            yield sentence.wrong(unit.to(_plural(unit)))


def missing_article(sentence: Parsed) -> Errors:
    """As in “My father is teacher.”"""
    for article in sentence.find("a", "an", "the"):
        noun, after = article.head, article.after
        is_counted = noun.tag == "NN" and noun.lemma not in _ALSO_BARE and after.lower not in ("few", "little")
        is_unique = after.lower in _TAKES_THE or after.tag in ("JJS", "RBS")
        if article.relation == "det" and (is_unique if article.lower == "the" else is_counted):
            yield sentence.wrong(article.to(""))


def needless_the(sentence: Parsed) -> Errors:
    """As in “We play the football in the Spain.”"""
    for noun in sentence.tagged("NN", "NNP"):
        is_name = noun.tag == "NNP" and noun.relation in ("obl", "obj", "nmod") and noun.after.tag != "NNP"
        stands_alone = all(child.relation == "case" for child in noun.children()) and noun.after.tag != "POS"
        if stands_alone and (is_name or (noun.lower in NO_ARTICLE and noun.relation in ("obj", "obl", "nsubj"))):
            yield sentence.wrong(noun.preceded_by("the"))


def needless_a(sentence: Parsed) -> Errors:
    """As in “They are a nice people, and she is a kind.”"""
    for word in sentence.tagged("NNS", "JJ"):
        copula = word.child("cop")
        if word.tag == "JJ" and copula.after is word and word.after.tag in (".", ",", "CC"):
            yield sentence.wrong(word.preceded_by(_article_for(word)))
        elif word.tag == "NNS" and word.before.tag == "JJ" and _is_bare(word) and word.before.before.tag[:2] != "RB":
            yield sentence.wrong(word.before.preceded_by(_article_for(word.before)))


def a_or_an(sentence: Parsed) -> Errors:
    """As in “a apple”, “an dog”."""
    for article in sentence.find("a", "an"):
        if article.relation == "det" and (article.lower == "an" or article.after.tag == "JJ"):
            yield sentence.wrong(article.to("a" if article.lower == "an" else "an"))


def a_or_an_by_sound(sentence: Parsed) -> Errors:
    """As in “a hour”, “an useful tool”, “a FBI agent”: the first letter misleads."""
    for article in sentence.find("a", "an"):
        if article.relation == "det" and article.after and article.lower != _article_for(article.after):
            yield sentence.wrong(article.to(_article_for(article.after)))


def quantifiers(sentence: Parsed) -> Errors:
    """As in “much books”, “this shoes”, “another people”."""
    for word in sentence.find(*_OTHER_QUANTIFIER):
        if word.relation in ("det", "amod") and word.head.tag in ("NN", "NNS"):
            yield from (sentence.wrong(word.to(other)) for other in _OTHER_QUANTIFIER[word.lower])
    for word in sentence.find("other"):
        if word.head.tag == "NNS" and not word.head.child("det"):
            yield from (sentence.wrong(word.to(other)) for other in ("another", "others"))
    for word in sentence.find("others"):
        yield sentence.wrong(word.to("other")) if word.before.lower != "the" else None


def almost_for_most(sentence: Parsed) -> Errors:
    """As in “Almost children like sweets”, “most of people”."""
    for most in sentence.find("most"):
        if most.before.lower in ("the", "at") or most.before.tag in ("PRP$", "POS"):
            continue
        if most.after.lower == "of":
            yield sentence.wrong(most.to("almost"))
            yield sentence.wrong(most.after.to("")) if most.after.after.tag in ("DT", "PRP$") else None
        elif most.head.tag == "NNS" and most.relation == "amod":
            yield from (sentence.wrong(most.to(other)) for other in ("almost", "most of", "the most"))
    # Few sentences say "most", so others lend their subjects.
    for word in sentence.find("many", "some"):
        if word.index == 0 and (word.head.tag == "NNS" or word.after.lower == "of"):
            rest = " ".join(sentence.written[1:])
            yield rewritten(f"almost {rest}", f"most {rest}")


def possessives(sentence: Parsed) -> Errors:
    """As in “my father car”, “my fathers car”."""
    for mark in sentence.tagged("POS"):
        owner = mark.before
        if mark.lower == "'s" and owner.head.tag in ("NN", "NNS"):
            yield sentence.wrong(mark.to(""))
            if owner.tag == "NN" and english().lists(owner.lower + "s"):
                yield sentence.wrong(owner.to(owner.text + "s", through=mark))


KINDS = (
    uncountable_plural,
    uncountable_with_article,
    bare_singular_for_a_kind,
    singular_after_a_quantity,
    plural_after_one,
    number_words,
    missing_article,
    needless_the,
    needless_a,
    a_or_an,
    a_or_an_by_sound,
    quantifiers,
    almost_for_most,
    possessives,
)
