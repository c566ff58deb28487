"""The model card that goes with each checkpoint."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

_FIGURES = "## Figures on its dev data"
_LABELS = "# Model-labelled essays"
_HUB_NAME = re.compile(r"\w[\w.-]*/[\w.-]+")
_HEADER = re.compile(r"\A---\n.*?\n---\n+", re.DOTALL)


def model_card(
    task: str, networks: Sequence[str], credits: Sequence[str], commands: Sequence[str], dev: Mapping[str, float]
) -> str:
    """Write the README that tells a checkpoint's data, terms, commands and dev figures."""
    built_on = " ".join(f"It builds on `{name}`, which has its own terms." for name in networks)
    lines = [
        f"# A `{task}` model for learnerfix_nn",
        "",
        f"Open this folder with `learnerfix_nn.load` or `--checkpoint`. {built_on}".strip(),
        "",
        "## Data and terms",
        "",
        *(f"- {credit}" for credit in dict.fromkeys(credits)),
        "",
        "Treat the weights as bound by the strictest of these terms.",
        "",
        "## Command",
        "",
        *(f"    {command}" for command in commands),
        "",
    ]
    return "\n".join([*lines, _figures(dev)])


def tuned_again(card: str, command: str, dev: Mapping[str, float]) -> str:
    """Add the command that tuned a model to its card, and replace the figures, which no longer hold."""
    return f"{card.partition(_FIGURES)[0].rstrip()}\n    {command}\n\n{_figures(dev)}"


def _figures(dev: Mapping[str, float]) -> str:
    rows = "".join(f"| {name} | {value:g} |\n" for name, value in dev.items())
    return f"{_FIGURES}\n\n| Measure | Value |\n|---|---|\n{rows}"


def lineage(card: str) -> tuple[list[str], list[str]]:
    """The credits and the commands on a card, which pass to a model that starts from its weights."""
    lines = _HEADER.sub("", card).splitlines()
    return [line[2:] for line in lines if line.startswith("- ")], [
        line[4:] for line in lines if line.startswith("    ")
    ]


def labels_card(credits: Iterable[str]) -> str:
    """Write the README of a folder that `learnerfix label` fills, from its teachers' credits."""
    lines = (f"- {credit}\n" for credit in dict.fromkeys(credits))
    return f"{_LABELS}\n\nThe texts keep their own terms. The models learned from:\n\n{''.join(lines)}"


def credits_of_labels(card: str) -> list[str]:
    """What a student's card takes from a folder's README. It is nothing, unless `labels_card` wrote that."""
    if not card.startswith(_LABELS):
        return []
    return ["Model-labelled essays, whose teachers' data is listed here too.", *lineage(card)[0]]


def for_the_hub(card: str, task: str, networks: Sequence[str], language: str) -> str:
    """Put the header before a card from which the Hugging Face Hub takes its labels."""
    header = {
        "library_name": "learnerfix-nn",
        "language": {"English": "en", "Japanese": "ja"}[language],
        "license": "other",  # The data's terms, which the card lists.
        "base_model": sorted({name for name in networks if _HUB_NAME.fullmatch(name) and not Path(name).is_dir()}),
        "tags": ["language-learning", task],
    }
    lines = (f"{key}: {json.dumps(value)}" for key, value in header.items() if value)
    return "\n".join(["---", *lines, "---", "", _HEADER.sub("", card)])
