"""A time at which long work gives up. A thread cannot be stopped from outside, so the work itself must look."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_deadline = ContextVar("deadline", default=math.inf)


@contextmanager
def at(moment: float) -> Iterator[None]:
    """Set the deadline of a block, on the clock of `time.monotonic`."""
    token = _deadline.set(moment)
    try:
        yield
    finally:
        _deadline.reset(token)


def check() -> None:
    """Raise TimeoutError once the deadline has passed."""
    if time.monotonic() > _deadline.get():
        raise TimeoutError
