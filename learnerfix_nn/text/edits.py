"""Edits, and splicing them into the user's own string."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar


@dataclass(frozen=True)
class RunnerUp:
    replacement: str
    confidence: float


@dataclass(frozen=True)
class Edit:
    """Put `replacement` in place of `text[start:end]`. Offsets count Unicode code points."""

    start: int
    end: int
    original: str
    replacement: str
    kind: str = ""
    confidence: float = 1.0
    note: str = ""
    runners_up: tuple[RunnerUp, ...] = ()
    category: str = field(default="", kw_only=True)  # In ERRANT's names, for English.
    # An English edit's note is an entry of feedback/notes.toml, in one language, with these words filled in.
    note_id: str = field(default="", kw_only=True)
    note_language: str = field(default="en", kw_only=True)
    note_words: dict[str, str] = field(default_factory=dict, kw_only=True, compare=False, repr=False)

    def shifted(self, by: int) -> Self:
        """The same edit, in a text that starts so much earlier."""
        return replace(self, start=self.start + by, end=self.end + by)


AnyEdit = TypeVar("AnyEdit", bound=Edit)


@dataclass(frozen=True)
class Correction:
    """A text and its edits, which are in order and never overlap."""

    text: str
    edits: list[Edit]

    @property
    def corrected(self) -> str:
        return splice(self.text, self.edits)

    def with_edits(self, edits: list[Edit]) -> Self:
        """The same result with these edits, which are its own or some of them."""
        return replace(self, edits=edits)


def splice(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits, which must be in order and apart, to a text."""
    pieces, position = [], 0
    for edit in edits:
        if edit.start < position:
            raise ValueError(f"edits overlap or are out of order at offset {edit.start}")
        pieces += [text[position : edit.start], edit.replacement]
        position = edit.end
    return "".join([*pieces, text[position:]])


def without_overlaps(edits: Iterable[AnyEdit]) -> list[AnyEdit]:
    """The edits in text order, less any that overlaps an earlier one."""
    kept: list[AnyEdit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        if not kept or edit.start >= kept[-1].end:
            kept.append(edit)
    return kept
