"""`python train.py` and `learnerfix train`."""

from collections.abc import Sequence

from hydra.core.hydra_config import HydraConfig

from learnerfix_nn import loading
from learnerfix_nn.cli.hydra_app import launch
from learnerfix_nn.training.config import Config, command_line


def main(arguments: Sequence[str] | None = None) -> None:
    """Train a model, with Hydra's settings as the arguments."""
    launch("train", _train, arguments)


def _train(config: Config) -> None:
    from learnerfix_nn.training.run import train

    train(config, loading, command_line(HydraConfig.get().overrides.task))
