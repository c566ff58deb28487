"""Pronouns that are wrong, missing or needless."""

from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_RELATIVES = ("who", "which", "that", "what")
_OWNERS = {"my": ("i", "me"), "your": ("you",), "his": ("he", "him"), "her": ("she",), "its": ("it",)}
_OWNERS |= {"our": ("we", "us"), "their": ("they", "them")}
_PLURAL_OF = {"it": ("they", "them"), "its": ("their",), "itself": ("themselves",)}


def relative_clause(change: Change) -> Note | None:
    """As in “the man what lives there”."""
    word = change.added
    if word.lower not in _RELATIVES[:3] or (change.old and change.removed.lower not in _RELATIVES):
        return None
    if word.lower == "which" and word.before.lower == "," and change.removed.lower == "what":
        return note("which_for_a_clause")
    noun = word.head.head
    if (
        word.head.relation != "acl:relcl"
        or word.before.tag == "IN"
        or (word.before.lower == "," and word.lower != "who")
    ):
        return None
    return note("who_for_people") if word.lower == "who" else note("which_for_things", cue=noun.text, new=word.lower)


def missing_pronoun(change: Change) -> Note | None:
    """As in “I think is good”, “I enjoyed very much”."""
    word = change.added
    if change.old or word.tag not in ("PRP", "EX"):
        return None
    if word.relation.startswith(("nsubj", "expl")) and word.after.tag.startswith(("VB", "MD")):
        return note("missing_subject", cue=spelt([word.after]))
    return note("missing_object", cue=word.head.text) if word.relation in ("obj", "iobj") else None


def needless_pronoun(change: Change) -> Note | None:
    """As in “My town it is small.”"""
    verb = change.after
    subject = verb.clause.child("nsubj", "csubj")
    is_second = change.removed.lower in ("it", "he", "she", "they") and not change.new
    if is_second and verb.tag.startswith(("VB", "MD")) and 0 <= subject.index < verb.index:
        return note("repeated_subject", cue=subject.text, old=change.removed.lower)
    return None


def pronoun_number(change: Change) -> Note | None:
    """As in “I bought shoes. It are red.”"""
    old, new = change.removed.lower, change.added.lower
    if new in _PLURAL_OF.get(old, ()) or old in _PLURAL_OF.get(new, ()):
        return note("pronoun_number", number="singular" if new in _PLURAL_OF else "plural", new=new)
    return None


def pronoun_person(change: Change) -> Note | None:
    """As in “We lost your way”."""
    old, new = change.removed.lower, change.added.lower
    if old not in _OWNERS or new not in _OWNERS or old == new:
        return None
    subject = change.added.head.head.child("nsubj")
    return note("same_person", cue=subject.text, new=new) if subject.lower in _OWNERS[new] else None


def possessive_pronoun(change: Change) -> Note | None:
    """As in “you city”."""
    word = change.added
    if word.tag == "PRP$" and word.after.lower == "own" and change.removed.lower not in _OWNERS:
        return note("whose_own", new=word.lower)
    is_reformed = word.tag == "PRP$" and change.removed.lower in _OWNERS.get(word.lower, ())
    return note("possessive_pronoun", noun=word.head.text, new=word.lower) if is_reformed else None


REASONS = (possessive_pronoun, relative_clause, missing_pronoun, needless_pronoun, pronoun_number, pronoun_person)
