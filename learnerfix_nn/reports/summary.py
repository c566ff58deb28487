"""What a pupil, or a class, gets wrong most."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import starmap
from typing import NamedTuple

from learnerfix_nn.feedback.catalogue import example, lesson
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.reports.changes import category_title
from learnerfix_nn.text.edits import Correction, Edit

_COMMONEST = 4
_SAMPLES = 3


class Category(NamedTuple):
    title: str
    edits: list[Edit]


def by_category(result: Correction) -> list[Category]:
    """The most frequent first. Edits that have no category are left out."""
    edits: dict[str, list[Edit]] = defaultdict(list)
    for edit in filter(category_title, result.edits):
        edits[category_title(edit)].append(edit)
    return sorted(starmap(Category, edits.items()), key=lambda category: -len(category.edits))


class Lesson(NamedTuple):
    """The errors that one entry of the catalogue explains, or else those of one category that none does."""

    title: str
    example: str
    errors: int
    texts: int  # That have such an error.
    samples: list[tuple[Essay, Correction, Edit]]


def by_lesson(results: Sequence[tuple[Essay, Correction]]) -> list[Lesson]:
    """The most frequent first, each with a sentence from a few of the texts. Edits with no category are left out."""
    found: dict[str, dict[int, list[Edit]]] = defaultdict(lambda: defaultdict(list))
    for number, (_, result) in enumerate(results):
        for edit in filter(category_title, result.edits):
            found[edit.note_id if lesson(edit) else edit.category][number].append(edit)
    lessons = []
    for by_text in found.values():
        samples = [(*results[number], max(edits, key=lambda e: e.confidence)) for number, edits in by_text.items()]
        samples.sort(key=lambda sample: -sample[2].confidence)
        edit, errors = samples[0][2], sum(map(len, by_text.values()))
        lessons.append(
            Lesson(lesson(edit) or category_title(edit), example(edit), errors, len(by_text), samples[:_SAMPLES])
        )
    return sorted(lessons, key=lambda one: (-one.errors, -one.texts))


def commonest(edits: Sequence[Edit]) -> list[tuple[tuple[str, str], int]]:
    """The most frequent pairs of an original and its replacement, each with its count."""
    changes = ((edit.original.strip() or edit.original, edit.replacement.strip() or edit.replacement) for edit in edits)
    return Counter(changes).most_common(_COMMONEST)
