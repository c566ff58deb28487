"""Walking a sentence's dependency tree."""

from learnerfix_nn.text.document import Sentence


class Tree:
    """Words are known by their index in the sentence, counted from 0."""

    def __init__(self, tokens: Sentence) -> None:
        self.tokens = tokens
        self._children: list[list[int]] = [[] for _ in tokens]
        for index, token in enumerate(tokens):
            if token.head:
                self._children[token.head - 1].append(index)

    def parent(self, index: int) -> int | None:
        return self.tokens[index].head - 1 if self.tokens[index].head else None

    def relation(self, index: int) -> str:
        """Give a word's relation to its head, without the subtype: `nsubj` for `nsubj:pass`."""
        return self.tokens[index].deprel.partition(":")[0]

    def children(self, index: int, *relations: str) -> list[int]:
        """Give a word's dependents by these relations, in order, or all of them if none is named."""
        return [child for child in self._children[index] if not relations or self.relation(child) in relations]

    def child(self, index: int, *relations: str) -> int | None:
        """Give a word's first dependent by any of these relations."""
        return next(iter(self.children(index, *relations)), None)

    def span(self, index: int) -> range:
        """Give the words from the first below `index` to the last."""
        below = [index]
        for word in below:
            below += self._children[word]
        return range(min(below), max(below) + 1)
