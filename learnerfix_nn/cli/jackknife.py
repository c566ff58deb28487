"""`learnerfix jackknife`."""

from collections.abc import Sequence

from hydra.core.hydra_config import HydraConfig

from learnerfix_nn import loading
from learnerfix_nn.cli.hydra_app import launch
from learnerfix_nn.training.config import Config, command_line


def main(arguments: Sequence[str] | None = None) -> None:
    """Make jackknifed lists, with Hydra's settings as the arguments."""
    launch("jackknife", _jackknife, arguments)


def _jackknife(config: Config) -> None:
    from learnerfix_nn.training.jackknife import jackknife

    jackknife(config, loading, command_line(HydraConfig.get().overrides.task, "learnerfix jackknife"))
