"""From edits of a sentence's words to edits of the user's text, spaced as a person would write them.

Every English model writes its edits back here.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.english.reading.contractions import CLITIC, whole_words
from learnerfix_nn.text.document import Sentence, plain_words
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, spans_after
from learnerfix_nn.text.typography import apostrophe_near, plain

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


class Typed(NamedTuple):
    """An edit's new words as some corrector typed them, and the gaps around and between them."""

    words: Words
    gaps: Words

    @property
    def text(self) -> str:
        """The words with the gaps between them."""
        return "".join(gap + word for gap, word in zip(("", *self.gaps[1:]), self.words, strict=False))


class _Piece(NamedTuple):
    """A word of the corrected sentence."""

    text: str
    clings_left: bool
    clings_right: bool


def is_space(gap: str) -> bool:
    """Any other gap, such as a line break or markup, is never changed."""
    return not gap.strip(" ")


def text_edits(sentence: WrittenSentence, scored: ScoredEdits) -> list[Edit]:
    """Write a model's edits into the text, each over whole words, with contractions that are well formed."""
    return write_edits(sentence, whole_words(sentence.words, sentence.gaps, scored), {})


def as_one_edit(sentence: WrittenSentence, edits: Sequence[TokenEdit]) -> Edit | None:
    """Write edits that belong together as one, which covers whole words. None if they change nothing."""
    widened = whole_words(sentence.words, sentence.gaps, dict.fromkeys(edits, 1.0))
    parts = write_edits(sentence, widened, {})
    if not parts:
        return None
    first, last = min(widened).start, max(widened).end - 1
    if not any(edit.words for edit in widened):  # A deletion alone takes in the next word, to have something to show.
        last = min(last + 1, len(sentence.tokens) - 1)
    start, end = min(sentence.tokens[first].start, parts[0].start), max(sentence.tokens[last].end, parts[-1].end)
    original = sentence.text[start:end]
    new = splice(original, [part.shifted(-start) for part in parts])
    after_words = sentence.text[sentence.tokens[last].end : end]
    return _trimmed(sentence.text, start, end, new, ("", after_words), 1.0)


def typed(sentence: WrittenSentence, words: Words) -> Typed:
    """New words for the sentence, with the writer's kind of apostrophe and the usual spaces."""
    apostrophe = apostrophe_near(sentence.text, sentence.span[0]) if "'" in "".join(words) else "'"
    gaps = [
        "" if _CLINGS_RIGHT.fullmatch(before) or _CLINGS_LEFT.fullmatch(word) or _is_cannot(before, word) else " "
        for before, word in zip(("", *words), (*words, ""), strict=True)
    ]
    return Typed(tuple(word.replace("'", apostrophe) for word in words), tuple(gaps))


def _is_cannot(before: str, word: str) -> bool:
    return (before.lower(), word.lower()) == ("can", "not")


def write_edits(sentence: WrittenSentence, scored: ScoredEdits, given: Mapping[TokenEdit, Typed]) -> list[Edit]:
    """Write token edits into the text as they are. New words are typed as `given`, or else in the usual way.

    Each edit decides the gap after it, and the one before it unless another edit ends there.
    """
    edits = sorted(scored)
    pieces = _corrected_pieces(sentence, edits, given) if edits else []
    places = zip(edits, spans_after(edits), strict=True)
    inserted_marks = {edit.start for edit, (first, _) in places if edit.start == edit.end and pieces[first].clings_left}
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


def _corrected_pieces(
    sentence: WrittenSentence, edits: list[TokenEdit], given: Mapping[TokenEdit, Typed]
) -> list[_Piece]:
    """A punctuation mark or a clitic that stays keeps to the side that it was written on."""
    pieces = _pieces(Typed(tuple(token.text for token in sentence.tokens), tuple(sentence.gaps)))
    # The ends of the sentence say nothing of a mark's side.
    pieces[0] = pieces[0]._replace(clings_left=False)
    pieces[-1] = pieces[-1]._replace(clings_right=False)
    for edit in reversed(edits):
        start, end, words = edit
        kept = dict(zip(sentence.words[start:end], sentence.tokens[start:end], strict=True))
        new = given.get(edit) or typed(sentence, words)
        as_kept = (kept[word].text if word in kept else text for word, text in zip(words, new.words, strict=True))
        pieces[start:end] = _pieces(new._replace(words=tuple(as_kept)))
    return pieces


def _pieces(run: Typed) -> list[_Piece]:
    """Two words are never run together, whichever neighbours they come to have."""
    pieces = []
    for index, word in enumerate(run.words):
        is_mark, before = not word[-1:].isalnum(), run.words[index - 1] if index else ""
        is_attached = is_mark or bool(CLITIC.fullmatch(plain(word))) or _is_cannot(before, word)
        pieces.append(_Piece(word, is_attached and not run.gaps[index], is_mark and not run.gaps[index + 1]))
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
    return Edit(start, end, text[start:end], new, confidence=round(confidence, 3))
