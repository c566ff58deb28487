"""Where files live, and how they are written without ever being half there."""

import errno
import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from learnerfix_nn.errors import InputError

_PACKAGE = Path(__file__).parent


def bundled(name: str) -> Path:
    """Find `configs` or `checkpoints`: inside the package in a wheel, beside it in a checkout."""
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def cache_root() -> Path:
    """Find the folder of all that is cached."""
    return Path(os.environ.get("LEARNERFIX_CACHE") or user_cache_path("learnerfix"))


def data_root(chosen: str | Path | None = None) -> Path:
    """Find the folder of the corpora."""
    return Path(chosen or os.environ.get("LEARNERFIX_DATA") or user_cache_path("learnerfix") / "data").expanduser()


def digest(*parts: Any) -> str:
    """A short name for JSON values or bytes."""
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(part if isinstance(part, bytes) else json.dumps(part, sort_keys=True).encode())
    return hashed.hexdigest()[:32]


@cache
def source_digest() -> str:
    """Part of a key, so that any edit of the package retires what the old code cached."""
    return digest(*(path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py"))))


@contextmanager
def atomic(target: Path) -> Iterator[Path]:
    """Yield a path at which to make a file or folder. It becomes `target` only if the block succeeds."""
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}")
    draft, replaced = scratch / "new", scratch / "old"
    try:
        scratch.mkdir()
        yield draft
        for path in (*draft.rglob("*"), draft):  # Or a power cut could leave the new name on an empty file.
            _sync(path)
        if draft.is_dir() and target.is_dir():
            target.rename(replaced)  # A rename cannot land on a folder that has files in it.
        draft.replace(target)
        _sync(target.parent)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise InputError(f"cannot write {target}: {error.strerror}. What was saved before is kept") from None
        raise
    finally:
        if replaced.exists() and not target.exists():
            replaced.rename(target)
        shutil.rmtree(scratch, ignore_errors=True)


def _sync(path: Path) -> None:
    try:
        descriptor = os.open(path, os.O_RDONLY)
    except PermissionError:  # Windows opens no folder.
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.EBADF, errno.ENOTSUP):  # Those say that it cannot be done here.
            raise
    finally:
        os.close(descriptor)


def write_json(path: Path, value: Any) -> None:
    """Write a JSON file, whole or not at all."""
    with atomic(path) as draft:
        draft.write_text(json.dumps(value, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
