"""Model-written correct sentences, for the constructions that the corpora hardly have."""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.text.token_edits import Words

_CHOICE = re.compile(r"\{([^{}]*)\}")
_DRAWS = 24  # Of each pattern.


def drill_sentences() -> list[Words]:
    """Sentences drawn from the patterns in drills.txt, whose first lines give the notation."""
    return list(dict.fromkeys(tuple(token.text for token in tokenise(text)) for text in _texts(Random(0))))


def credits(settings: dict[str, Any]) -> list[str]:
    """The model card's line, for a run that uses them."""
    mixes = [settings["mix"], *settings["pretraining"]]
    used = any(mix.get("each_kind") or mix.get("drills") for mix in mixes)
    return ["Drill sentences, model-written. Terms: MIT."] if used else []


def _texts(rng: Random) -> Iterator[str]:
    slots: dict[str, str] = {}

    def choose(match: re.Match[str]) -> str:
        return rng.choice(slots.get(match[1], match[1]).split("|"))

    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        name, defines, choices = line.partition(" := ")
        if defines:
            slots[name] = choices
        elif line and not line.startswith("#"):
            for _ in range(_DRAWS):
                text = _CHOICE.sub(choose, line)
                yield text[0].upper() + text[1:]
