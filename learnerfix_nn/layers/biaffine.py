"""Biaffine scoring (Dozat and Manning 2017), and the best dependency tree under such scores."""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn


class Biaffine(nn.Module):
    """Scores a dependent against a head, `outputs` ways."""

    def __init__(self, width: int, outputs: int = 1) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.zeros(width + 1, outputs, width + 1))

    def all_pairs(self, dependents: Tensor, heads: Tensor) -> Tensor:
        """Score every dependent against every head.

        [batch, n, width], [batch, m, width] -> [batch, n, m, outputs]
        """
        return torch.einsum("bnoj,bmj->bnmo", self._project(dependents), _with_bias(heads))

    def forward(self, dependents: Tensor, heads: Tensor) -> Tensor:
        """Each dependent against its own head: [batch, n, width] twice -> [batch, n, outputs]"""
        return (self._project(dependents) * _with_bias(heads)[..., None, :]).sum(-1)

    def _project(self, dependents: Tensor) -> Tensor:
        return (_with_bias(dependents) @ self.weight.flatten(1)).unflatten(-1, self.weight.shape[1:])


def _with_bias(vectors: Tensor) -> Tensor:
    return torch.cat([vectors, torch.ones_like(vectors[..., :1])], -1)


def best_tree(scores: NDArray[np.floating]) -> list[int]:
    """The heads of the best tree with one root word, given [words, 1 + words] scores whose column 0 is the root."""
    words = len(scores)
    graph = np.full((words + 1, words + 1), -np.inf)
    graph[1:] = scores
    np.fill_diagonal(graph, -np.inf)
    heads = _chu_liu_edmonds(graph)[1:].tolist()
    if heads.count(0) == 1:
        return heads
    # Every tree needs a root arc. Make each dearer than anything a second could gain, though the search is slower so.
    graph[1:, 0] -= 1 + words * np.ptp(graph[np.isfinite(graph)])
    return _chu_liu_edmonds(graph)[1:].tolist()


def _cycle(heads: NDArray[np.intp]) -> list[int]:
    parents, reaches_root = heads.tolist(), {0}
    for node in range(1, len(parents)):
        path: dict[int, int] = {}
        while node not in reaches_root:
            if node in path:
                return list(path)[path[node] :]
            path[node] = len(path)
            node = parents[node]
        reaches_root.update(path)
    return []


def _chu_liu_edmonds(graph: NDArray[np.float64]) -> NDArray[np.intp]:
    """graph[dependent, head]. Contract each cycle of the greedy choice to one node, then open them in reverse."""
    contractions = []
    heads = graph.argmax(1)
    while cycle := _cycle(heads):
        inside, outside = np.array(cycle), np.delete(np.arange(len(graph)), cycle)
        entering = graph[inside[:, None], outside] - graph[inside, heads[inside]][:, None]
        leaving = graph[outside[:, None], inside]
        contractions.append((heads, inside, outside, entering.argmax(0), leaving.argmax(1)))
        remaining = np.append(outside, cycle[0])  # The cycle's node comes last.
        graph = graph[remaining[:, None], remaining]
        graph[:-1, -1], graph[-1, :-1] = leaving.max(1), entering.max(0)
        heads = graph.argmax(1)
    for opened, inside, outside, entries, exits in reversed(contractions):
        under_cycle = heads[:-1] == len(outside)
        opened[outside] = np.where(under_cycle, inside[exits], np.append(outside, 0)[heads[:-1]])
        opened[inside[entries[heads[-1]]]] = outside[heads[-1]]
        heads = opened
    return heads
