"""Remembering what a network made of each example, so that an edited essay costs only its changed sentences.

An entry is a digest of the network's whole input, and the numbers that came out. So it holds no text, and it can never
be stale: an example that draws on the rest of its essay has another digest once that has changed.
"""

import hashlib
from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, TypeVar

from learnerfix_nn import deadline
from learnerfix_nn.layers.batching import Tensors, batches_by_length

Output = TypeVar("Output")
Compute = Callable[[Sequence[Tensors]], Sequence[Output]]

_SHARED_OUTPUTS = 50_000

_active: ContextVar["SentenceCache | None"] = ContextVar("sentence_cache", default=None)


def map_batches(
    network: object, examples: Sequence[Tensors], length_of: str, budget: int, run_batch: Compute[Output]
) -> Sequence[Output]:
    """An output for each example, from batches of at most `budget` items of the tensor `length_of`.

    An active cache saves some of the work. So an output must depend on `network` and its example alone, and be plain
    numbers: no text, and no view of a batch.
    """

    def compute(wanted: Sequence[Tensors]) -> list[Output]:
        found: dict[int, Output] = {}
        for indices in batches_by_length([len(example[length_of]) for example in wanted], budget):
            deadline.check()
            found.update(zip(indices, run_batch([wanted[index] for index in indices]), strict=True))
        return [found[index] for index in range(len(wanted))]

    cache = _active.get()
    return cache.outputs(network, examples, compute) if cache else compute(examples)


def shared_outputs() -> AbstractContextManager[None]:
    """Models that run inside put a sentence through a network that they share only once."""
    return nullcontext() if _active.get() else SentenceCache(_SHARED_OUTPUTS).active()


class SentenceCache:
    """Keeps the `size` outputs that were used last. The networks must outlive it, and not learn."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._outputs: OrderedDict[tuple[int, bytes], Any] = OrderedDict()

    @contextmanager
    def active(self) -> Iterator[None]:
        """Let the networks that run inside use this cache."""
        token = _active.set(self)
        try:
            yield
        finally:
            _active.reset(token)

    def outputs(self, network: object, examples: Sequence[Tensors], compute: Compute[Output]) -> list[Output]:
        """Give a network's output for each example, computing only those that are not kept."""
        keys = [(id(network), _digest(example)) for example in examples]
        if new := {key: example for key, example in zip(keys, examples, strict=True) if key not in self._outputs}:
            self._outputs.update(zip(new, compute(list(new.values())), strict=True))
        for key in keys:
            self._outputs.move_to_end(key)
        outputs = [self._outputs[key] for key in keys]
        while len(self._outputs) > self._size:
            self._outputs.popitem(last=False)
        return outputs


def _digest(example: Tensors) -> bytes:
    digest = hashlib.blake2b(digest_size=16)
    for name, tensor in example.items():
        digest.update(f"{name}{tensor.shape}".encode() + tensor.numpy().tobytes())
    return digest.digest()
