"""The one error that is the user's to fix."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input or a bad setting. The message is one line that names the cause."""


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one if it looks like a slip."""
    names = sorted(known)
    close = get_close_matches(name, names, n=1)
    advice = f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(names)}"
    return InputError(f"unknown {what} '{name}': {advice}")


def first_line(error: BaseException) -> str:
    """A library's message, cut down to fit inside one of ours."""
    return next(iter(str(error).strip().splitlines()), type(error).__name__)
