"""The model card that goes with each checkpoint."""

from collections.abc import Mapping, Sequence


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
        "## Figures on its dev data",
        "",
        "| Measure | Value |",
        "|---|---|",
        *(f"| {name} | {value:g} |" for name, value in dev.items()),
    ]
    return "\n".join(lines) + "\n"


def lineage(card: str) -> tuple[list[str], list[str]]:
    """The credits and the commands on a card, which pass to a model that starts from its weights."""
    lines = card.splitlines()
    return [line[2:] for line in lines if line.startswith("- ")], [
        line[4:] for line in lines if line.startswith("    ")
    ]
