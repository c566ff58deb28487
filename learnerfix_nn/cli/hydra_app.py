"""Starting a Hydra program so that a mistake on the command line gets one helpful line."""

import re
import sys
from collections.abc import Callable, Sequence
from typing import Any

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException, MissingConfigException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from learnerfix_nn.console import show_log, tidy_exit
from learnerfix_nn.errors import InputError, first_line, unknown
from learnerfix_nn.storage import bundled
from learnerfix_nn.training.folder import leaves

Config = dict[str, Any]


def launch(config_name: str, program: Callable[[Config], object], arguments: Sequence[str] | None = None) -> None:
    @hydra.main(config_path=str(bundled("configs")), config_name=config_name, version_base="1.3")
    def job(config: DictConfig) -> None:
        show_log()
        with tidy_exit():
            settings, hydra_settings = _resolved(config), HydraConfig.get()
            if hydra_settings.mode == RunMode.MULTIRUN:
                settings["output_dir"] = hydra_settings.runtime.output_dir
            program(settings)

    with tidy_exit():
        arguments = _expand(sys.argv[1:] if arguments is None else arguments)
        if not any(argument.startswith("-") for argument in arguments):  # Hydra's own flags are its business.
            compose(config_name, arguments)
        sys.argv[1:] = arguments
        job()


def compose(config_name: str, overrides: Sequence[str]) -> Config:
    overrides = _expand(overrides)
    for override in overrides:
        if "=" not in override and not override.startswith("~"):
            raise InputError(f"cannot read '{override}': settings are written key=value")
    with hydra.initialize_config_dir(str(bundled("configs")), version_base="1.3"):
        groups = [override for override in overrides if _options(override.partition("=")[0])]
        try:
            defaults = hydra.compose(config_name, groups)
        except MissingConfigException as error:
            group, _, name = (error.missing_cfg_file or "").partition("/")
            raise unknown(group, name, _options(group)) from None
        except HydraException as error:
            raise InputError(first_line(error)) from None
        known = leaves(OmegaConf.to_container(defaults))
        for override in overrides:
            key = override.partition("=")[0]
            if override not in groups and key not in known and not re.match(r"[+~]|hydra[./]", key):
                raise unknown("setting", key, [*known, "experiment"])
        try:
            config = _resolved(hydra.compose(config_name, list(overrides)))
        except HydraException as error:
            raise InputError(f"cannot read the settings: {first_line(error)}") from None
    for key, value in leaves(config).items():
        _check_type(key, value, known.get(key))
    return config


def _expand(arguments: Sequence[str]) -> list[str]:
    """`encoder=` and `analyzer=` take a hub name or a folder as well as the name of a config file."""
    expanded = []
    for argument in arguments:
        group, _, value = argument.partition("=")
        is_name = group in ("encoder", "analyzer") and "," not in value and value not in _options(group)
        expanded.append(f"{group}.name='{value}'" if is_name else argument)
    return expanded


def _options(group: str) -> list[str]:
    return [path.stem for path in (bundled("configs") / group).glob("*.yaml")] if group.isidentifier() else []


def given_settings() -> list[str]:
    """Those of the command line, as they apply to this job of a sweep."""
    return list(HydraConfig.get().overrides.task) if HydraConfig.initialized() else []


def _check_type(key: str, value: Any, default: Any) -> None:
    """A setting keeps the type of its default."""
    kinds = {bool: ("true or false", (bool,)), int: ("a whole number", (int,)), float: ("a number", (int, float))}
    if type(default) in kinds and not (value is None and key.startswith("encoder.")):
        wanted, types = kinds[type(default)]
        if type(value) not in types:
            raise InputError(f"{key} must be {wanted}, not '{value}'")


def _resolved(config: DictConfig) -> Config:
    try:
        resolved: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {first_line(error)}") from None
    return resolved
