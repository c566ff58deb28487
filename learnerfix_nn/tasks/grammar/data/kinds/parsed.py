"""A correct sentence with its parse, in which a kind of error finds its places and makes its changes."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from learnerfix_nn.english.reading.parsed import ParsedSentence, Word
from learnerfix_nn.english.words import verbs
from learnerfix_nn.english.words.capitals import capitalised
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits


def verb_form(verb: Word, tag: str, person: str = "it") -> str | None:
    """Another form of a verb, or None if no dictionary has it."""
    lemma = verbs.lemma_of(verb.lower, verb.lemma) if verb.lower.isalpha() else None
    return verbs.inflect(lemma, tag, person) if lemma and tag.startswith("VB") else None


def person_of(subject: Word) -> str:
    """Give a subject's person, as `verbs.inflect` takes it."""
    if subject.lower == "i":
        return "I"
    is_plural = subject.lower in ("you", "we", "they", "these", "those") or subject.tag in ("NNS", "NNPS")
    return "they" if is_plural or subject.child("conj") else "it"


def be_for(subject: Word, tag: str) -> str:
    """The form of "be" that agrees with the subject, in the tense of `tag`."""
    return verbs.inflect("be", "VBD" if tag == "VBD" else "VBP", person_of(subject))


class Parsed(ParsedSentence):
    @property
    def is_statement(self) -> bool:
        """Whether it can be built into a longer sentence: it opens with its subject, and quotes nothing."""
        subject = self.root.child("nsubj", "expl")
        return self.written[-1] == "." and subject.first.index == 0 and self.vocabulary.isdisjoint("\"';:")

    def pick(self, options: Sequence[str]) -> str:
        """Any one of them, but always the same for this sentence, so that a kind needs no random state."""
        return options[zlib.crc32(" ".join([*self.written, *options]).encode()) % len(options)]

    def edited(self, *edits: TokenEdit | None) -> Words | None:
        """Apply edits, and keep the first capital. None if one could not be made, or two of them overlap."""
        made = sorted(edit for edit in edits if edit)
        if len(made) < len(edits) or any(a.end > b.start for a, b in pairwise(made)):
            return None
        if not (made and made[0].start == 0 and self.written[0][0].isupper()):
            return apply_edits(self.written, made)
        return sentence_of(" ".join(apply_edits(tuple(word.text for word in self.words), made)))

    def wrong(self, *edits: TokenEdit | None) -> Pair | None:
        """The sentence with these edits as its error."""
        source = self.edited(*edits)
        return Pair(source, self.written) if source and source != self.written else None


def sentence_of(text: str) -> Words:
    """Tokens that are written with spaces between them, with a capital for the first."""
    first, *rest = text.split() or [""]
    return (capitalised(first), *rest) if first else ()


def rewritten(wrong: str, right: str) -> Pair:
    """A new sentence and its correction."""
    return Pair(sentence_of(wrong), sentence_of(right))


def correct(text: str) -> Pair:
    """A new sentence that needs no correction."""
    return rewritten(text, text)


# Gives every way to make its error in a sentence, and None for a way that turned out not to apply.
Errors = Iterator[Pair | None]
Kind = Callable[[Parsed], Errors]
