"""What a pupil, or a class, gets wrong most."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from learnerfix_nn.reports.changes import category_title
from learnerfix_nn.text.edits import Correction, Edit

_COMMONEST = 4


class Category(NamedTuple):
    title: str
    edits: list[Edit]
    texts: int  # That have such an error.


def by_category(results: Sequence[Correction]) -> list[Category]:
    """The most frequent first. Edits that have no category are left out."""
    edits: dict[str, list[Edit]] = defaultdict(list)
    texts: Counter[str] = Counter()
    for result in results:
        for edit in result.edits:
            edits[category_title(edit)].append(edit)
        texts.update({category_title(edit) for edit in result.edits})
    categories = [Category(title, members, texts[title]) for title, members in edits.items() if title]
    return sorted(categories, key=lambda category: (-len(category.edits), -category.texts))


def commonest(edits: Sequence[Edit]) -> list[tuple[tuple[str, str], int]]:
    """The most frequent pairs of an original and its replacement, each with its count."""
    changes = ((edit.original.strip() or edit.original, edit.replacement.strip() or edit.replacement) for edit in edits)
    return Counter(changes).most_common(_COMMONEST)
