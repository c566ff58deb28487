"""Being asked to stop, as a scheduler does before it kills a job."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ASKING = [getattr(signal, name) for name in ("SIGTERM", "SIGUSR1") if hasattr(signal, name)]


@contextmanager
def stop_requests() -> Iterator[list[int]]:
    """A list that gets the number of each such signal, in place of its ending the process."""
    received: list[int] = []
    handled = _ASKING if threading.current_thread() is threading.main_thread() else []
    earlier = {number: signal.signal(number, lambda number, _: received.append(number)) for number in handled}
    try:
        yield received
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
