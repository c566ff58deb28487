"""One thread behind a bounded queue. Requests that wait together for the same work are done as one batch."""

import asyncio
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

from starlette.exceptions import HTTPException

from learnerfix_nn import deadline
from learnerfix_nn.predictor import regroup
from learnerfix_nn.server import limits

Result = TypeVar("Result")
Compute = Callable[[list[Any]], list[Any]]

_LINGER_SECONDS = 0.02  # How long a request waits for company.


@dataclass(eq=False)
class _Job:
    compute: Compute
    items: Sequence[Any]
    size: int
    arrival: float = field(default_factory=time.monotonic)
    answer: Future[list[Any]] = field(default_factory=Future)


class Batcher:
    """`capacity` bounds the total size of the waiting jobs, and `batch_size` that of the jobs done together."""

    def __init__(self, capacity: int, batch_size: int = 0) -> None:
        self._capacity, self._batch_size = capacity, batch_size
        self._waiting: list[_Job] = []
        self._lock = threading.Lock()
        self._thread = ThreadPoolExecutor(1, "learnerfix")

    async def map(self, compute: Compute, items: Sequence[Any], size: int) -> list[Any]:
        """`compute(items)`, in one call with the items of others whose `compute` is equal to this one."""
        job = _Job(compute, items, size)
        with self._lock:
            load = size + sum(waiting.size for waiting in self._waiting)
            if load > self._capacity or len(self._waiting) >= limits.WAITING_REQUESTS:
                raise HTTPException(503, "the server's queue is full; try again shortly", {"Retry-After": "10"})
            self._waiting.append(job)
        self._thread.submit(self._run_next_batch)
        try:
            return await asyncio.wait_for(asyncio.wrap_future(job.answer), limits.REQUEST_SECONDS)
        except TimeoutError:
            advice = "send a shorter text, or try again later"
            raise HTTPException(503, f"the request took more than {limits.REQUEST_SECONDS} seconds; {advice}") from None

    async def call(self, function: Callable[[], Result], size: int) -> Result:
        """A job that shares no batch."""
        return (await self.map(lambda _: [function()], [None], size))[0]

    def _run_next_batch(self) -> None:
        if not self._waiting:  # An earlier batch took this turn's job along.
            return
        time.sleep(max(0, self._waiting[0].arrival + _LINGER_SECONDS - time.monotonic()))
        if batch := [job for job in self._take_batch() if job.answer.set_running_or_notify_cancel()]:
            _run(batch)

    def _take_batch(self) -> list[_Job]:
        """The oldest job, and as many of its kind as fit."""
        with self._lock:
            first, *others = self._waiting
            batch, size = [first], first.size
            for job in others:
                if job.compute == first.compute and size + job.size <= self._batch_size:
                    batch.append(job)
                    size += job.size
            self._waiting = [job for job in others if job not in batch]
        return batch


def _run(batch: list[_Job]) -> None:
    try:
        with deadline.at(max(job.arrival for job in batch) + limits.REQUEST_SECONDS):
            results = batch[0].compute([item for job in batch for item in job.items])
    except Exception as error:
        if len(batch) == 1:
            batch[0].answer.set_exception(error)
        else:  # One request's fault must not fail the others, nor be shown to them.
            for job in batch:
                _run([job])
        return
    for job, answer in zip(batch, regroup(results, (job.items for job in batch)), strict=True):
        job.answer.set_result(answer)
