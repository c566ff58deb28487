"""A run's folder: claiming it, and recording what the run was."""

import json
import logging
import os
import platform
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import Timeout

from learnerfix_nn.errors import InputError
from learnerfix_nn.locks import locked
from learnerfix_nn.storage import write_json
from learnerfix_nn.training.config import FREE_ON_RESUME, leaves

log = logging.getLogger(__name__)

_PACKAGES = ("learnerfix-nn", "torch", "transformers", "tokenizers", "accelerate", "datasets", "numpy")


def is_requeued(folder: Path) -> bool:
    """Whether the scheduler's job that we are in has started this run before."""
    return bool(_job_id()) and any(start.get("job") == _job_id() for start in recorded_starts(folder))


def check_folder(folder: Path, config: dict[str, Any], processes: int) -> None:
    """Refuse a folder that holds another run, or this one with other settings."""
    recorded = folder / "run.json"
    if not recorded.exists():
        if (folder / "checkpoint").exists() or folder.is_file():
            raise InputError(f"{folder} is in use: choose another output_dir")
    elif not config["resume"]:
        raise InputError(f"{folder} already holds a run: continue it with resume=true, or choose another output_dir")
    else:
        # Only recorded settings are compared, so that one added by a later release does not strand a run.
        before, now = leaves(json.loads(recorded.read_text(encoding="utf-8"))), leaves(config)
        if changed := [key for key in before if key not in FREE_ON_RESUME and before[key] != now.get(key)]:
            raise InputError(f"{folder} was started with other '{changed[0]}' settings; they are in {recorded}")
        began_with = next((int(start["processes"]) for start in reversed(recorded_starts(folder))), processes)
        if began_with != processes and any(folder.glob("*state.safetensors")):
            raise InputError(
                f"{folder} was started with {began_with} processes, and {processes} would share out its batches "
                f"otherwise: resume it with {began_with}"
            )


@contextmanager
def claim(folder: Path, config: dict[str, Any], facts: dict[str, Any]) -> Iterator[None]:
    """Hold the folder as its one writer, and record the run. `facts` holds the data's fingerprint as "data"."""
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(locked(folder / ".lock", wait=False, outwait_the_dead=True))
        except Timeout:
            raise InputError(f"another run is writing to {folder}: choose another output_dir") from None
        # Again: a run may have come and gone while the data was read.
        check_folder(folder, config, int(facts["processes"]))
        if config["resume"] and not (folder / "run.json").exists():
            log.warning("%s holds no run to resume, so a new one starts.", folder)
        for left_by_a_kill in (*folder.glob(".*state.safetensors.*"), *folder.glob(".checkpoint.*")):
            shutil.rmtree(left_by_a_kill)
        starts = recorded_starts(folder)
        if starts and starts[0]["data"] != facts["data"]:
            log.warning("The data has changed since this run began, so it will not end as an unbroken run would.")
        if starts and starts[0].get("encoder", facts["encoder"]) != facts["encoder"]:
            raise InputError(f"the encoder's weights have changed since {folder} began: choose another output_dir")
        versions = {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
        start = facts | {"seed": config["seed"], "job": _job_id(), "versions": versions}
        write_json(folder / "provenance.json", [*starts, start])
        write_json(folder / "run.json", config)
        yield


def recorded_starts(folder: Path) -> list[dict[str, Any]]:
    """Read what was recorded at each start of a run."""
    path = folder / "provenance.json"
    return json.loads(path.read_bytes()) if path.exists() else []


def _job_id() -> str | None:
    """It stays the same when the job is requeued."""
    if os.environ.get("SUBMITIT_EXECUTOR") == "local":
        return os.environ.get("SUBMITIT_LOCAL_JOB_ID")
    return os.environ.get("SLURM_JOB_ID") if "SUBMITIT_EXECUTOR" in os.environ else None
