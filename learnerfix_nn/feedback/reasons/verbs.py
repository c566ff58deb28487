"""Agreement, and the form that one word asks of a verb."""

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.words.usage import TAKE_GERUND, TAKE_INFINITIVE
from learnerfix_nn.english.words.verbs import lemma_of
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_FINITE = ("VBZ", "VBP", "VBD")
_SINGULAR = ("he", "she", "it", "this", "that", "one", "each")
_PLURAL = ("we", "they", "these", "those", "people", "police", "many", "both")
_CONJUNCTIONS = ("while", "when", "if", "although", "though", "because", "that", "than", "as", "whether")


def agreement(change: Change) -> Note | None:
    """As in “She have”, “They was”."""
    verb = change.added
    is_contracted = {change.removed.lower, verb.lower} == {"'s", "are"}
    if (change.category != "VERB:SVA" and not is_contracted) or verb.tag not in _FINITE:
        return None
    subject, form = _subject(verb), spelt([verb])
    wants_singular = verb.tag == "VBZ" or verb.lower == "was"
    if subject.lower in ("i", "you") and not subject.child("conj") and verb.tag != "VBZ":
        return note("agreement_with_i_or_you", cue=subject.text, verb=form)
    # The parser may be wrong, so a subject is named only if it does agree.
    if (
        wants_singular
        and (subject.tag in ("NN", "NNP", "VBG") or subject.lower in _SINGULAR)
        and not subject.child("conj")
    ):
        return note("singular_subject", cue=subject.text, verb=form)
    if not wants_singular and (subject.tag in ("NNS", "NNPS") or subject.lower in _PLURAL):
        return note("plural_subject", cue=subject.text, verb=form)
    return note("agreement", verb=form)


def _subject(verb: Word) -> Word:
    clause = verb.clause
    while clause.relation == "conj" and not clause.child("nsubj", "csubj"):
        clause = clause.head
    subject = clause.child("nsubj", "csubj")
    return clause.head if subject.tag in ("WDT", "WP") and clause.relation == "acl:relcl" else subject


def _reformed(change: Change) -> Word:
    """The verb that is given another form, or that gains or loses its "to". A false word if there is none."""
    old, new = ([word for word in words if word.lower not in ("to", "for")] for words in (change.old, change.new))
    if not old and not new and (change.old or change.new):
        return change.after if change.after.tag.startswith("VB") else change.corrected[-1]
    is_form = len(old) == len(new) == 1 and _lemma(old[0]) == _lemma(new[0])
    return new[0] if is_form and (new[0].tag.startswith("VB") or new[0].lower.endswith("ing")) else change.corrected[-1]


def _lemma(word: Word) -> str:
    """The parser takes many a wrong form, and many a gerund, for a noun."""
    return word.lemma if word.tag.startswith("VB") else lemma_of(word.lower) or word.lemma


def _governor(verb: Word) -> Word:
    """The auxiliary, "to" or preposition that stands nearest before a verb."""
    governors, word = verb.clause.children("aux", "mark", "case"), verb.before
    while word and word not in governors:
        word = word.before
    return word


def after_an_auxiliary(change: Change) -> Note | None:
    """As in “can't to swim”, “didn't went”, “have eat”."""
    verb = _reformed(change)
    cue = _governor(verb)
    if not cue.relation.startswith("aux"):
        return None
    words = {"cue": spelt([cue]), "verb": verb.text, "verbs": spelt(change.corrected.words[cue.index : verb.index + 1])}
    if verb.tag == "VB":
        return (
            note("after_modal" if cue.tag == "MD" else "after_do", **words)
            if cue.tag == "MD" or cue.lemma == "do"
            else None
        )
    if verb.tag == "VBN" and cue.lemma in ("have", "be"):
        return note("after_have" if cue.lemma == "have" else "passive", **words)
    return note("progressive", **words) if verb.tag == "VBG" and cue.lemma == "be" else None


def infinitive(change: Change) -> Note | None:
    """As in “want go”, “to goes”, “came for see it”, “made me to laugh”."""
    verb = _reformed(change)
    cue, head = _governor(verb), verb.clause.head
    if verb.tag != "VB" or verb.lower != verb.lemma:
        return None
    if cue.tag != "TO":
        is_caused = head.lemma in ("make", "let") and head.child("obj", "iobj") and head.index < verb.index
        return note("takes_base_form", cue=head.lemma) if is_caused else None
    if cue not in change.new:
        return note("after_to", verb=verb.text)
    if head.lemma == "be":
        return None
    if head.index < verb.index and (head.lemma in TAKE_INFINITIVE or verb.clause.relation in ("xcomp", "acl")):
        return note("takes_infinitive", cue=head.text, verb=verb.text)
    if cue.before.tag == "JJ":
        return note("takes_infinitive", cue=cue.before.text, verb=verb.text)
    is_purpose = verb.clause.relation == "advcl" and head.tag.startswith("VB")
    return note("purpose", verb=verb.text) if is_purpose else None


def gerund(change: Change) -> Note | None:
    """As in “enjoy to swim”, “before go”, “Read is fun”."""
    verb = _reformed(change)
    cue, clause = _governor(verb), verb.clause
    if not verb.lower.endswith("ing") or cue.relation.startswith("aux"):
        return None
    if cue.tag in ("IN", "TO") and cue.lower not in _CONJUNCTIONS:
        return note("after_preposition", cue=cue.lower, verb=verb.text) if verb in change.new else None
    if clause.relation.startswith(("csubj", "nsubj")):
        return note("verb_as_subject", verb=verb.text)
    is_pattern = clause.head.lemma in TAKE_GERUND or (
        clause.relation in ("xcomp", "obj") and clause.head is verb.before
    )
    return note("takes_gerund", cue=clause.head.text, verb=verb.text) if is_pattern and not cue else None


def joined_verbs(change: Change) -> Note | None:
    """As in “I like reading and cook”, “We sat down and eat”."""
    verb = _reformed(change)
    is_joined = verb.relation == "conj" and not verb.child("nsubj", "aux") and verb.tag == verb.head.tag != "NN"
    return note("joined_verbs", cue=verb.head.text) if is_joined and verb in change.new else None


def be_and_do(change: Change) -> Note | None:
    """As in “She very kind”, “I am agree”, “Where you live?”"""
    old, new = change.removed, change.added
    if new.relation == "cop" and not change.old:
        return note("missing_be", cue=new.head.text)
    if new.relation == "aux:pass" and not change.old:
        return note("passive", verbs=spelt(change.corrected.words[new.index : new.head.index + 1]))
    if new.lemma == "do" and new.relation == "aux" and old.lemma != "do":
        is_needed = new.after.lower in ("not", "n't") or new.head.child("nsubj").index > new.index
        return note("do_support", cue=new.head.text) if is_needed and old.lemma in ("", "be") else None
    following = change.after.after if change.after.tag == "RB" else change.after
    if (
        old.lemma == "be"
        and not change.new
        and following.tag in ("VBP", "VBZ", "VBD")
        and following.lemma != "be"
        and change.is_alone
    ):
        return note("needless_be", cue=following.text, old=old.text)
    return None


def have_done(change: Change) -> Note | None:
    """As in “I was stolen my bag.”"""
    if len(change.new) < 3 or not change.old:
        return None
    is_rebuilt = change.old[0].lemma == "be" and change.new[0].lemma == "have" and change.new[1].tag in ("PRP$", "DT")
    return note("have_done") if is_rebuilt and change.new[-1].lower in (word.lower for word in change.old) else None


REASONS = (have_done, agreement, after_an_auxiliary, infinitive, gerund, joined_verbs, be_and_do)
