"""Starting a Hydra program, once or as a sweep."""

import sys
from collections.abc import Callable, Sequence

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from learnerfix_nn.console import show_log, tidy_exit
from learnerfix_nn.storage import bundled
from learnerfix_nn.training.config import Config, compose, expand, resolve


def launch(config_name: str, program: Callable[[Config], object], arguments: Sequence[str] | None = None) -> None:
    @hydra.main(config_path=str(bundled("configs")), config_name=config_name, version_base="1.3")
    def job(config: DictConfig) -> None:
        from learnerfix_nn.layers.runtime import keep_freed_memory

        keep_freed_memory()
        show_log()
        with tidy_exit():
            settings, hydra_settings = resolve(config), HydraConfig.get()
            if hydra_settings.mode == RunMode.MULTIRUN:
                settings["output_dir"] = hydra_settings.runtime.output_dir
            program(settings)

    with tidy_exit():
        arguments = expand(sys.argv[1:] if arguments is None else arguments)
        if not any(argument.startswith("-") for argument in arguments):  # Hydra checks its own flags.
            compose(config_name, arguments)
        sys.argv[1:] = arguments
        job()
