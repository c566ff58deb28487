"""A text with the breaks between its sense groups."""

from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class Slashing:
    text: str
    breaks: list[int]  # Where each group starts, but for the first of a sentence.

    @property
    def groups(self) -> list[str]:
        """The text cut at the breaks. Joined, they are the text again."""
        return [self.text[start:end] for start, end in pairwise([0, *self.breaks, len(self.text)])]

    @property
    def slashed(self) -> str:
        """The text with " /" after each group's last word. All of its white space stays."""
        *closed, last = self.groups
        return "".join(f"{group.rstrip()} /{group[len(group.rstrip()) :]}" for group in closed) + last
