"""Changes to a few neighbouring words, gathered into one edit."""

from learnerfix_nn.english.reading.writing import WrittenSentence, as_one_edit
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.token_edits import TokenEdit, Words


class EditBuilder:
    """New words are given in lower case, as tokens with spaces between them."""

    def __init__(self, sentence: WrittenSentence) -> None:
        self._sentence = sentence
        self._new: dict[int, list[str]] = {}

    def replace(self, index: int, words: str) -> None:
        """Write `words`, which may be none, in place of a word."""
        if words != self._sentence.words[index].lower():
            self._new[index] = words.split()

    def insert_before(self, index: int, words: str) -> None:
        """Write `words` before whatever stands in a word's place so far."""
        self._new[index] = [*words.split(), *self._new.get(index, [self._sentence.words[index].lower()])]

    def insert_after(self, index: int, words: str) -> None:
        """Write `words` after whatever stands in a word's place so far."""
        self._new[index] = [*self._new.get(index, [self._sentence.words[index]]), *words.split()]

    def edit(self) -> Edit | None:
        """The changes as one edit of the text, with the writer's capitals, or None if they change nothing."""
        if not self._new:
            return None
        written, new = self._sentence.words, dict(sorted(self._new.items()))
        first = min(new)
        if "".join(written[index] for index in new).isupper() and len("".join(written[first : max(new) + 1])) > 1:
            new = {index: [word.upper() for word in words] for index, words in new.items()}
        elif written[first][0].isupper():
            new |= _with_capital(written, new, first)
        return as_one_edit(self._sentence, [TokenEdit(index, index + 1, tuple(new[index])) for index in new])


def _with_capital(written: Words, new: dict[int, list[str]], first: int) -> dict[int, list[str]]:
    """The capital passes to the first word that is left."""
    for index in range(first, len(written)):
        if words := new.get(index, [written[index]]):
            return {index: [words[0][0].upper() + words[0][1:], *words[1:]]}
    return {}
