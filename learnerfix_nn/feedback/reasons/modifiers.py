"""Adjectives and adverbs, the class of a word, and the order of words."""

from learnerfix_nn.english.words.usage import FEELINGS, FREQUENCY
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_DEGREES = ("JJR", "JJS", "RBR", "RBS")
_QUESTION_WORDS = ("where", "when", "why", "what", "who", "how", "which")


def comparison(change: Change) -> Note | None:
    """As in “more tall”, “more better”, “cheap than”."""
    graded = change.added or change.after
    if change.old and change.old[0].lower in ("more", "most") and graded.tag in _DEGREES and len(change.new) < 2:
        is_own_form = graded.lower not in ("more", "most", "less", "least")
        return note("short_comparative", word=graded.text, old=change.old[0].lower) if is_own_form else None
    is_compared = change.after.lower == "than" and change.added.tag in ("JJR", "RBR")
    return note("comparative_before_than") if is_compared and change.removed.lemma == change.added.lemma else None


def feeling(change: Change) -> Note | None:
    """As in “I am interesting in art.”"""
    words = {change.removed.lower, change.added.lower}
    stem = next((word.removesuffix("ing") for word in words if word.endswith("ing")), "")
    is_pair = stem in FEELINGS - {"mov", "touch"} and not words.isdisjoint((f"{stem}ed", f"{stem[:-1]}ied"))
    return note("ed_or_ing") if is_pair else None


def word_class(change: Change) -> Note | None:
    """As in “She sings beautiful”, “the important of sleep”."""
    old, word = change.removed, change.added
    pair = {old.lower, word.lower}
    if change.category != "MORPH" and pair != {"good", "well"} and f"{min(pair, key=len)}ly" not in pair:
        return None
    if word.tag == "RB" and not old.lower.endswith("ly") and word.head.tag.startswith(("VB", "JJ")):
        return note("adverb", cue=spelt([word.head]), new=word.text)
    described = word.head if word.relation == "amod" else word.child("nsubj")
    if word.tag == "JJ" and not old.tag.startswith("JJ") and described.tag.startswith(("NN", "PRP")):
        return note("adjective", cue=described.text, new=word.text)
    if (
        word.tag in ("NN", "NNS")
        and not old.tag.startswith("NN")
        and (cue := word.child("det", "nmod:poss", "amod", "case"))
    ):
        return note("noun", cue=cue.text, new=word.text)
    cues = [child for child in word.children("aux", "mark") if child.tag in ("MD", "TO")]
    return note("verb", cue=spelt(cues[-1:]), new=word.text) if cues and word.tag == "VB" else None


def questions(change: Change) -> Note | None:
    """As in “I know where is he”, “where does he live” inside a sentence, “Where I can sit?”"""
    drops_do = bool(change.old) and change.old[0].lemma == "do" and all(word.lemma != "do" for word in change.new)
    if change.category != "WO" and not drops_do:
        return None
    first = change.corrected[change.new_place.start]
    earlier = (change.before, change.before.before, change.before.before.before)
    asking = next((word for word in earlier if word.lower in _QUESTION_WORDS), None)
    was_inverted = change.old[0].lemma in ("be", "do", "have") or change.old[0].tag == "MD"
    if asking and asking.index and was_inverted and first.tag.startswith(("PRP", "DT", "NN", "EX")):
        return note("indirect_question", cue=asking.lower)
    is_inverted = first.relation.startswith(("aux", "cop")) and first.clause.child("nsubj").first is first.after
    return note("direct_question", cue=spelt([first])) if is_inverted and change.corrected.written[-1] == "?" else None


def order(change: Change) -> Note | None:
    """As in “I eat always rice”, “a house big”."""
    for word in change.new if change.category == "WO" else ():
        if (
            word.lower in (*FREQUENCY, "only")
            and word.after.lower != "not"
            and (word.after is word.head or word.before.relation.startswith(("aux", "cop")))
        ):
            return note("adverb_order", cue=word.lower)
        if word.tag == "JJ" and word.after is word.head and word.head.lower == change.old[0].lower:
            return note("adjective_order", cue=word.text)
    return None


REASONS = (comparison, feeling, word_class, questions, order)
