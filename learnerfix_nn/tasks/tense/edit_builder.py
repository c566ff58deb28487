"""Changes to a few neighbouring words, made into one edit with the writer's spacing, case and apostrophes."""

import re

from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.typography import plain


class EditBuilder:
    """New words are given in lower case. One that starts with an apostrophe joins the word before it."""

    def __init__(self, text: str, tokens: Sentence) -> None:
        self._text, self._tokens = text, tokens
        self._replaced: dict[int, str] = {}
        self._before: dict[int, str] = {}
        self._after: dict[int, str] = {}

    def replace(self, index: int, words: str) -> None:
        if words != self._tokens[index].text.lower():
            self._replaced[index] = words

    def remove(self, index: int) -> None:
        self._replaced[index] = ""

    def insert_before(self, index: int, words: str) -> None:
        self._before[index] = words

    def insert_after(self, index: int, words: str) -> None:
        self._after[index] = words

    def edit(self) -> Edit | None:
        """The edit covers whole words as they are written: `I'll` or `didn't`, never a part."""
        changed = sorted({*self._replaced, *self._before, *self._after})
        if not changed:
            return None
        first, last = changed[0], changed[-1]
        while self._joined(first):
            first -= 1
        while self._joined(last + 1) or (self._replaced.get(first) == "" and first == last < len(self._tokens) - 1):
            last += 1  # A deletion takes in the next word, so that no space is left over.
        start, end = self._tokens[first].start, self._tokens[last].end
        original, replacement = self._text[start:end], self._render(first, last)
        if all(self._tokens[index].text.isupper() for index in changed) and sum(map(str.isalpha, original)) > 1:
            replacement = replacement.upper()
        elif original[0].isupper():
            replacement = replacement[:1].upper() + replacement[1:]
        if "’" in original:
            replacement = replacement.replace("'", "’")
        line_break = re.search(r"\r?\n", original)
        if line_break and "\n" not in replacement and self._text[end : end + 1] == " ":  # It moves to the next space.
            end, original, replacement = end + 1, original + " ", replacement + line_break.group()
        return Edit(start, end, original, replacement) if replacement != original else None

    def _joined(self, index: int) -> bool:
        if not 0 < index < len(self._tokens):
            return False
        before, token = self._tokens[index - 1 : index + 1]
        return before.end == token.start and before.text[-1].isalnum() and plain(token.text).lstrip("'").isalpha()

    def _render(self, first: int, last: int) -> str:
        rendered = ""
        for index in range(first, last + 1):
            token = self._tokens[index]
            gap = self._text[self._tokens[index - 1].end : token.start] if index > first else ""
            word = self._replaced.get(index, token.text)
            if index in self._before:
                word = f"{self._before[index]} {word.lower()}"
            if index in self._after:
                word, gap = (f"{word} {self._after[index]}", gap) if word else (self._after[index], " ")
            if not word:
                continue
            if index in self._replaced and self._joined(index) and not word.startswith("'"):
                gap = " "
            rendered += gap + word if rendered else word
        return rendered
