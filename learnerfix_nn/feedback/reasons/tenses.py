"""Why a verb is in another tense: a time phrase, the clause that it stands in, or the verbs around it."""

import re
from collections.abc import Iterator

from learnerfix_nn.english.reading.parsed import ParsedSentence, Word
from learnerfix_nn.english.verb_phrases.phrases import Phrase, time_expressions
from learnerfix_nn.english.verb_phrases.tenses import MODALS, UNFORMED, Tense
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_TIMES = ("present", "past", "future")
_LONGEST_CUE = 6  # Words.
_UP_TO_NOW = re.compile(
    r"(?:ever )?since\b.*|so far|(?:in|over|during|for) the (?:last|past)\b.*|recently|already|yet|ever"
)
_A_LENGTH = re.compile(r"for .*(?:years?|months?|weeks?|days?|hours?|time)")
_POINTS_TO = {
    "past": re.compile(r"\b(?:yesterday|ago|(?<!the )last)\b|^in (?:1\d|20[01])\d\d$"),
    "future": re.compile(r"\b(?:tomorrow|(?<!the )next|future)\b"),
    "present": re.compile(r"\b(?:now|nowadays|these days|at the moment)\b"),
}
_TIME_NOTES = {"past": "finished_time", "future": "future_time", "present": "present_time"}
_HABIT = re.compile(r"every .*|usually|often|always|sometimes")
_STATES = ("agree", "belong", "believe", "depend", "exist", "know", "like", "need", "seem", "understand", "want")
_REPORTING = ("say", "tell", "think", "know", "ask", "realise", "realize", "decide", "hope", "feel", "believe", "find")
_OF_TIME_OR_CONDITION = ("if", "when", "before", "after", "until", "unless", "once", "while")
_PAST_OF_MODAL = {"can": "could", "future": "would"}


class _Retensed:
    """A verb phrase whose tense a change alters."""

    def __init__(self, change: Change, old: Tense, phrase: Phrase) -> None:
        self.change, self.old, self.new, self.phrase = change, old, phrase.tense, phrase
        self.head = change.corrected[phrase.head]

    @classmethod
    def of(cls, change: Change) -> "_Retensed | None":
        if not all(word.tag.startswith(("VB", "MD", "RB")) for part in change.parts() for word in part.new):
            return None
        old, new = change.written.phrase_at(change.old_place), change.corrected.phrase_at(change.new_place)
        if not old or not new or new.tense in (old.tense, UNFORMED) or old.main.lemma != new.main.lemma:
            return None
        return cls(change, old.tense, new)

    @property
    def names(self) -> dict[str, str]:
        """Of both tenses, if they have names that differ. A modal verb has none."""
        new, old = (tense._replace(passive=False) for tense in (self.new, self.old))
        return {"tense": new.name, "old_tense": old.name} if new != old and {new.frame, old.frame} <= {*_TIMES} else {}

    def cues(self) -> Iterator[str]:
        """The phrases and words that say when."""
        sentence = self.change.corrected
        spans = time_expressions(self.phrase)
        spans += [sentence.tree.span(word.index) for word in self.head.children("advmod", "obl", "advcl")]
        if self.head.relation == "conj":  # A phrase that opens the sentence holds for all its clauses.
            opening = (word for word in self.head.head.children() if word.first.index == 0)
            spans += [sentence.tree.span(word.index) for word in opening if word.relation.startswith(("obl", "advmod"))]
        for span in spans:
            words = [sentence[index] for index in span if sentence[index].relation != "punct"]
            if words and (len(words) <= _LONGEST_CUE or words[0].lower == "since"):
                yield spelt(words if len(words) <= _LONGEST_CUE else words[:1])


def named(change: Change) -> Note | None:
    """Name both tenses, where the sentence shows no reason."""
    verb = _Retensed.of(change)
    return note("tense", **verb.names) if verb and verb.names else None


def tense(change: Change) -> Note | None:
    """As in “Yesterday I have met him”, “If it will rain”."""
    verb = _Retensed.of(change)
    reasons = (_time_phrase, _clause, _voice_or_aspect, _neighbours, _governing_verb, _not_in_progress)
    return next(filter(None, (reason(verb) for reason in reasons)), None) if verb else None


def _time_phrase(verb: _Retensed) -> Note | None:
    old, new = verb.old, verb.new
    for cue in verb.cues():
        words = cue.lower()
        is_up_to_now = bool(_UP_TO_NOW.fullmatch(words))
        points_to = None if is_up_to_now else next((time for time in _TIMES if _POINTS_TO[time].search(words)), None)
        if points_to == "past" and _PAST_OF_MODAL.get(old.frame) == new.frame:
            return _past_modal(verb, cue)
        if not verb.names:
            continue
        if (is_up_to_now or _A_LENGTH.fullmatch(words)) and new.frame == "present" and new.perfect and not old.perfect:
            return note("up_to_now", cue=cue, **verb.names)
        if points_to == new.frame != old.frame and not new.perfect:
            return note(_TIME_NOTES[new.frame], cue=cue, **verb.names)
        if _HABIT.fullmatch(words) and new.name == "present simple":
            return note("habit", cue=cue, **verb.names)
    return None


def _past_modal(verb: _Retensed, cue: str) -> Note:
    return note("past_modal", cue=cue, old=MODALS[verb.old.frame], new=MODALS[verb.new.frame])


def _clause(verb: _Retensed) -> Note | None:
    old, new, head = verb.old, verb.new, verb.head
    opener = _opener(head)
    if (
        old.frame == "future"
        and new.frame == "present"
        and opener in _OF_TIME_OR_CONDITION
        and head.relation == "advcl"
    ):
        return note("no_will", cue=opener)
    frames = {phrase.head: phrase.tense.frame for phrase in verb.change.corrected.phrases}
    conditions = [clause for clause in head.children("advcl") if _opener(clause) == "if"]
    is_result = new.frame in ("would", "could") and any(frames.get(c.index) in ("past", "could") for c in conditions)
    is_condition = (
        opener == "if" and new.frame in ("past", "could") and frames.get(head.head.index) in ("would", "could")
    )
    if is_result or is_condition:
        return note("imagined")
    is_reported = head.relation == "ccomp" and head.head.lemma in _REPORTING and head.head.tag == "VBD"
    if is_reported and new.frame in ("past", "would", "could") and old.frame in ("present", "future", "can"):
        return note("reported", cue=head.head.text)
    return None


def _opener(clause: Word) -> str:
    return next((word.lower for word in clause.children("mark", "advmod") if word.tag in ("IN", "WRB")), "")


def _voice_or_aspect(verb: _Retensed) -> Note | None:
    old, new, phrase = verb.old, verb.new, verb.phrase
    verbs = spelt(verb.change.corrected.words[phrase.verb_indices[0] : phrase.verb_indices[-1] + 1])
    if new.passive and not old.passive:
        return note("passive", verbs=verbs)
    if old.passive and not new.passive:
        return note("active", verbs=verbs)
    if old.progressive and not new.progressive and phrase.main.lemma in _STATES:
        return note("state_verb", cue=phrase.main.lemma)
    if (old.frame, old.perfect, new.frame, new.perfect) == ("past", True, "present", True):
        return note("no_earlier_past")
    if old == UNFORMED and new.progressive:
        return note("progressive", verbs=verbs)
    return (
        note("earlier_past", **verb.names)
        if verb.names and new.frame == "past" and new.perfect and not old.perfect
        else None
    )


def _neighbours(verb: _Retensed) -> Note | None:
    """Only for a change of time, and only if the learner wrote two of the nearest three verbs in the new time."""
    old, new = verb.old, verb.new
    is_past_modal = _PAST_OF_MODAL.get(old.frame) == new.frame
    if not is_past_modal and (not verb.names or old.frame == new.frame or new.perfect > old.perfect):
        return None
    time = "past" if is_past_modal else new.frame
    others = (other for other in verb.change.surroundings() if other.last.end != verb.phrase.last.end)
    around = sorted(others, key=lambda other: abs(other.first.start - verb.phrase.first.start))
    nearest = [other for other in around if other.tense.frame in _TIMES][:3]
    nearest = [other for other in nearest if other.tense.frame == time][:2]
    if len(nearest) < 2:
        return None
    first, second = map(_quoted, sorted(nearest, key=lambda other: other.first.start))
    if is_past_modal:
        return _past_modal(verb, first)
    return note("same_time", first=first, second=second, time=time, **verb.names)


def _governing_verb(verb: _Retensed) -> Note | None:
    """The clause that this one is joined to or hangs on, if the learner wrote that in the new time."""
    if not verb.names or verb.old.frame == verb.new.frame or verb.new.perfect or verb.new.frame == "future":
        return None
    main = verb.head.head.head if verb.head.relation == "acl:relcl" else verb.head.head
    start = main.token.start if main else None
    for other in verb.change.surroundings():
        if other.tree.tokens[other.head].start == start and other.tense.frame == verb.new.frame:
            return note("same_time_as", cue=_quoted(other), **verb.names)
    return None


def _not_in_progress(verb: _Retensed) -> Note | None:
    only_aspect = verb.old._replace(progressive=False) == verb.new and not verb.new.perfect
    return note("not_in_progress", **verb.names) if only_aspect and verb.names else None


def _quoted(phrase: Phrase) -> str:
    sentence = ParsedSentence(phrase.tree.tokens)
    first, last = phrase.verb_indices[0], phrase.verb_indices[-1]
    return spelt(sentence.words[first : last + 1] if last - first <= len(phrase.verb_indices) else [sentence[first]])


REASONS = (tense,)
