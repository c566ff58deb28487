"""`python evaluate.py` and `learnerfix evaluate`."""

from collections.abc import Mapping, Sequence

from learnerfix_nn import loading
from learnerfix_nn.cli.hydra_app import launch
from learnerfix_nn.training.config import Config


def main(arguments: Sequence[str] | None = None) -> None:
    """Measure a model, with Hydra's settings as the arguments."""
    launch("evaluate", _evaluate, arguments)


def _evaluate(config: Config) -> None:
    from learnerfix_nn.training.evaluation import evaluate

    print_figures(evaluate(config, loading))


def print_figures(figures: Mapping[str, float]) -> None:
    """Print a figure on each line."""
    width = max(map(len, figures))
    print("\n".join(f"{name:<{width}}  {value:>7g}" for name, value in figures.items()))
