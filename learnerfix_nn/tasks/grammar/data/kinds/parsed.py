"""A correct sentence with its parse, in which a kind of error finds its places and makes its changes."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from learnerfix_nn.english.words import verbs
from learnerfix_nn.english.words.capitals import capitalised
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.document import Sentence, Token, plain_words
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits
from learnerfix_nn.text.tree import Tree

_NO_TOKEN = Token(0, 0, "", "", "", "", 0, "")


def verb_form(verb: "Word", tag: str, person: str = "it") -> str | None:
    """Another form of a verb, or None if no dictionary has it."""
    lemma = verbs.lemma_of(verb.lower, verb.lemma) if verb.lower.isalpha() else None
    return verbs.inflect(lemma, tag, person) if lemma and tag.startswith("VB") else None


def person_of(subject: "Word") -> str:
    """Give a subject's person, as `verbs.inflect` takes it."""
    if subject.lower == "i":
        return "I"
    is_plural = subject.lower in ("you", "we", "they", "these", "those") or subject.tag in ("NNS", "NNPS")
    return "they" if is_plural or subject.child("conj") else "it"


def be_for(subject: "Word", tag: str) -> str:
    """The form of "be" that agrees with the subject, in the tense of `tag`."""
    return verbs.inflect("be", "VBD" if tag == "VBD" else "VBP", person_of(subject))


def word_set(text: str) -> frozenset[str]:
    """The words of a list that is written out as text."""
    return frozenset(text.split())


class Word:
    """A neighbour, head or child that is missing is a false word with empty fields, so it needs no check."""

    def __init__(self, sentence: "Parsed", index: int, token: Token, text: str) -> None:
        self._sentence, self.index = sentence, index
        self.lower, self.lemma, self.tag = text.lower(), token.lemma.lower(), token.xpos
        self.relation = token.deprel
        if self.tag.startswith("VB") and self.lower.isalpha():  # The parser does not know every irregular verb.
            self.lemma = verbs.lemma_of(self.lower, self.lemma) or self.lemma
        # As it would stand in the middle of a sentence.
        self.text = self.lower if index == 0 and text != "I" and not self.tag.startswith("NNP") else text

    def __bool__(self) -> bool:
        return self.index >= 0

    @property
    def before(self) -> "Word":
        return self._sentence[self.index - 1]

    @property
    def after(self) -> "Word":
        return self._sentence[self.index + 1 if self else -1]

    @property
    def head(self) -> "Word":
        parent = self._sentence.tree.parent(self.index) if self else None
        return self._sentence[-1 if parent is None else parent]

    def children(self, *relations: str) -> list["Word"]:
        """Give the words that depend on it by these relations, or by any if none is named."""
        return [self._sentence[index] for index in self._sentence.tree.children(self.index, *relations)] if self else []

    def child(self, *relations: str) -> "Word":
        return next(iter(self.children(*relations)), self._sentence[-1])

    @property
    def first(self) -> "Word":
        """The first word of the phrase that it heads, after any preposition or conjunction."""
        word = self._sentence[self._sentence.tree.span(self.index).start if self else -1]
        while word.index < self.index and word.relation in ("case", "cc", "mark", "punct"):
            word = word.after
        return word

    @property
    def last(self) -> "Word":
        """The last word of the phrase that it heads, before any punctuation."""
        word = self._sentence[self._sentence.tree.span(self.index).stop - 1 if self else -1]
        while word.index > self.index and word.relation == "punct":
            word = word.before
        return word

    @property
    def clause(self) -> "Word":
        """The word that holds its subject: an auxiliary's head, or else itself."""
        return self.head if self.relation.startswith(("aux", "cop")) else self

    def to(self, new: str | None, through: "Word | None" = None) -> TokenEdit | None:
        """The edit that writes `new` for this word, or for all up to `through`. None if there is nothing to write."""
        end = (self if through is None else through).index + 1
        return TokenEdit(self.index, end, tuple(new.split())) if new is not None and 0 <= self.index < end else None

    def preceded_by(self, new: str) -> TokenEdit | None:
        """Make the edit that puts words before this one."""
        return self.to(f"{new} {self.text}")

    def followed_by(self, new: str) -> TokenEdit | None:
        """Make the edit that puts words after this one."""
        return self.to(f"{self.text} {new}")


class Parsed:
    def __init__(self, tokens: Sentence) -> None:
        self.tree, self.written = Tree(tokens), plain_words(tokens)
        self.words = [Word(self, index, *both) for index, both in enumerate(zip(tokens, self.written, strict=True))]
        self._missing = Word(self, -1, _NO_TOKEN, "")
        self.vocabulary = {word.lower for word in self.words}

    def __getitem__(self, index: int) -> Word:
        return self.words[index] if 0 <= index < len(self.words) else self._missing

    @property
    def root(self) -> Word:
        return next((word for word in self.words if word.relation == "root"), self._missing)

    @property
    def is_statement(self) -> bool:
        """Whether it can be built into a longer sentence: it opens with its subject, and quotes nothing."""
        subject = self.root.child("nsubj", "expl")
        return self.written[-1] == "." and subject.first.index == 0 and self.vocabulary.isdisjoint("\"';:")

    def tagged(self, *tags: str) -> list[Word]:
        """Give the words that have any of these Penn tags."""
        return [word for word in self.words if word.tag in tags]

    def find(self, *forms: str) -> list[Word]:
        """Give the words that are any of these, in lower case."""
        return [] if self.vocabulary.isdisjoint(forms) else [word for word in self.words if word.lower in forms]

    def verbs(self) -> list[Word]:
        return [word for word in self.words if word.tag.startswith("VB")]

    def text(self, first: Word, last: Word) -> str:
        """Join the words from one to another, as they would stand inside a sentence."""
        return " ".join(word.text for word in self.words[first.index : last.index + 1])

    def phrase(self, head: Word) -> str:
        """Join the words of the phrase that a word heads."""
        return self.text(head.first, head.last)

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
