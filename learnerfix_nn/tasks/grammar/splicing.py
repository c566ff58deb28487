"""From edits of a sentence's words to edits of the user's text, spaced as a person would write them."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.tasks.grammar.contractions import CLITIC, whole_words
from learnerfix_nn.text.document import Sentence, plain_words
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, spans_after
from learnerfix_nn.text.typography import apostrophe_near

_CLINGS_LEFT = re.compile(rf"[.,;:!?%)\]-]+|{CLITIC.pattern}", re.IGNORECASE)
_CLINGS_RIGHT = re.compile(r"[(\[$£-]")


@dataclass(frozen=True)
class WrittenSentence:
    text: str  # The whole document.
    tokens: Sentence

    @cached_property
    def words(self) -> Words:
        return plain_words(self.tokens)

    @cached_property
    def gaps(self) -> list[str]:
        """What stands before each word, and after the last. Nothing outside the sentence counts."""
        between = zip(self.tokens, self.tokens[1:], strict=False)
        return ["", *(self.text[before.end : after.start] for before, after in between), ""]

    @property
    def span(self) -> tuple[int, int]:
        return self.tokens[0].start, self.tokens[-1].end


class _Piece(NamedTuple):
    """A word of the corrected sentence."""

    text: str
    clings_left: bool
    clings_right: bool


def is_space(gap: str) -> bool:
    """Any other gap, such as a line break or markup, is never changed."""
    return not gap.strip(" ")


def text_edits(sentence: WrittenSentence, scored: ScoredEdits) -> list[Edit]:
    """Each edit decides the gap after it, and the one before it unless another edit ends there."""
    scored = whole_words(sentence.words, sentence.gaps, scored)
    edits = sorted(scored)
    pieces = _corrected_pieces(sentence, edits)
    inserted_marks = {start for start, end, words in edits if start == end and _CLINGS_LEFT.fullmatch(words[0])}
    spliced, previous_end = [], None
    for edit, (first, stop) in zip(edits, spans_after(edits), strict=True):
        left, right = _gaps_around(sentence, edit, pieces[first:stop], follows_edit=edit.start == previous_end)
        end = sentence.tokens[edit.end].start if edit.end < len(sentence.tokens) else sentence.span[1]
        # A mark that is put in next stands before the gap, so that either edit can be accepted alone.
        yields_gap = edit.start < edit.end and bool(edit.words) and edit.end in inserted_marks
        if yields_gap:
            end, right = end - len(right), ""
        if edit.words:
            gaps = [*(_gap(pieces, index, "") for index in range(first + 1, stop)), _gap(pieces, stop, right)]
            new = "".join(piece.text + gap for piece, gap in zip(pieces[first:stop], gaps, strict=True))
            new = new if edit.start == previous_end else _gap(pieces, first, left) + new
        elif edit.start == previous_end:
            new = "" if is_space(right) else right
        else:
            new = _gap(pieces, first, right if is_space(left) else left)
        inner = sentence.tokens[edit.end - 1].end - sentence.tokens[edit.start].start if edit.start < edit.end else 0
        start = end - len(right) - inner - len(left)
        spliced.append(_trimmed(sentence.text, start, end, new, (left, right), scored[edit]))
        previous_end = None if yields_gap else edit.end
    return [edit for edit in spliced if edit.original != edit.replacement]


def _corrected_pieces(sentence: WrittenSentence, edits: list[TokenEdit]) -> list[_Piece]:
    """A punctuation mark that stays keeps to the side that it was written on."""
    pieces = []
    for index, (token, word) in enumerate(zip(sentence.tokens, sentence.words, strict=True)):
        is_mark = not word[-1:].isalnum()
        pieces.append(
            _Piece(token.text, is_mark and not sentence.gaps[index], is_mark and not sentence.gaps[index + 1])
        )
    # The ends of the sentence say nothing of a mark's side.
    pieces[0] = pieces[0]._replace(clings_left=False)
    pieces[-1] = pieces[-1]._replace(clings_right=False)
    for start, end, words in reversed(edits):
        written = dict(zip(sentence.words[start:end], sentence.tokens[start:end], strict=True))
        pieces[start:end] = [
            _Piece(
                written[word].text
                if word in written
                else word.replace("'", apostrophe_near(sentence.text, sentence.span[0])),
                bool(_CLINGS_LEFT.fullmatch(word)) or (before.lower(), word.lower()) == ("can", "not"),
                bool(_CLINGS_RIGHT.fullmatch(word)),
            )
            for before, word in zip(("", *words), words, strict=False)
        ]
    return pieces


def _gaps_around(sentence: WrittenSentence, edit: TokenEdit, new: list[_Piece], follows_edit: bool) -> tuple[str, str]:
    """The written gaps that are the edit's to decide. An insertion has only one, on one side or the other."""
    left = "" if follows_edit else sentence.gaps[edit.start]
    if edit.start < edit.end:
        return left, sentence.gaps[edit.end]
    return ("", left) if new[0].clings_left else (left, "")


def _gap(pieces: list[_Piece], index: int, written: str) -> str:
    """What goes before a word of the corrected sentence."""
    if not is_space(written):
        return written
    if not 0 < index < len(pieces) or pieces[index - 1].clings_right or pieces[index].clings_left:
        return ""
    return written or " "


def _trimmed(text: str, start: int, end: int, new: str, gaps: tuple[str, str], confidence: float) -> Edit:
    """Less the gaps that stay as they were."""
    lead = Prefix.similarity(gaps[0], new)
    start, new = start + lead, new[lead:]
    tail = Postfix.similarity(gaps[1], new)
    end, new = end - tail, new[: len(new) - tail]
    return Edit(start, end, text[start:end], new, "grammar", round(confidence, 3))
