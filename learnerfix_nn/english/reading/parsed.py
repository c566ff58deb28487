"""A parsed sentence as words that know their neighbours, their heads and their phrases."""

from learnerfix_nn.english.words import verbs
from learnerfix_nn.text.document import Sentence, Token, plain_words
from learnerfix_nn.text.token_edits import TokenEdit
from learnerfix_nn.text.tree import Tree

_NO_TOKEN = Token(0, 0, "", "", "", "", 0, "")


class Word:
    """A neighbour, head or child that is missing is a false word with empty fields, so it needs no check."""

    def __init__(self, sentence: "ParsedSentence", index: int, token: Token, text: str) -> None:
        self._sentence, self.index, self.token = sentence, index, token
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


class ParsedSentence:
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
