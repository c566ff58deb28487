"""Locks that end with their holder, on disks that have `flock` and on those that lack it."""

import errno
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, SoftFileLease

LEASE_SECONDS = 60.0
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


@contextmanager
def locked(path: Path, wait: bool, outwait_the_dead: bool = False) -> Iterator[None]:
    """Raises `filelock.Timeout` if another process holds it and we may not `wait`.

    Without `flock` the lock is a lease, which its holder keeps renewing. Only by watching it for a while can we tell
    that the holder was killed.
    """
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(path, timeout=-1 if wait else 0, fallback_to_soft=False))
        except (OSError, NotImplementedError) as error:
            if isinstance(error, OSError) and error.errno not in _NO_FLOCK:
                raise
            timeout = -1 if wait else 1.5 * LEASE_SECONDS if outwait_the_dead else 0
            stack.enter_context(SoftFileLease(f"{path}.lease", lease_duration=LEASE_SECONDS, timeout=timeout))
        yield
