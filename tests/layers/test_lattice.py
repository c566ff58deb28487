import random
from itertools import pairwise, product

import pytest
import torch

from learnerfix_nn.layers.batching import collate
from learnerfix_nn.layers.lattice import lattice_tensors, log_partition, marginals, viterbi

TAGS = 3


def random_links(rng):
    last = rng.randint(1, 4)
    extra = [tuple(sorted(rng.sample(range(last + 1), 2))) for _ in range(rng.randint(0, 4))]
    links = [*pairwise(range(last + 1)), *extra]
    return rng.sample(links, len(links))


def node_paths(links, state=0):
    if state == max(target for _, target in links):
        yield []
    for node, (source, target) in enumerate(links):
        if source == state:
            yield from ([node, *rest] for rest in node_paths(links, target))


@pytest.mark.parametrize("seed", range(12))
def test_partition_marginals_and_best_path_match_brute_force(seed):
    rng = random.Random(seed)
    torch.manual_seed(seed)
    lattices = [random_links(rng) for _ in range(3)]
    batch = collate([lattice_tensors(*map(list, zip(*links, strict=True))) for links in lattices])
    emissions, transitions = torch.randn(*batch["source"].shape, TAGS), torch.randn(TAGS + 1, TAGS + 1)
    partition, probabilities, best = (f(emissions, transitions, batch) for f in (log_partition, marginals, viterbi))
    for row, links in enumerate(lattices):
        scores, taken = [], []
        for nodes in node_paths(links):
            for tags in product(range(TAGS), repeat=len(nodes)):
                taken.append(torch.zeros_like(emissions[row]))
                taken[-1][nodes, list(tags)] = 1
                moves = pairwise([0, *(tag + 1 for tag in tags), 0])
                scores.append((taken[-1] * emissions[row]).sum() + sum(transitions[move] for move in moves))
        scores, taken = torch.stack(scores), torch.stack(taken)
        torch.testing.assert_close(partition[row], scores.logsumexp(0))
        torch.testing.assert_close(probabilities[row], (scores.softmax(0)[:, None, None] * taken).sum(0))
        assert torch.equal(best[row], taken[scores.argmax()].bool())
