"""Preparing data in other processes, so that a GPU does not wait for it."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, TypeVar

import torch
from torch.utils.data import DataLoader

from learnerfix_nn.training.signals import STOP_SIGNALS

Item = TypeVar("Item")
Result = TypeVar("Result")


@contextmanager
def in_workers(
    prepare: Callable[[Item], Result], items: Sequence[Item], workers: int, pinned: bool = False
) -> Iterator[Iterator[Result]]:
    """Give `prepare` of each item in order, made ahead by `workers` processes, or by this one if there are none.

    `pinned` results go to a GPU sooner. Workers are forked, so that they need no copy of what `prepare` reads.
    """
    workers = workers if "fork" in multiprocessing.get_all_start_methods() else 0
    source: Any = items
    loader = DataLoader(
        source,
        batch_size=None,
        collate_fn=prepare,  # type: ignore[arg-type]
        num_workers=workers,
        multiprocessing_context="fork" if workers else None,
        worker_init_fn=_leave_signals_to_the_run,
        pin_memory=pinned,
        generator=torch.Generator(),  # Or it would draw from the run's own.
    )
    with closing(result for result in loader) as results:  # Closing it ends the workers.
        yield results


def _leave_signals_to_the_run(_: int) -> None:
    """A scheduler signals every process of a job, and the run needs its workers until it has saved."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
