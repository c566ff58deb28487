"""Errors of agreement, of auxiliaries, and of the form that one verb asks of the next."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.usage import TAKE_GERUND, TAKE_INFINITIVE, word_set
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, be_for, person_of, rewritten, verb_form

COLLECTIVE = word_set("""
    army audience band board class club committee company council couple crew crowd family government group jury
    majority orchestra public staff team
""")
_NEVER_PASSIVE = word_set("""
    appear arrive belong come consist die disappear exist fall happen occur remain rise stay succeed suffer
""")
_STATES = word_set("agree belong depend disagree exist hate hope know like live love need think understand want")
_OBJECT_AS_SUBJECT = {"me": "I", "him": "he", "her": "she", "us": "we", "them": "they", "you": "you"}
_OTHER_NUMBER = {"is": "are", "are": "is", "was": "were", "were": "was", "am": "is"}


def _disagreeing(verb: Word) -> str | None:
    """The form of the other number, unless that may be right too."""
    subject = verb.clause.child("nsubj")
    is_open = subject.lemma in COLLECTIVE or subject.lower in (
        "none",
        "neither",
        "data",
        "who",
        "that",
        "which",
        "what",
    )
    if not subject or is_open or verb.clause.child("mark").lower in ("if", "that", "though"):
        return None
    if verb.lemma == "be":
        return _OTHER_NUMBER.get(verb.lower)
    return verb_form(verb, {"VBZ": "VB", "VBP": "VBZ"}[verb.tag]) if verb.tag != "VBD" else None


def agreement(sentence: Parsed) -> Errors:
    """As in “She walk to work.”"""
    for verb in sentence.tagged("VBZ", "VBP", "VBD"):
        yield sentence.wrong(verb.to(_disagreeing(verb)))


def agreement_at_a_distance(sentence: Parsed) -> Errors:
    """As in “The colour of the walls are blue”, “Everyone know it”, “Eating sweets are bad”."""
    for verb in sentence.tagged("VBZ", "VBP", "VBD"):
        subject = verb.clause.child("nsubj")
        is_tricky = subject.lower.startswith(("every", "nobody", "people", "news", "children", "each", "police"))
        if is_tricky or (subject.tag in ("NN", "NNS") and subject.last is not subject) or verb.before.tag == "EX":
            yield sentence.wrong(verb.to(_disagreeing(verb)))
        if verb.tag == "VBZ" and verb.clause.child("csubj").tag == "VBG":
            yield sentence.wrong(verb.to(verb_form(verb, "VBP", "they")))


def form_after_an_auxiliary(sentence: Parsed) -> Errors:
    """As in “He can swims”, “I must to go”, “Did you saw it?”"""
    for verb in sentence.tagged("VB"):
        auxiliary = verb.clause.child("aux")
        if auxiliary.index < verb.index and (auxiliary.tag == "MD" or auxiliary.lemma == "do"):
            same_as_do = auxiliary.tag if auxiliary.tag in ("VBZ", "VBD") else sentence.pick(["VBZ", "VBD", "VBG"])
            yield sentence.wrong(verb.to(verb_form(verb, same_as_do)))
            if auxiliary.tag == "MD" and auxiliary.lower != "ought":
                yield sentence.wrong(verb.preceded_by("to"))


def participles(sentence: Parsed) -> Errors:
    """As in “I have saw it”, “The door was lock”, “She is sleep”."""
    for verb in sentence.tagged("VBN", "VBG"):
        if verb.lemma != "be" and any(word.lemma in ("be", "have") for word in verb.children("aux")):
            yield sentence.wrong(verb.to(verb_form(verb, "VB")))
            yield sentence.wrong(verb.to(verb_form(verb, "VBD"))) if verb.tag == "VBN" else None


def regular_pasts(sentence: Parsed) -> Errors:
    """As in “He buyed it”, “She seen it”."""
    for verb in sentence.tagged("VBD", "VBN"):
        if verb.lemma not in ("be", "have", "do", "see", "sing", "lie") and not verb.lower.endswith("ed"):
            base = verb_form(verb, "VB")
            yield sentence.wrong(verb.to(base and base.removesuffix("e") + "ed"))
            yield sentence.wrong(verb.to(verb_form(verb, "VBN"))) if verb.tag == "VBD" else None


def infinitive_for_gerund(sentence: Parsed) -> Errors:
    """As in “I enjoy to swim.”"""
    for verb in sentence.tagged("VBG"):
        base = verb_form(verb, "VB")
        if base and verb.head.lemma in TAKE_GERUND and verb.index > verb.head.index and not verb.child("mark", "aux"):
            yield sentence.wrong(verb.to(f"to {base}"))
            yield sentence.wrong(verb.to(base))


def gerund_for_infinitive(sentence: Parsed) -> Errors:
    """As in “I want going”, “I want go”, “I want to going”."""
    for verb in sentence.tagged("VB"):
        to, gerund = verb.before, verb_form(verb, "VBG")
        if to.lower == "to" and verb.clause.relation == "xcomp" and verb.clause.head.lemma in TAKE_INFINITIVE:
            yield sentence.wrong(to.to(gerund, through=verb)) if verb.clause.head.lemma != "need" else None
            yield sentence.wrong(to.to(""))
            yield sentence.wrong(verb.to(verb_form(verb, sentence.pick(["VBG", "VBD"]))))


def form_after_a_preposition(sentence: Parsed) -> Errors:
    """As in “Thanks for come”, “I look forward to hear”."""
    for verb in sentence.tagged("VBG"):
        if verb.before.tag in ("IN", "TO") and verb.before.head is verb.clause and (base := verb_form(verb, "VB")):
            yield sentence.wrong(verb.to(base))
            yield sentence.wrong(verb.to(f"to {base}")) if verb.before.lower in ("without", "before", "of") else None


def infinitive_of_purpose(sentence: Parsed) -> Errors:
    """As in “I came for see you.”"""
    for verb in sentence.tagged("VB"):
        to = verb.before
        is_purpose = to.lower == "to" and verb.relation == "advcl" and verb.head.tag.startswith("VB")
        if is_purpose and to.before.lower not in ("order", "as", "how", "not") and verb.head.lemma != "use":
            yield sentence.wrong(to.to(sentence.pick(["for", "for", "for to"])))
            yield sentence.wrong(to.to(f"for {verb_form(verb, 'VBG') or verb.text}", through=verb))


def bare_infinitives(sentence: Parsed) -> Errors:
    """As in “She made me to wait”, “You'd better to go”, “I want that he stay”."""
    for verb in sentence.tagged("VB"):
        governor, person = verb.head, verb.before.before
        is_caused = verb.relation in ("xcomp", "ccomp") and governor.lemma in ("make", "let")
        if (is_caused and not verb.child("mark", "aux")) or verb.before.lower in ("better", "rather"):
            yield sentence.wrong(verb.preceded_by("to")) if verb.before.lower != "'s" else None
        if verb.before.lower == "to" and person.before.lemma == "want" and person.lower in _OBJECT_AS_SUBJECT:
            yield sentence.wrong(person.to(f"that {_OBJECT_AS_SUBJECT[person.lower]}", through=verb.before))
        if verb.before.lower == "to" and person.lower == "not" and verb.relation == "xcomp":
            yield sentence.wrong(person.to("to do n't", through=verb.before))


def missing_be(sentence: Parsed) -> Errors:
    """As in “My town very small”, “I born in May”."""
    for verb in sentence.find("am", "is", "are", "was", "were"):
        follows_subject = verb.clause.child("nsubj").last is verb.before
        is_surely_needed = verb.relation == "cop" or verb.head.tag == "VBG" or verb.head.lower == "born"
        if follows_subject and verb.after.lower != "n't" and (verb.tag != "VBD" or verb.head.lower == "born"):
            yield sentence.wrong(verb.to("")) if is_surely_needed else None
    for verb in sentence.find("be"):
        yield sentence.wrong(verb.to("")) if verb.before.tag == "MD" and verb.relation == "cop" else None


def needless_be(sentence: Parsed) -> Errors:
    """As in “I am agree”, “It was happened”."""
    for verb in sentence.tagged("VBZ", "VBP", "VBD"):
        subject = verb.child("nsubj")
        if subject.last is verb.before and verb.lemma in (_NEVER_PASSIVE if verb.tag == "VBD" else _STATES):
            form = verb_form(verb, "VBN" if verb.tag == "VBD" else "VB")
            yield sentence.wrong(verb.to(form and f"{be_for(subject, verb.tag)} {form}"))


def negation_without_do(sentence: Parsed) -> Errors:
    """As in “He not like it”, “I am not know”."""
    for do in sentence.find("do", "does", "did"):
        subject, negation = do.head.child("nsubj"), do.after
        if do.relation == "aux" and negation.lower in ("not", "n't") and subject.last is do.before:
            yield sentence.wrong(do.to(be_for(subject, do.tag))) if subject.lower != "i" else None
            if negation.lower == "not" and do.tag != "VBD":
                yield sentence.wrong(do.to(sentence.pick(["not", "no", f"{be_for(subject, do.tag)} not"]), negation))
            elif do.tag != "VBD":  # The full form is written, which is the smaller correction.
                before, after = sentence.text(sentence[0], do.before), " ".join(sentence.written[negation.index + 1 :])
                yield rewritten(f"{before} not {after}", f"{before} {do.text} not {after}")


def question_forms(sentence: Parsed) -> Errors:
    """As in “Where you live?”, “Why he is sad?”, “Are you like fish?”"""
    root = sentence.root
    subject, auxiliary = root.child("nsubj"), root.child("aux", "cop")
    if sentence.written[-1] != "?" or not auxiliary.lower.isalpha() or auxiliary.after is not subject.first:
        return
    asks_wh = sentence[0].tag.startswith("W")
    if auxiliary.lemma == "do":
        yield sentence.wrong(auxiliary.to(be_for(subject, auxiliary.tag))) if root.lemma in _STATES | {"have"} else None
        if asks_wh and root.tag == "VB":
            yield sentence.wrong(auxiliary.to(""), root.to(verb_form(root, auxiliary.tag, person_of(subject))))
    elif asks_wh and subject.last.after.tag != ".":
        yield sentence.wrong(auxiliary.to(f"{sentence.phrase(subject)} {auxiliary.text}", through=subject.last))


KINDS = (
    agreement,
    agreement_at_a_distance,
    form_after_an_auxiliary,
    participles,
    regular_pasts,
    infinitive_for_gerund,
    gerund_for_infinitive,
    form_after_a_preposition,
    infinitive_of_purpose,
    bare_infinitives,
    missing_be,
    needless_be,
    negation_without_do,
    question_forms,
)
