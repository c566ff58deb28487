"""Resuming a run that an earlier release began, under defaults that have changed since."""

import json
import logging
import shlex
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from learnerfix_nn.storage import bundled
from learnerfix_nn.training.config import Config
from learnerfix_nn.training.folder import recorded_starts

log = logging.getLogger(__name__)

_RECIPE_SECTIONS = ("task", "trainer", "analyzer", "encoder")


def as_begun(config: Config, command: str) -> Config:
    """Restore the defaults that a resumed run began with.

    If the command is the one that began the run, what it leaves to the defaults is as the run recorded it.

    A setting that is newer than the run gets its task's default, which does what the task did before there was one.
    """
    folder, name = Path(config["output_dir"]).expanduser(), config["task"]["name"]
    recorded, starts = folder / "run.json", recorded_starts(folder)
    if not (config["resume"] and recorded.exists() and starts):
        return config
    before, first_overrides = json.loads(recorded.read_bytes()), _overrides(starts[0]["command"])
    # Release 0.2 did not record the command of a run that was started from Python.
    if before["task"]["name"] != name or first_overrides not in ({}, _overrides(command)):
        return config
    task_file: Any = OmegaConf.to_container(OmegaConf.load(bundled("configs") / f"task/{name}.yaml"))
    former = {section: before[section] for section in _RECIPE_SECTIONS if section in before}
    given = {key.lstrip("+") for key in _overrides(command) if "." in key or key in ("analyzer", "encoder")}
    restored = _merged(_merged(config, {"task": task_file.get("task", {})}, given), former, given)
    if restored != config:
        log.warning("The defaults have changed since %s began, so it keeps the settings in %s.", folder, recorded)
    return restored


def _overrides(command: str) -> dict[str, str]:
    return {key: value for key, equals, value in (word.partition("=") for word in shlex.split(command)) if equals}


def _merged(base: Any, changes: Any, given: set[str], path: str = "") -> Any:
    """The settings that are `given` stay as `base` has them."""
    if path.removesuffix(".") in given:
        return base
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value, given, f"{path}{key}.") for key, value in changes.items()}
