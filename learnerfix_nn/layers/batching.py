"""Examples into padded batches, and long sequences into windows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

Tensors = dict[str, Tensor]


def collate(examples: Sequence[Tensors], device: torch.device | None = None) -> Tensors:
    """Pad each tensor's first dimension with zeros. A mask is therefore a tensor of ones in its example."""
    return {key: pad_sequence([e[key] for e in examples], batch_first=True).to(device) for key in examples[0]}


def batches_by_length(lengths: Sequence[int], budget: int, rng: np.random.Generator | None = None) -> list[list[int]]:
    """Indices grouped so that a padded batch holds at most `budget` items. `rng` varies the groups and their order."""
    keys = np.asarray(lengths) * (rng.uniform(0.92, 1.08, len(lengths)) if rng else 1)
    batches: list[list[int]] = []
    longest = 0
    for index in np.argsort(keys, kind="stable").tolist():
        longest = max(longest, lengths[index])
        if not batches or longest * (len(batches[-1]) + 1) > budget:
            batches.append([])
            longest = lengths[index]
        batches[-1].append(index)
    if rng:
        rng.shuffle(batches)
    return batches


class Window(NamedTuple):
    """A model sees `start:stop`, and its answers are kept for `keep_start:keep_stop`."""

    start: int
    stop: int
    keep_start: int
    keep_stop: int


def windows(length: int, size: int) -> Iterator[Window]:
    """Even, overlapping windows of at most `size`, whose kept parts tile the sequence."""
    margin = size // 8
    count = max(1, -(-(length - 2 * margin) // (size - 2 * margin)))
    inner = [margin + (length - 2 * margin) * index // count for index in range(1, count)]
    for keep_start, keep_stop in zip([0, *inner], [*inner, length], strict=True):
        yield Window(max(0, keep_start - margin), min(length, keep_stop + margin), keep_start, keep_stop)


def gather(states: Tensor, positions: Tensor) -> Tensor:
    """Pick each row's states at its positions.

    [batch, length, width] at [batch, count] -> [batch, count, width].
    """
    return states.gather(1, positions[..., None].expand(-1, -1, states.size(-1)))
