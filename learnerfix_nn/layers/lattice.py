"""A CRF over a lattice whose nodes each carry a tag. One recursion gives the partition, marginals and best path."""

from collections.abc import Callable

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors

IMPOSSIBLE = -1e4  # Finite, so that a state which no path reaches has a gradient of zero and not NaN.


def lattice_tensors(sources: list[int], targets: list[int]) -> Tensors:
    """Node `i` leads from state `sources[i]` to the later state `targets[i]`. Paths run from 0 to the last state."""
    arrived: dict[int, int] = {}
    slots = []
    for target in targets:
        slots.append(arrived.get(target, 0))
        arrived[target] = slots[-1] + 1
    return {name: torch.tensor(values) for name, values in [("source", sources), ("target", targets), ("slot", slots)]}


def log_partition(emissions: Tensor, transitions: Tensor, lattice: Tensors) -> Tensor:
    """Sum the scores of all paths through a lattice, in logarithms.

    emissions: [batch, nodes, tags]; transitions: [1 + tags, 1 + tags], with index 0 for either end. -> [batch]
    """
    return _total(emissions, transitions, lattice, torch.logsumexp)


def marginals(emissions: Tensor, transitions: Tensor, lattice: Tensors) -> Tensor:
    """The probability that a path takes each node with each tag: [batch, nodes, tags]."""
    return _gradient(emissions, transitions, lattice, torch.logsumexp)


def viterbi(emissions: Tensor, transitions: Tensor, lattice: Tensors) -> Tensor:
    """Mark the nodes and tags of the best path: [batch, nodes, tags]."""
    return _gradient(emissions, transitions, lattice, lambda scores, dim: scores.max(dim).values) > 0.5


def _gradient(emissions: Tensor, transitions: Tensor, lattice: Tensors, add: Callable[[Tensor, int], Tensor]) -> Tensor:
    with torch.enable_grad():
        emissions = emissions.detach().requires_grad_()
        return torch.autograd.grad(_total(emissions, transitions.detach(), lattice, add).sum(), emissions)[0]


def _total(emissions: Tensor, transitions: Tensor, lattice: Tensors, add: Callable[[Tensor, int], Tensor]) -> Tensor:
    batch, _, tags = emissions.shape
    rows = torch.arange(batch, device=emissions.device)
    # Lay the nodes out by the state they arrive at. Padding arrives at state 0, which is never read.
    places = rows[:, None], lattice["target"], lattice["slot"]
    shape = batch, int(lattice["target"].max()) + 1, int(lattice["slot"].max()) + 1
    arriving = emissions.new_full((*shape, tags), IMPOSSIBLE).index_put(places, emissions)
    sources = lattice["source"].new_zeros(shape).index_put(places, lattice["source"])

    arrived = []  # For each state, the score of the paths to it by their last tag: [batch, tags]
    leaving = [transitions[0, 1:].expand(batch, -1)]  # The same, by the tag that comes next.
    between = transitions[1:, 1:]
    for state, nodes in enumerate(arriving.unbind(1)[1:], 1):
        before = torch.stack(leaving, 1).gather(1, sources[:, state, :, None].expand(-1, -1, tags))
        arrived.append(add(before + nodes, 1))
        leaving.append(add(arrived[-1][:, :, None] + between, 1))
    return add(torch.stack(arrived, 1)[rows, lattice["target"].amax(1) - 1] + transitions[1:, 0], 1)
