"""Starting a Hydra program, once or as a sweep."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig

from learnerfix_nn.console import complain, show_log, tidy_exit
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.storage import bundled
from learnerfix_nn.training.config import Config, check_types, compose, expand, refuse_unread, resolve
from learnerfix_nn.training.folder import is_requeued


def launch(config_name: str, program: Callable[[Config], object], arguments: Sequence[str] | None = None) -> None:
    """Run a program under Hydra, where a mistake in the settings gets one line."""
    visible_gpus = os.environ.get("CUDA_VISIBLE_DEVICES")

    def checked_program(config: Config) -> None:
        refuse_unread(config_name, config, HydraConfig.get().overrides.task)
        program(config)

    @hydra.main(config_path=str(bundled("configs")), config_name=config_name, version_base="1.3")
    def job(config: DictConfig) -> None:
        is_local_job = os.environ.get("SUBMITIT_EXECUTOR") == "local"
        if is_local_job and not os.environ.get("CUDA_VISIBLE_DEVICES"):
            _show_gpus(visible_gpus)
        from learnerfix_nn.layers.runtime import keep_freed_memory

        keep_freed_memory()
        show_log()
        if HydraConfig.get().mode == RunMode.MULTIRUN:
            _run_sweep_job(checked_program, config, defaults, is_local_job)
        else:
            with tidy_exit():
                checked_program(resolve(config))

    with tidy_exit():
        arguments = expand(sys.argv[1:] if arguments is None else arguments)
        has_flags = any(argument.startswith("-") for argument in arguments)  # Hydra checks its own flags.
        defaults = compose(config_name, [] if has_flags else arguments)
        sys.argv[1:] = arguments
        os.environ["HYDRA_FULL_ERROR"] = "1"  # So that errors reach us, and are not printed as tracebacks.
        try:
            job()
        except HydraException as error:
            raise InputError(f"cannot read the settings: {first_line(error)}") from None


def _run_sweep_job(program: Callable[[Config], object], config: DictConfig, defaults: Config, is_local: bool) -> None:
    """Hydra holds a job's exception back until all the others have run."""
    hydra_settings: Any = HydraConfig.get()
    folder, number = hydra_settings.runtime.output_dir, hydra_settings.job.num
    try:
        settings = resolve(config) | {"output_dir": folder}
        check_types(settings, defaults)
        if "resume" in settings and is_requeued(Path(folder)):
            settings["resume"] = True
        if is_local and settings["device"] is None:
            settings["device"] = _gpu_for(number)
        program(settings)
    except (InputError, OSError) as error:
        complain(f"job {number} failed: {error}")
        raise InputError(f"job {number} failed, and the sweep's other jobs were run: {error}") from None


def _show_gpus(visible: str | None) -> None:
    """Submitit's local launcher hides them all, unless it is told a number."""
    with suppress(KeyError):
        del os.environ["CUDA_VISIBLE_DEVICES"]
    if visible is not None:
        os.environ["CUDA_VISIBLE_DEVICES"] = visible


def _gpu_for(job: int) -> str | None:
    import torch

    return f"cuda:{job % torch.cuda.device_count()}" if torch.cuda.device_count() > 1 else None
