"""Telling a learner why. A note gives a reason only where the corrected sentence shows one."""

from collections.abc import Callable
from dataclasses import dataclass

from learnerfix_nn.english.rules.sentence_starts import STOPS
from learnerfix_nn.english.words.capitals import capitalised
from learnerfix_nn.feedback.classify import word_class
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.tree import Tree
from learnerfix_nn.text.typography import plain

_SOUND_ALIKES = (
    {"than": "compares two things", "then": "tells when"},
    {
        "their": "means “belonging to them”",
        "there": "tells where, or that something exists",
        "they're": "is “they are”",
    },
    {"its": "means “belonging to it”", "it's": "is “it is” or “it has”"},
    {"your": "means “belonging to you”", "you're": "is “you are”"},
    {"whose": "tells who owns something", "who's": "is “who is” or “who has”"},
    {"too": "means “also” or “more than enough”", "to": "goes before a place, a person or a verb"},
    {"lose": "is the opposite of “win” or “find”", "loose": "is the opposite of “tight”"},
    {"affect": "is a verb", "effect": "is usually a noun"},
    {"this": "is singular", "these": "is plural"},
    {"many": "goes with things that can be counted", "much": "goes with things that cannot"},
    {"an": "goes before a vowel sound", "a": "goes before a consonant sound"},
)
_MARKS = {",": "a comma", ".": "a full stop", "?": "a question mark", "!": "an exclamation mark", "-": "a hyphen"}
_MARKS |= {":": "a colon", ";": "a semicolon", "'": "an apostrophe"}
_SINGULAR_AFTER = frozenset(["a", "an", "one", "each", "every", "another", "this", "that", "much"])
_PLURAL_AFTER = frozenset(["many", "several", "few", "both", "these", "those", "various"])
_FORM_NAMES = {"VB": "the base form", "VBG": "the -ing form", "VBN": "the past participle"}


@dataclass(frozen=True)
class Change:
    old: str
    new: str
    tree: Tree  # Of the corrected sentence,
    place: range  # and where the new words stand in it.

    def token(self, index: int | None) -> Token | None:
        return self.tree.tokens[index] if index is not None and 0 <= index < len(self.tree.tokens) else None

    @property
    def before(self) -> Token | None:
        return self.token(self.place.start - 1)

    @property
    def after(self) -> Token | None:
        return self.token(self.place.stop)


def note(category: str, change: Change) -> str:
    """Explain a change to the learner, or failing a reason, say what to do."""
    explain = _EXPLANATIONS.get(category)
    return _sound_alike(change) or (explain and explain(change)) or _instruction(change)


def _instruction(change: Change) -> str:
    if not change.new:
        return f"“{capitalised(change.old)}” is not needed here."
    if change.old:
        return f"Use “{change.new}” here, not “{change.old}”."
    return f"“{capitalised(change.new)}” is missing" + (f" after “{change.before.text}”." if change.before else ".")


def _sound_alike(change: Change) -> str | None:
    old, new = plain(change.old).lower(), plain(change.new).lower()
    uses = next((group for group in _SOUND_ALIKES if old != new and old in group and new in group), None)
    return f"“{capitalised(new)}” {uses[new]}; “{old}” {uses[old]}." if uses else None


def _number(change: Change) -> str | None:
    if not change.place:
        return None
    noun = change.place[-1]
    is_plural = change.tree.tokens[noun].xpos in ("NNS", "NNPS")
    if is_plural and change.old.lower() == f"{change.new.lower()}s":
        return f"“{capitalised(change.new)}” is plural already."
    number = "plural" if is_plural else "singular"
    for index in change.tree.children(noun, "nummod", "det", "amod"):
        cue = change.tree.tokens[index]
        wants_singular = cue.text.lower() in _SINGULAR_AFTER or cue.text == "1"
        wants_plural = cue.text.lower() in _PLURAL_AFTER or (cue.deprel == "nummod" and not wants_singular)
        if index < noun and (wants_plural if is_plural else wants_singular):
            return f"“{capitalised(change.old)}” needs to be {number} after “{cue.text}”."
    return f"Use the {number} here: “{change.new}”."


def _agreement(change: Change) -> str | None:
    tree, verb = change.tree, change.place[0]
    if tree.relation(verb) in ("aux", "cop") and (head := tree.parent(verb)) is not None:
        verb = head
    while (
        tree.relation(verb) == "conj" and tree.child(verb, "nsubj") is None and (head := tree.parent(verb)) is not None
    ):
        verb = head
    subject = tree.child(verb, "nsubj")
    if subject is None or tree.children(subject, "conj") or tree.tokens[subject].xpos in ("WDT", "WP"):
        return f"The verb must agree with its subject: “{change.new}”."
    return f"The verb must agree with its subject, “{tree.tokens[subject].text}”: use “{change.new}”."


def _verb_form(change: Change) -> str | None:
    if not change.place or not change.old:
        return None
    verb = change.place[-1]
    is_gerund = word_class(change.tree.tokens[verb]) == "NOUN" and change.new.endswith("ing")
    form = _FORM_NAMES.get("VBG" if is_gerund else change.tree.tokens[verb].xpos)
    cues = [index for index in change.tree.children(verb, "aux", "mark") if index < change.place.start]
    if change.tree.relation(verb) in ("xcomp", "obj") and not cues:
        cues = [head for head in [change.tree.parent(verb)] if head is not None and head < verb]
    if len(change.place) > 1:
        form = "“to” and the base form" if change.tree.tokens[change.place.start].xpos == "TO" else None
    if form and cues:
        return f"After “{change.tree.tokens[cues[-1]].text}”, use {form}: “{change.new}”."
    return form and f"Use {form} here: “{change.new}”."


def _tense(change: Change) -> str | None:
    if len(change.place) != 1 or not change.old:
        return None
    tense = {"VBD": "past", "VBZ": "present", "VBP": "present"}.get(change.tree.tokens[change.place[0]].xpos)
    return tense and f"The {tense} tense fits here: “{change.new}”."


def _determiner(change: Change) -> str | None:
    if not change.new:
        return change.after and f"No “{change.old.lower()}” is needed before “{change.after.text}”."
    noun = change.token(change.tree.parent(change.place[0]))
    if not noun or word_class(noun) != "NOUN" or len(change.place) > 1:
        return None
    if change.new.lower() == "the":
        return f"Use “the” with “{noun.text}” here, as the reader can tell which is meant."
    if change.new.lower() in ("a", "an") and not change.old:
        return f"“{capitalised(noun.text)}” is singular here, so it needs an article: “{change.new}”."
    return None


def _preposition(change: Change) -> str | None:
    if not change.before or not change.after or "PUNCT" in (word_class(change.before), word_class(change.after)):
        return None
    if not change.new:
        return f"No preposition is needed between “{change.before.text}” and “{change.after.text}”."
    phrase = f"{change.before.text} {change.new} {change.after.text}"
    if change.old:
        return f"The preposition here is “{change.new}”, not “{change.old}”: “{phrase}”."
    return f"A preposition is missing: “{phrase}”."


def _punctuation(change: Change) -> str | None:
    old, new = _MARKS.get(plain(change.old[:1])), _MARKS.get(plain(change.new[:1]))
    if change.new[:1] in STOPS:
        starts_next = any(map(str.isalpha, change.new))
        return f"End the sentence with {new}" + (", and start the next with a capital." if starts_next else ".")
    if old and new:
        return f"Use {new} here, not {old}."
    if old:
        return f"No {old.partition(' ')[2]} is needed here."
    return f"Put {new} after “{change.before.text}”." if new and change.before else None


def _orthography(change: Change) -> str | None:
    if len(change.new.split()) != len(change.old.split()):
        return f"“{capitalised(change.new)}” is written as {'two words' if ' ' in change.new else 'one word'} here."
    if change.new == change.new.lower():
        return f"“{change.new}” needs no capital here."
    if plain(change.new).partition("'")[0] == "I":
        return "“I” is always a capital."
    if not change.before or change.before.text in STOPS:
        return "A sentence starts with a capital."
    return f"“{change.new}” takes a capital here."


def _apostrophe(change: Change) -> str | None:
    gains = "'" in plain(change.new) and "'" not in plain(change.old)
    return f"“{capitalised(change.new)}” needs its apostrophe." if gains else None


def _possessive(change: Change) -> str | None:
    if "'" in plain(change.new):
        return f"Show who or what it belongs to with an apostrophe: “{change.new}”."
    return f"No possessive is needed here: “{change.new}”."


def _word_formation(change: Change) -> str | None:
    names = {"ADJ": "an adjective", "ADV": "an adverb", "NOUN": "a noun", "VERB": "a verb"}
    name = names.get(word_class(change.tree.tokens[change.place[0]]))
    return name and f"Another form of the word is needed: “{change.new}”, {name}."


_EXPLANATIONS: dict[str, Callable[[Change], str | None]] = {
    "ADJ:FORM": lambda change: f"In a comparison, check the form of the adjective: “{change.new}”.",
    "CONTR": _apostrophe,
    "DET": _determiner,
    "MORPH": _word_formation,
    "NOUN:INFL": lambda change: f"There is no plural “{change.old}”: use “{change.new}”.",
    "NOUN:NUM": _number,
    "NOUN:POSS": _possessive,
    "ORTH": _orthography,
    "PREP": _preposition,
    "PUNCT": _punctuation,
    "VERB:FORM": _verb_form,
    "VERB:INFL": lambda change: f"The form of this verb is “{change.new}”, not “{change.old}”.",
    "VERB:SVA": _agreement,
    "VERB:TENSE": _tense,
    "WO": lambda change: f"Change the order of the words: “{change.new}”.",
}
