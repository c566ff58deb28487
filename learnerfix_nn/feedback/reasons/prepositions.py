"""The word that takes a preposition, or the kind of noun that it stands before."""

from learnerfix_nn.english.words.collocations import association
from learnerfix_nn.english.words.usage import (
    DAY,
    MOMENT,
    NO_PREPOSITION,
    PERIOD,
    SET_PHRASES,
    SPANS,
    TRANSPORT,
    WRONG_PREPOSITIONS,
)
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_MOVING = ("go", "come", "move", "travel", "return", "walk", "drive", "fly", "run")
_QUANTITIES = ("most", "many", "some", "all", "much", "several", "few", "both")
_AREAS = ("city", "town", "country", "village", "world", "area", "region")
_POINTS = ("party", "concert", "meeting", "wedding", "festival", "station", "airport", "restaurant", "cafe", "hotel")


def in_a_comparison(change: Change) -> Note | None:
    """As in “the same that”, “bigger that”."""
    earlier = change.corrected.words[: change.new_place.start]
    if change.added.lower == "as" and any(word.lower == "same" for word in earlier):
        return note("same_as")
    compared = [word for word in earlier if word.tag in ("JJR", "RBR")]
    return note("than_after_comparative", cue=compared[-1].text) if change.added.lower == "than" and compared else None


def by_its_noun(change: Change) -> Note | None:
    """As in “in Monday”, “since three years”, “with bus”, “on my opinion”."""
    word = change.added
    noun = word.head
    if word.relation != "case" or len(change.old) > 1:
        return None
    if (word.lower, noun.lemma) in SET_PHRASES and noun.index - word.index <= 3:
        return note("set_phrase", phrase=spelt(change.corrected.words[word.index : noun.index + 1]))
    if word.lower == "on" and DAY.fullmatch(noun.lemma):
        return note("on_a_day", cue=noun.text)
    if word.lower == "in" and PERIOD.fullmatch(noun.lemma):
        return note("in_a_period", cue=noun.text)
    if word.lower == "at" and MOMENT.fullmatch(noun.lower):
        return note("at_a_time")
    if word.lower == "for" and noun.lemma in SPANS and change.removed.lower in ("", "since", "during", "from"):
        return note("for_a_length")
    return (
        note("by_transport", cue=noun.text)
        if word.lower == "by" and noun.lower in TRANSPORT and word.after is noun
        else None
    )


def by_its_head(change: Change) -> Note | None:
    """As in “depend of”, “went in Rome”, “live at Osaka”."""
    word = change.added
    if (word.tag != "IN" and word.relation != "case") or (change.old and change.removed.tag not in ("IN", "TO", "RP")):
        return None
    noun, head = word.head, word.head.head
    if word.lower == "to" and head.lemma in _MOVING and word.relation == "case":
        return note("to_a_place", cue=head.text)
    for taker in (word.before, head):
        if {(taker.lower, word.lower), (taker.lemma, word.lower)} & WRONG_PREPOSITIONS.keys():
            return note("takes_preposition", cue=taker.text, new=word.lower)
    if word.lower == "in" and noun.lemma in _AREAS and change.removed.lower != "to":
        return note("in_a_place")
    if word.lower == "at" and noun.lemma in _POINTS and change.removed.lower in ("in", "on"):
        return note("at_a_point", cue=noun.text)
    # A word that merely stands there, as in "sit on the bus", pairs with many prepositions.
    takes_it = head is word.before and head.tag.startswith(("VB", "JJ", "NN")) and _is_usual(head.lower, word.lower)
    return note("takes_preposition", cue=head.text, new=word.lower) if takes_it else None


def _is_usual(word: str, preposition: str) -> bool:
    pair = association(word, preposition)
    return pair is not None and pair.surprise <= 2 and pair.mutual_information >= 2


def needless_preposition(change: Change) -> Note | None:
    """As in “discuss about it”, “go to home”, “in last week”."""
    old, following = change.removed, change.after
    if change.new or not change.is_alone or old.tag not in ("IN", "TO") or old.lower in ("that", "if", "because"):
        return None
    if old.lower == "of" and change.before.lower in _QUANTITIES and following.tag in ("NN", "NNS", "JJ"):
        return note("quantity_without_of", cue=change.before.lower)
    if following.lower in NO_PREPOSITION:
        return note("no_preposition_before", cue=following.lower, old=old.lower)
    if following.lower in ("next", "last", "every", "this") and following.head.relation.startswith("obl"):
        return note("no_preposition_before", cue=f"{following.lower} {following.head.text}", old=old.lower)
    verb = change.before
    is_direct = (
        verb.tag.startswith("VB")
        and not following.lower.endswith("ing")
        and any(word.first is following for word in verb.children("obj", "iobj"))
    )
    return note("takes_no_preposition", cue=verb.text, old=old.lower) if is_direct else None


REASONS = (in_a_comparison, by_its_noun, by_its_head, needless_preposition)
