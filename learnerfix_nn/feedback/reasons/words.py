"""One word for another that learners confuse with it, or that goes better with its neighbour."""

from learnerfix_nn.english.words.usage import UNCOUNTABLE, WRONG_ADJECTIVES, WRONG_VERBS
from learnerfix_nn.feedback.catalogue import Note, catalogue, note
from learnerfix_nn.feedback.changes import Change, spelt

_CLAUSE_OPENER_OF = {"because of": "because", "due to": "because", "during": "while", "despite": "although"}
_IN_CHAT = ("u", "r", "ur", "ya", "wanna", "gonna", "gotta", "coz", "cuz", "cos", "plz", "pls", "thx", "tho", "thru")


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


def conjunction_or_preposition(change: Change) -> Note | None:
    """As in “because the rain”, “during I slept”."""
    old, new = (
        " ".join(word.lower for word in version.words[max(0, place.start - 1) : place.stop + 1])
        for version, place in ((change.written, change.old_place), (change.corrected, change.new_place))
    )
    for preposition, conjunction in _CLAUSE_OPENER_OF.items():
        if preposition in old and preposition not in new and conjunction in new:
            opens_a_clause = (change.added or change.before).relation == "mark" and " of" not in new
            return note("before_a_clause", old=preposition, new=conjunction) if opens_a_clause else None
        if conjunction in old and preposition not in old and preposition in new and "due" not in old:
            return note("before_a_noun", old=conjunction, new=preposition)
    return None


def informal_word(change: Change) -> Note | None:
    """As in “I miss u”."""
    return note("informal") if change.new and spelt(change.old).lower() in _IN_CHAT else None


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


REASONS = (confused_words, informal_word, conjunction_or_preposition, collocation, needless_word)
