"""Where files live, and how they are written without ever being half there."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent


def bundled(name: str) -> Path:
    """`configs` or `checkpoints`: inside the package in a wheel, beside it in a checkout."""
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def cache_root() -> Path:
    return Path(os.environ.get("LEARNERFIX_CACHE") or user_cache_path("learnerfix"))


def data_root(chosen: str | Path | None = None) -> Path:
    return Path(chosen or os.environ.get("LEARNERFIX_DATA") or user_cache_path("learnerfix") / "data").expanduser()


@contextmanager
def atomic(target: Path) -> Iterator[Path]:
    """Yield a path at which to make a file or folder. It becomes `target` only if the block succeeds."""
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix=f".{target.name}.", dir=target.parent))
    draft, replaced = scratch / "new", scratch / "old"
    try:
        yield draft
        if draft.is_dir() and target.is_dir():
            target.rename(replaced)  # A rename cannot land on a folder that has files in it.
        draft.replace(target)
    finally:
        if replaced.exists() and not target.exists():
            replaced.rename(target)
        shutil.rmtree(scratch, ignore_errors=True)


def write_json(path: Path, value: Any) -> None:
    with atomic(path) as draft:
        draft.write_text(json.dumps(value, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
