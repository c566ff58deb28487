"""A run's folder: claiming it, and recording what the run was."""

import json
import logging
import platform
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import write_json
from learnerfix_nn.training.config import FREE_ON_RESUME, leaves

log = logging.getLogger(__name__)

_PACKAGES = ("learnerfix-nn", "torch", "transformers", "tokenizers", "accelerate", "datasets", "numpy")


def check_folder(folder: Path, config: dict[str, Any]) -> None:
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


@contextmanager
def claim(folder: Path, config: dict[str, Any], facts: dict[str, Any]) -> Iterator[None]:
    """Hold the folder as its one writer, and record the run. `facts` holds the data's fingerprint as "data"."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise InputError(f"another run is writing to {folder}: choose another output_dir") from None
    with lock:
        check_folder(folder, config)  # Again: a run may have come and gone while the data was read.
        if config["resume"] and not (folder / "run.json").exists():
            log.warning("%s holds no run to resume, so a new one starts.", folder)
        for left_by_a_kill in (*folder.glob(".*state.safetensors.*"), *folder.glob(".checkpoint.*")):
            shutil.rmtree(left_by_a_kill)
        path = folder / "provenance.json"
        starts = json.loads(path.read_bytes()) if path.exists() else []
        if starts and starts[0]["data"] != facts["data"]:
            log.warning("The data has changed since this run began, so it will not end as an unbroken run would.")
        versions = {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
        write_json(path, [*starts, facts | {"seed": config["seed"], "versions": versions}])
        write_json(folder / "run.json", config)
        yield
