"""One word for another that learners confuse with it, or that goes better with its neighbour."""

from learnerfix_nn.english.words.usage import UNCOUNTABLE, WRONG_ADJECTIVES, WRONG_VERBS
from learnerfix_nn.feedback.catalogue import Note, catalogue, note
from learnerfix_nn.feedback.changes import Change, spelt


def confusion(old: str, new: str) -> Note | None:
    """Find the note on two words, in lower case, that are often taken for each other."""
    entries = catalogue()["notes"].items()
    return next(
        (note(name) for name, entry in entries if old != new and {old, new} <= {*entry.get("confused", ())}), None
    )


def confused_words(change: Change) -> Note | None:
    """As in “taller then me”, “He said me”."""
    old, new = change.removed, change.added
    if new.lower == "much" and new.head.lower in UNCOUNTABLE:
        return note("uncountable", noun=new.head.text)
    by_lemma = confusion(old.lemma, new.lemma) if old.tag.startswith("VB") and new.tag.startswith("VB") else None
    return confusion(spelt(change.old).lower(), spelt(change.new).lower()) or by_lemma


def collocation(change: Change) -> Note | None:
    """As in “do a mistake”, “strong rain”."""
    old, new = change.removed, change.added
    for partner, wrong in ((new.child("obj"), WRONG_VERBS), (new.head, WRONG_ADJECTIVES)):
        if (new.lemma, partner.lemma) in wrong and old.tag[:2] == new.tag[:2] and old.lemma != new.lemma:
            return note("collocation", cue=partner.text, old=old.lemma, new=new.lemma)
    return None


def needless_word(change: Change) -> Note | None:
    """As in “the the”, “Although it was late, but we stayed”."""
    old = change.removed
    if change.new or not old.lower.isalpha():
        return None
    if old.lower in (old.before.lower, old.after.lower):
        return note("repeated_word", old=old.text)
    openers = {"but": ("although", "though"), "so": ("because", "since", "as")}.get(old.lower, ())
    earlier = [word for word in change.corrected.find(*openers) if word.index < change.new_place.start]
    if earlier and earlier[-1].relation == "mark" and earlier[-1].head.head.index >= change.new_place.start:
        return note("one_conjunction", cue=earlier[-1].text, old=old.text)
    return None


REASONS = (confused_words, collocation, needless_word)
