"""The user's choice of which categories of edit to see."""

from collections.abc import Iterable

from learnerfix_nn.english.categories import CATEGORIES
from learnerfix_nn.errors import unknown

Names = str | Iterable[str]


def chosen_categories(only: Names, ignore: Names) -> frozenset[str]:
    """Each is a list of names, or a string of them with commas between."""
    return (_parsed(only) or frozenset(CATEGORIES)) - _parsed(ignore)


def _parsed(names: Names) -> frozenset[str]:
    listed = names if isinstance(names, str) else ",".join(names)
    parsed = [name.strip().upper() for name in listed.split(",") if name.strip()]
    for name in parsed:
        if name not in CATEGORIES:
            raise unknown("category", name, CATEGORIES)
    return frozenset(parsed)
