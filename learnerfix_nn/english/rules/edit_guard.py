"""Edits that the tagger may not make, however sure it is."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from learnerfix_nn.english.reading.writing import WrittenSentence, is_space
from learnerfix_nn.english.rules.sentence_starts import STOPS, starts_sentence
from learnerfix_nn.english.words.capitals import is_only_name
from learnerfix_nn.english.words.inflections import FORMS, inflect
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import TokenEdit, Words

_NOT = frozenset(["not", "n't", "nt"])
_NEGATIVES = _NOT | {"no", "never", "nothing", "nobody", "none", "nowhere", "neither", "nor", "without", "cannot"}
_ENDS_IN_NOT = re.compile(r"(?:do|does|did|is|are|was|were|has|have|had|[cw]ould|should|must|ca|wo|ai)nt")
_EDITABLE_MARKS = re.compile(r"[.,;:?!'-]")
_LIST_ITEM = re.compile(r"\s*(?:[#>*+•・|-]|\w{1,2}[.)]\s)")
_LONGEST_HEADING = 10  # Words.
_LONGEST_LINE = 300  # Characters that are searched for the start or end of a line.


@dataclass(frozen=True)
class EditGuard:
    sentence: WrittenSentence
    protected: Sequence[bool]  # For each word.
    is_list_item: bool = False
    misspelt: Collection[int] = ()  # The unknown words for which the tagger has spelling candidates.

    def permits(self, edit: TokenEdit) -> bool:
        """Whether an edit passes every protection."""
        old = self.sentence.words[edit.start : edit.end]
        removed = [index for index, word in enumerate(old, edit.start) if word not in edit.words]
        added = [word for word in edit.words if word not in old]
        return (
            not self._touches_verbatim(edit, removed)
            and self._keeps_layout(edit)
            and self._keeps_list_style(edit)
            and self._keeps_negation(edit, old)
            and self._keeps_ending(edit, old)
            and all(self._is_replaceable(index, edit.words) for index in removed)
            and all(map(_is_plain_word_or_mark, added))
        )

    @rule("protection", off=False)
    def _touches_verbatim(self, edit: TokenEdit, removed: list[int]) -> bool:
        """Code, addresses, quoted words and the user's dictionary are not the tagger's to change."""
        if edit.start == edit.end:
            neighbours = self.protected[max(0, edit.start - 1) : edit.start + 1]
            return all(neighbours) or (not self.sentence.gaps[edit.start] and any(neighbours))
        keeps_order = len(removed) == edit.end - edit.start or not any(self.protected[edit.start : edit.end])
        return not keeps_order or any(self.protected[index] for index in removed)

    @rule("protection", off=True)
    def _keeps_layout(self, edit: TokenEdit) -> bool:
        """Line breaks and markup stay, and no word is put where it could fall on the wrong side of them."""
        gaps = self.sentence.gaps[edit.start : edit.end + 1]
        if not all(map(is_space, gaps[1:-1])):
            return False
        if edit.start < edit.end and edit.words:
            return True
        return not "".join(gaps).strip() and (edit.start == edit.end or is_space(gaps[0]) or is_space(gaps[-1]))

    @rule("protection", off=True)
    def _keeps_list_style(self, edit: TokenEdit) -> bool:
        """The tagger sees one item of a list at a time, and would give only some of them a capital or a stop."""
        words = self.sentence.words
        if not self.is_list_item or words[-1] in STOPS or not edit.words:
            return True
        is_capital = edit.start == 0 and words[0].islower() and edit.words[0][0].isupper()
        needs_one = edit.words[0] == "I" or is_only_name(edit.words[0].lower())
        return (needs_one or not is_capital) and not (edit.end == len(words) and edit.words[-1] in STOPS)

    @rule("protection", off=True)
    def _keeps_negation(self, edit: TokenEdit, old: Words) -> bool:
        """An edit that drops or adds a negation reverses the meaning.

        But the second negative of "I don't know nothing" may go.
        """
        lost = _negatives(old) - _negatives(edit.words)
        if lost == 1 and edit.words and not _NOT.intersection(word.lower() for word in old):
            return bool(_negatives(self.sentence.words[: edit.start]))
        return not lost

    @rule("protection", off=True)
    def _keeps_ending(self, edit: TokenEdit, old: Words) -> bool:
        """A sentence keeps its last stop, and a heading is given none."""
        if edit.end < len(self.sentence.words):
            return True
        had_stop, has_stop = (bool(words) and words[-1] in STOPS for words in (old, edit.words))
        return has_stop if had_stop else not (has_stop and self._is_heading())

    def _is_heading(self) -> bool:
        """Or a list item, a caption or a signature: a short line on its own, in a text of several."""
        text, (start, end) = self.sentence.text, self.sentence.span
        earlier, later = text[max(0, start - _LONGEST_LINE) : start], text[end : end + _LONGEST_LINE]
        lead = earlier.rpartition("\n")[2]
        if _LIST_ITEM.match(lead + text[start:end]) or later[:1].strip():
            return True
        is_short = len(self.sentence.words) <= _LONGEST_HEADING
        long_words = [word for word in self.sentence.words if len(word) > 3]
        is_title = len(long_words) > 1 and all(word[0].isupper() for word in long_words)
        return is_short and not lead.strip() and (is_title or bool((earlier + later).strip()))

    @rule("protection", off=True)
    def _is_replaceable(self, index: int, new: Words) -> bool:
        """Numbers, symbols, names and unknown words carry meaning that the tagger cannot restore."""
        word = self.sentence.words[index]
        lower, new_lower = word.lower(), [other.lower() for other in new]
        if not word.replace("'", "").isalpha():
            return bool(_EDITABLE_MARKS.fullmatch(word)) and not (word == "'" and self._is_quote(index))
        if VARIANTS.get(lower) in new_lower:
            return False
        letters = "".join(new_lower).replace("'", "")
        if lower in new_lower or (lower in letters and letters in "".join(self.sentence.words).lower()):
            return english().knows(lower) or word.islower()  # Only its capital or its spaces change.
        if index in self.misspelt:
            return bool(new)
        is_name = word[0].isupper() and word != "I" and not starts_sentence(self.sentence.words, index)
        if not is_name and (english().knows(lower) or "'" in word):
            return True
        return any(inflect(lower, form) in new_lower for form in FORMS) and not is_name

    def _is_quote(self, index: int) -> bool:
        return self.sentence.words.count("'") > 1 or not self.sentence.words[index - 1].endswith("s")


@rule("protection", off=True)
def _is_plain_word_or_mark(word: str) -> bool:
    """A quotation mark or a bracket would lack its partner, and a number would be invented."""
    return word.replace("'", "").replace("-", "").isalpha() or bool(_EDITABLE_MARKS.fullmatch(word))


def _negatives(words: Words) -> int:
    return sum(word.lower() in _NEGATIVES or bool(_ENDS_IN_NOT.fullmatch(word.lower())) for word in words)
