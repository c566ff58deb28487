"""The categories of English errors, by ERRANT's names (Bryant et al. 2017), and a user's choice among them."""

from collections.abc import Iterable

from learnerfix_nn.errors import unknown
from learnerfix_nn.feedback.catalogue import category_titles

CATEGORIES = category_titles("en")

Names = str | Iterable[str]


def chosen_categories(only: Names, ignore: Names) -> frozenset[str]:
    """Work out which categories `--only` and `--ignore` leave.

    Each is a list of names, or a string of them with commas between.
    """
    return (_parsed(only) or frozenset(CATEGORIES)) - _parsed(ignore)


def _parsed(names: Names) -> frozenset[str]:
    listed = names if isinstance(names, str) else ",".join(names)
    parsed = [name.strip().upper() for name in listed.split(",") if name.strip()]
    for name in parsed:
        if name not in CATEGORIES:
            raise unknown("category", name, CATEGORIES)
    return frozenset(parsed)
