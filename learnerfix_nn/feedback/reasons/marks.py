"""Punctuation, capitals and spaces."""

from collections.abc import Callable
from itertools import dropwhile

from learnerfix_nn.english.reading.parsed import Word
from learnerfix_nn.english.rules.sentence_starts import STOPS, starts_sentence
from learnerfix_nn.english.words.capitals import is_only_name
from learnerfix_nn.feedback.catalogue import Note, note
from learnerfix_nn.feedback.changes import Change, spelt

_MARKS = {",": "comma", ".": "full stop", "?": "question mark", "!": "exclamation mark", "-": "hyphen"}
_MARKS |= {":": "colon", ";": "semicolon", "'": "apostrophe"}
_SUBJECTS = ("nsubj", "csubj", "expl")
_GREETINGS = ("dear", "hi", "hello", "hey", "regards", "wishes", "sincerely", "faithfully")
_ASIDES = (
    "for example",
    "for instance",
    "such as",
    "of course",
    "according to",
    "in fact",
    "however",
    "therefore",
    "especially",
    "including",
    "too",
)
_LONGEST_CUE = 5  # Words.


def named(change: Change) -> Note | None:
    """Name the marks that come and go, where the sentence shows no reason."""
    parts = list(change.parts())
    if len(parts) != 1 or len(parts[0].old) > 1 or len(parts[0].new) > 1:
        return None
    old, new = parts[0].removed.lower, parts[0].added.lower
    if not {old, new} <= {"", *_MARKS}:
        return None
    name = "replace_mark" if old and new else "add_mark" if new else "remove_mark"
    return note(name, mark=_MARKS.get(new, ""), old_mark=_MARKS.get(old, ""))


def space_after_mark(change: Change) -> Note | None:
    """As in “hot,but”."""
    mark = _MARKS.get(change.before.lower[-1:])
    return note("space_after_mark", mark=mark) if mark and not change.old and not change.new else None


def capitals(change: Change) -> Note | None:
    """As in “i live in japan”, “in Spring”."""
    if not change.new or [word.lower for word in change.old] != [word.lower for word in change.new]:
        return None
    word = next(
        (new for old, new in zip(change.old, change.new, strict=True) if old.token.text != new.token.text), None
    )
    if word is None:
        return None
    if word.lower == "i":
        return note("capital_i")
    if word.token.text.islower():
        return note("no_capital", new=word.token.text)
    opens_speech = word.before.lower == '"' and not word.tag.startswith(("NN", "JJ"))
    if opens_speech or starts_sentence(change.corrected.written, word.index):
        return note("capital_first")
    return note("capital_name", new=word.token.text) if word.tag.startswith("NNP") or is_only_name(word.lower) else None


def end_of_sentence(change: Change) -> Note | None:
    """As in “It was late, we went home”, or a last stop that is missing."""
    mark, old = change.added, change.removed
    if mark.lower not in (".", "?", ";") or (change.old and old.lower not in (",", ".")):
        return None
    if mark.lower == "?":
        return note("end_of_question")
    if not mark.after:
        return note("end_of_sentence") if mark.lower == "." and _has_subject(mark.head) else None
    following = _topmost(mark.after, lambda head: head.index > mark.index)
    earlier = _topmost(mark.before, lambda head: head.index < mark.index)
    are_clauses = _has_subject(earlier) and _has_subject(following) and not following.child("mark")
    if are_clauses and old.lower != ".":
        return note("two_sentences", mark=_MARKS[mark.lower])
    return note("new_sentence", cue=spelt([mark.after])) if mark.lower == "." and mark.after.lower.isalpha() else None


def fragment(change: Change) -> Note | None:
    """As in “I like winter. Because I can ski.”"""
    opener = change.after
    joins = change.removed.lower in STOPS and change.added.lower in ("", ",") and len(change.new) < 2
    return note("fragment", cue=opener.lower) if joins and opener.tag in ("IN", "WDT") else None


def comma_with_a_person(change: Change) -> Note | None:
    """As in “Dear Anna”, or “I am tired” before “she said”."""
    comma = change.added
    if comma.lower != ",":
        return None
    nearby = [comma.before, comma.before.before, comma.before.before.before]
    is_greeting = any(word.lower in _GREETINGS for word in nearby) and comma.before.tag.startswith(("NN", "UH", "RB"))
    if is_greeting or "vocative" in (comma.before.relation, comma.after.relation):
        return note("comma_with_name")
    verbs = (comma.before, comma.after.after, comma.after.after.after)
    speaking = next((word for word in verbs if word.lemma in ("say", "ask", "reply", "shout", "answer")), None)
    return note("comma_with_speech", cue=speaking.text) if speaking and comma.after.lower == '"' else None


def missing_comma(change: Change) -> Note | None:
    """As in “However I left”, “It was late but we stayed”."""
    comma = change.added
    if comma.lower != "," or change.old:
        return None
    earlier = _topmost(comma.before, lambda head: head.index < comma.index)
    later = _topmost(comma.after, lambda head: head.index > comma.index)
    main = earlier.head
    opens = earlier.relation.startswith(("advmod", "obl", "advcl", "discourse", "nmod:tmod", "parataxis"))
    if opens and main.index > comma.index and not 0 <= main.child(*_SUBJECTS).index < comma.index:
        return note("comma_after_opening", cue=_shortened(change, earlier, comma.before))
    if comma.after.lower in ("but", "so", "and", "or", "yet") and comma.after.head is later and _has_subject(later):
        return note("comma_between_clauses", cue=comma.after.lower)
    if later.relation == "conj" and len(later.head.children("conj")) > 1 and not _has_subject(later):
        return note("comma_in_list")
    return _around_extra_words(change, earlier, later)


def _around_extra_words(change: Change, earlier: Word, later: Word) -> Note | None:
    comma = change.added
    for words in ([comma.after], [comma.after, comma.after.after], [comma.before], [comma.before.before, comma.before]):
        aside = " ".join(word.lower for word in words)
        if aside in _ASIDES and (words[0] is comma.after or words[0].before.lower == ","):
            return note("comma_around_extra", cue=aside)
    gives_examples = (comma.after.lower, comma.after.tag) == ("like", "IN") and later.first is comma.after
    is_participle = comma.after is later and later.tag == "VBG" and later.relation == "advcl"
    if comma.after.lower in ("which", "who", "where") or later.relation == "appos" or gives_examples or is_participle:
        return note("comma_around_extra", cue=_shortened(change, later, later.last))
    if earlier.relation in ("appos", "acl:relcl") and earlier.first.before.lower == ",":
        return note("comma_around_extra", cue=_shortened(change, earlier, comma.before))
    return None


def needless_comma(change: Change) -> Note | None:
    """As in “I think, that it is true”, “My best friend, is tall”."""
    if change.removed.lower != "," or change.new:
        return None
    following = change.after
    if following.lower in ("that", "because", "whether"):
        return note("no_comma_before_that", cue=following.lower)
    if change.before.lower in ("although", "though", "because", "but", "and", "as", "that", "if"):
        return note("no_comma_after_conjunction", cue=change.before.lower)
    is_verb = following.tag.startswith(("VB", "MD")) and following.clause.child("nsubj", "csubj").last is change.before
    return note("no_comma_after_subject", cue=spelt([following])) if is_verb else None


def hyphen(change: Change) -> Note | None:
    """As in “a well known writer”."""
    if change.added.lower != "-" or change.old:
        return None
    noun = change.after.after
    while noun.lower == "-":
        noun = noun.after.after
    return (
        note("hyphen", cue=noun.text)
        if noun.tag in ("NN", "NNS") and change.after.head.index >= change.after.index
        else None
    )


def _has_subject(word: Word) -> bool:
    return bool(word.child(*_SUBJECTS))


def _topmost(word: Word, is_inside: Callable[[Word], bool]) -> Word:
    """The head of the largest phrase around a word that keeps to one side of a mark."""
    while word.head and all(map(is_inside, (word.head, word.head.first, word.head.last))):
        word = word.head
    return word


def _shortened(change: Change, head: Word, last: Word) -> str:
    words = change.corrected.words[change.corrected.tree.span(head.index).start : last.index + 1]
    words = list(dropwhile(lambda word: word.relation == "punct", words))
    return spelt(words) if len(words) <= _LONGEST_CUE else f"{spelt(words[:2])} … {spelt(words[-1:])}"


REASONS = (
    space_after_mark,
    capitals,
    end_of_sentence,
    fragment,
    comma_with_a_person,
    missing_comma,
    needless_comma,
    hyphen,
)
