"""Writing a phrase out in another tense, in agreement with its subject."""

from dataclasses import replace

from learnerfix_nn.english.reading.writing import WrittenSentence
from learnerfix_nn.english.verb_phrases.chains import Verb, plan_chain, read_verb
from learnerfix_nn.english.verb_phrases.edit_builder import EditBuilder
from learnerfix_nn.english.verb_phrases.phrases import NEGATIONS, Phrase, is_inner_adverb, word_at
from learnerfix_nn.english.verb_phrases.tenses import MODALS, UNFORMED, Tense
from learnerfix_nn.english.words.verbs import inflect
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.tree import Tree

_CLITICS = {"am": "'m", "are": "'re", "is": "'s", "has": "'s", "have": "'ve", "had": "'d", "would": "'d", "will": "'ll"}
_CLITIC_HOSTS = ("i", "you", "he", "she", "it", "we", "they", "there", "that", "who")

_PRONOUNS = {"i": "I", "he": "it", "she": "it", "it": "it", "we": "they", "you": "they", "they": "they"}
_PLURAL_WORDS = ("us", "them", "these", "those", "many", "both", "few", "several", "people", "police", "others", "some")
_QUANTITIES = ("lot", "lots", "plenty", "most", "some", "all", "half", "rest", "majority", "couple", "none")
_RELATIVES = ("who", "which", "that")


def rewrite(text: str, phrase: Phrase, tense: Tense) -> list[Edit]:
    """The edits that put `phrase` in `tense`: one, and one for each coordinated verb that must change with it.

    There are none if nothing would change, or if the result could not be trusted, as for an unknown verb.
    """
    if tense in (phrase.tense, UNFORMED) or not _can_become(phrase, tense):
        return []
    first, person = phrase.chain[0], person_of(phrase)
    same_modal = first.is_modal and tense.frame in ("modal", phrase.tense.frame)
    modal = first.word if same_modal else MODALS.get(tense.frame)
    phrase = replace(phrase, chain=(*phrase.chain[:-1], _main_verb(phrase, tense, person)))
    auxiliaries, form = plan_chain(tense, modal, _needs_do(phrase))
    words = [lemma if wanted == "MD" else inflect(lemma, wanted, person) for lemma, wanted in auxiliaries]
    if not phrase.main.is_modal:
        verbs = [phrase.main, *(read_verb(phrase.tree.tokens[index]) for index in phrase.conjuncts)]
        main, *conjuncts = (_in_form(verb, form, person) for verb in verbs)
        if not main or not all(conjuncts):
            return []
        words.append(main)
    else:
        conjuncts = []

    sentence = WrittenSentence(text, phrase.tree.tokens)
    builders = [EditBuilder(sentence) for _ in range(1 + len(conjuncts))]
    _place(builders[0], phrase, words)
    for builder, index, word in zip(builders[1:], phrase.conjuncts, conjuncts, strict=False):
        builder.replace(index, word)
    edits = [builder.edit() for builder in builders]
    return [edit for edit in edits if edit] if edits[0] else []


def _can_become(phrase: Phrase, tense: Tense) -> bool:
    first, main = phrase.chain[0], phrase.main
    if (tense.frame == "modal") != (first.word in ("should", "must", "may", "might")):
        return False
    simple = tense == Tense(tense.frame)
    if main.is_modal:  # "As soon as I can."
        return simple and tense.frame in MODALS
    if len(phrase.chain) == 1 and main.lemma != "be" and word_at(phrase.tree, phrase.verb_indices[0] + 1) in NEGATIONS:
        return simple and tense.frame in ("present", "past") and main.is_auxiliary  # "No, I didn't."
    return not (main.lemma == "be" and tense.passive)


def _main_verb(phrase: Phrase, tense: Tense, person: str) -> Verb:
    """The perfect of "I went to Rome" is "I have been to Rome"."""
    after = phrase.verb_indices[-1] + 1
    if word_at(phrase.tree, after) == "to" and phrase.tree.relation(after) == "case" and not tense.progressive:
        if phrase.main.word == "been" and not tense.perfect:
            return Verb("gone", "go", frozenset(["VBN"]))
        if phrase.main.lemma == "go" and tense == Tense("present", perfect=True) and person != "it":
            return Verb("been", "be", frozenset(["VBN"]))
    return phrase.main


def _in_form(verb: Verb, form: str, person: str) -> str:
    if verb.lemma:
        # Keep the writer's "learnt" or "gotten" where it will do.
        return verb.word if form in verb.forms & {"VBN", "VBG"} else inflect(verb.lemma, form, person, verb.regular)
    return verb.word if form in verb.forms and form != "VBP" else ""


def _needs_do(phrase: Phrase) -> bool:
    if phrase.main.lemma == "be":
        return False
    if len(phrase.chain) == 1:
        return any(word_at(phrase.tree, index) == "not" for index in range(phrase.opening, phrase.verb_indices[0]))
    inside = range(phrase.verb_indices[0] + 1, phrase.verb_indices[-1])
    negated = any(word_at(phrase.tree, index) in NEGATIONS for index in inside)
    emphatic = phrase.chain[0].lemma == "do" and phrase.tense != UNFORMED
    return negated or emphatic or _inverted_subject(phrase) is not None


def _inverted_subject(phrase: Phrase) -> range | None:
    """The words of a subject that follows the first verb, as in a question."""
    tree, first = phrase.tree, phrase.verb_indices[0]
    subject = tree.child(phrase.head, "expl")
    subject = phrase.subject if subject is None else subject
    if subject is None or subject < first:
        return None
    if len(phrase.verb_indices) > 1:
        return tree.span(subject) if subject < phrase.verb_indices[-1] else None
    asking = first == 0 or any("?" in token.text for token in tree.tokens[first:])
    return tree.span(subject) if asking else None


def _place(builder: EditBuilder, phrase: Phrase, words: list[str]) -> None:
    """The first verb carries `not` and stands before an inverted subject. The others go where the main verb is."""
    first, *others = phrase.verb_indices
    fronted = (phrase.main.lemma == "be" and read_verb(phrase.last).lemma == "be") or phrase.main.is_modal
    if len(words) == 1 and others and not fronted:  # "has always liked" -> "always liked"
        for index in phrase.verb_indices[:-1]:
            builder.replace(index, "")
        builder.replace(others[-1], words[0])
    elif len(words) > 1 and not others and not fronted:  # "always liked" -> "has always liked"
        builder.replace(first, " ".join(words[1:]))
        builder.insert_before(phrase.opening, words[0])
    else:
        _replace_first(builder, phrase, words[0], is_auxiliary=len(words) > 1 or phrase.main.lemma == "be")
        rest = words[1:]
        for index in others[:-1]:  # An auxiliary that stays keeps its place: "had been badly hurt".
            if len(rest) > 1:
                builder.replace(index, rest.pop(0))
            else:
                builder.replace(index, "")
        if others and rest:
            builder.replace(others[-1], " ".join(rest))
        elif others:
            builder.replace(others[-1], "")
        elif rest:
            builder.insert_after(_end_of_middle(phrase), " ".join(rest))


def _replace_first(builder: EditBuilder, phrase: Phrase, word: str, is_auxiliary: bool) -> None:
    tree, index = phrase.tree, phrase.verb_indices[0]
    following = word_at(tree, index + 1)
    if word == phrase.chain[0].word:
        return
    if following in ("n't", "nt"):
        asking = word == "am" and _inverted_subject(phrase) is not None
        builder.replace(index, "are" if asking else word)
    elif following == "not" and "can" in (word, phrase.chain[0].word):
        builder.replace(index, f"{word} not")
        builder.replace(index + 1, "")
    elif word_at(tree, index).startswith("'") and is_auxiliary and word_at(tree, index - 1) in _CLITIC_HOSTS:
        builder.replace(index, _CLITICS.get(word, word))
    else:
        builder.replace(index, word)


def _end_of_middle(phrase: Phrase) -> int:
    """The last word that stays between a new auxiliary and `be`: "is *not always* late"."""
    tree, index = phrase.tree, phrase.verb_indices[0]
    if subject := _inverted_subject(phrase):
        index = max(index, subject[-1])
    while word_at(tree, index + 1) in NEGATIONS or _modifies_clause(phrase, index + 1):
        index += 1
    return index


def _modifies_clause(phrase: Phrase, index: int) -> bool:
    """In "is really good" or "is almost empty", the adverb belongs to the adjective."""
    word = word_at(phrase.tree, index)
    if not word or not is_inner_adverb(phrase.tree.tokens[index]) or word in ("almost", "all", "even", "just", "both"):
        return False
    return not word.endswith("ly") or word in ("probably", "certainly", "definitely", "usually", "surely")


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
