"""Where files live, and how they are written without ever being half there."""

import errno
import hashlib
import json
import os
import platform
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from learnerfix_nn.errors import InputError

_PACKAGE = Path(__file__).parent
_HOST = hashlib.sha256(platform.node().encode()).hexdigest()[:6]
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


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
    _sweep(target.parent)
    scratch = target.with_name(f".{target.name}.{_HOST}-{os.getpid()}-{uuid.uuid4().hex[:8]}")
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
    except Exception as error:
        # Libraries in other languages pass the system's message on, in errors of their own.
        if cause := next((message for message in map(os.strerror, _NO_ROOM) if message in str(error)), None):
            raise InputError(f"cannot write {target}: {cause}. What was saved before is kept") from None
        if isinstance(error, InputError) and str(draft) in str(error):
            raise InputError(str(error).replace(str(draft), str(target))) from None
        if isinstance(error, OSError) and str(error.filename).startswith(str(scratch)):
            raise OSError(error.errno, error.strerror, str(target)) from None
        raise
    finally:
        _clear(scratch, target)


def _clear(scratch: Path, target: Path) -> None:
    if os.path.exists(scratch / "old") and not target.exists():  # noqa: PTH110
        (scratch / "old").rename(target)
    shutil.rmtree(scratch, ignore_errors=True)


@cache
def _sweep(folder: Path) -> None:
    """Remove the drafts that killed processes of this machine left. Another machine's may still be in use."""
    for scratch in folder.glob(f".*.{_HOST}-*"):
        import psutil

        named = re.fullmatch(rf"\.(.+)\.{_HOST}-(\d{{1,9}})-[0-9a-f]{{8}}", scratch.name)
        if named and not psutil.pid_exists(int(named[2])):
            with suppress(OSError):  # Another process is at it too.
                _clear(scratch, folder / named[1])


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
