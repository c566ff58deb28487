"""Two rounds of edits as one."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from learnerfix_nn.text.edits import Edit, splice


class _Placed(NamedTuple):
    """An edit by its span in the text between the two rounds."""

    start: int
    end: int
    edit: Edit
    grew: int | None  # How much longer a first-round edit made the text; None in the second round.


def compose(text: str, first: Sequence[Edit], second: Sequence[Edit]) -> list[Edit]:
    """Make two rounds of edits into edits of `text`.

    `second` edits the result of `first`. Gives edits of `text` itself, merged where the two rounds overlap.
    """
    middle = splice(text, first)
    events, growth = [_Placed(edit.start, edit.end, edit, None) for edit in second], 0
    for edit in first:
        grew = len(edit.replacement) - (edit.end - edit.start)
        events.append(_Placed(edit.start + growth, edit.end + growth + grew, edit, grew))
        growth += grew

    groups: list[list[_Placed]] = []
    for event in sorted(events, key=lambda event: event[:2]):
        if groups and event.start < max(other.end for other in groups[-1]):
            groups[-1].append(event)
        else:
            groups.append([event])

    composed, growth = [], 0
    for group in groups:
        start, end = group[0].start, max(event.end for event in group)
        later = [e.shifted(-start) for _, _, e, grew in group if grew is None]
        parts = [edit for _, _, edit, grew in group if grew is not None] + later
        replacement = splice(middle[start:end], later)
        start -= growth
        growth += sum(grew or 0 for *_, grew in group)
        end -= growth
        if replacement != text[start:end]:
            composed.append(
                Edit(
                    start,
                    end,
                    text[start:end],
                    replacement,
                    kind="+".join(dict.fromkeys(part.kind for part in parts)),
                    confidence=round(prod(part.confidence for part in parts), 3),
                    note=parts[-1].note,
                    note_id=parts[-1].note_id,
                    note_words=parts[-1].note_words,
                    runners_up=parts[0].runners_up if len(parts) == 1 else (),
                    category=parts[-1].category,
                )
            )
    return composed
