"""Which of a text's edits a user is shown, and how much of each."""

from dataclasses import dataclass

from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.catalogue import check_language, lesson, note, noted, translated
from learnerfix_nn.text.edits import Correction, Edit


@dataclass(frozen=True)
class Choice:
    min_confidence: float = 0.0
    max_edits: int | None = None
    notes: str = "en"

    def __post_init__(self) -> None:
        check_language(self.notes)
        if self.max_edits is not None and not (type(self.max_edits) is int and self.max_edits > 0):
            raise InputError(f"the most edits must be a whole number above 0, not {self.max_edits}")

    def __call__(self, edits: list[Edit]) -> list[Edit]:
        sure = [edit for edit in edits if edit.confidence >= self.min_confidence]
        kept = sorted(range(len(sure)), key=lambda index: _usefulness(sure[index]), reverse=True)[: self.max_edits]
        return [translated(sure[index], self.notes) for index in sorted(kept)]


def _usefulness(edit: Edit) -> tuple[bool, bool, float]:
    """Words matter more than commas and capitals, and a reason teaches more than a bare correction."""
    return edit.category not in ("PUNCT", "ORTH"), bool(lesson(edit)), edit.confidence


def as_hints(result: Correction) -> Correction:
    """Turn edits into marks that change nothing, so that no format can give an answer away."""
    return Correction(result.text, list(map(_hint, result.edits)))


def _hint(edit: Edit) -> Edit:
    marked = edit.original.strip()
    start = edit.start + edit.original.index(marked)
    name = "hint_remove" if not edit.replacement.strip() and edit.original else "hint_change" if marked else "hint_add"
    hint = Edit(start, start + len(marked), marked, marked, edit.kind, edit.confidence, category=edit.category)
    return translated(noted(hint, note(name)), edit.note_language)


def is_hint(edit: Edit) -> bool:
    """Whether an edit only marks a place."""
    return edit.note_id.startswith("hint_")
