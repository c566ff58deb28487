"""`learnerfix tune`."""

from collections.abc import Sequence

from hydra.core.hydra_config import HydraConfig

from learnerfix_nn import loading
from learnerfix_nn.cli.evaluate import print_figures
from learnerfix_nn.cli.hydra_app import launch
from learnerfix_nn.training.config import Config, command_line


def main(arguments: Sequence[str]) -> None:
    """Tune the checkpoint that the first argument names, with Hydra's settings as the others."""
    is_named = bool(arguments) and "=" not in arguments[0] and not arguments[0].startswith("-")
    launch("tune", _tune, [f"checkpoint={arguments[0]}", *arguments[1:]] if is_named else arguments)


def _tune(config: Config) -> None:
    from learnerfix_nn.training.tuning import tune

    print_figures(tune(config, loading, command_line(HydraConfig.get().overrides.task, "learnerfix tune")))
