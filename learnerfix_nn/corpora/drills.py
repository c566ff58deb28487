"""Model-written correct sentences, for the constructions that the corpora hardly have.

A file has a pattern on each line. {a|b} is a choice, and {name} is a choice among what a line `name := a|b` lists.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random

CREDIT = "Drill sentences, model-written. Terms: MIT."

_CHOICE = re.compile(r"\{([^{}]*)\}")
_DRAWS = 24  # Of each pattern.


def draw_drills(path: Path) -> list[str]:
    """Draw distinct sentences from a file's patterns, the same ones each time."""
    return list(dict.fromkeys(_texts(path, Random(0))))


def _texts(path: Path, rng: Random) -> Iterator[str]:
    slots: dict[str, str] = {}

    def choose(match: re.Match[str]) -> str:
        return rng.choice(slots.get(match[1], match[1]).split("|"))

    for line in path.read_text(encoding="utf-8").splitlines():
        name, defines, choices = line.partition(" := ")
        if defines:
            slots[name] = choices
        elif line and not line.startswith("#"):
            for _ in range(_DRAWS):
                text = _CHOICE.sub(choose, line)
                yield text[0].upper() + text[1:]
