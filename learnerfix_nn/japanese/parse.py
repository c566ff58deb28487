"""A sentence with its words, the dependencies of its bunsetsu, and its predicates."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from learnerfix_nn.japanese.bunsetsu import find_bunsetsu
from learnerfix_nn.japanese.conjugation import conjugate
from learnerfix_nn.japanese.words import analyse


class Predicate(NamedTuple):
    """A verb or adjective as it stands in a sentence. For 使用する, that is two words."""

    start: int
    base: str
    conjugation: str

    @property
    def forms(self) -> dict[str, str]:
        return conjugate(self.base, self.conjugation)


class Parse:
    __slots__ = "content", "edges", "head", "head_end", "text", "words"

    def __init__(self, text: str) -> None:
        self.text, self.words = text, analyse(text).words
        self.edges = [0, *accumulate(len(word.text) for word in self.words)]
        groups = find_bunsetsu(self.words)
        of_word = [group for group in groups for _ in range(group.start, group.end)]
        # For each word: the content word of its bunsetsu, and the content word and last word of that one's head.
        self.content = [group.content for group in of_word]
        self.head = [groups[group.head].content for group in of_word]
        self.head_end = [groups[group.head].end - 1 for group in of_word]

    def word_span(self, start: int, end: int) -> tuple[int, int]:
        """The words that hold these characters. An insertion between two words has none."""
        return bisect_right(self.edges, start) - 1, bisect_left(self.edges, end)

    def roles(self, start: int, end: int) -> tuple[int, int, int]:
        """The words that the paper compares: the replaced one, its bunsetsu's content word, and their head."""
        first, last = self.word_span(start, end)
        replaced = first if first < last else max(first - 1, 0)
        return replaced, self.content[replaced], self.head[replaced]

    def predicates(self) -> Iterator[Predicate]:
        """Give the sentence's verbs and adjectives."""
        for index, word in enumerate(self.words):
            if word.pos in ("動詞", "形容詞") and conjugate(word.base, word.conjugation):
                yield Predicate(self.edges[index], word.base, word.conjugation)
                if word.base == "する" and index and (noun := self.words[index - 1]).pos == "名詞":
                    yield Predicate(self.edges[index - 1], noun.text + word.base, word.conjugation)
