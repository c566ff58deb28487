"""Being asked to stop, as a scheduler does before it kills a job."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGUSR1", "SIGUSR2") if hasattr(signal, name)]


@contextmanager
def stop_requests() -> Iterator[list[int]]:
    """A list that gets the number of each such signal, in place of its ending the process.

    A handler that was there before is called as the process exits: submitit's then requeues the job.
    """
    received: list[int] = []
    handled = STOP_SIGNALS if threading.current_thread() is threading.main_thread() else []
    earlier = {number: signal.signal(number, lambda number, _: received.append(number)) for number in handled}
    try:
        yield received
    except SystemExit:
        for number in dict.fromkeys(received):
            if callable(handler := earlier[signal.Signals(number)]):
                handler(number, None)
        raise
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
