import torch

from learnerfix_nn.layers.sentence_cache import SentenceCache, map_batches


class Doubler:
    def __init__(self):
        self.computed = []

    def __call__(self, *numbers):
        return map_batches(self, [{"ids": torch.tensor([number])} for number in numbers], "ids", 2, self._compute)

    def _compute(self, examples):
        self.computed += [example["ids"].item() for example in examples]
        return [2 * example["ids"].item() for example in examples]


def test_only_new_examples_are_computed_and_the_oldest_are_forgotten():
    double, other = Doubler(), Doubler()
    with SentenceCache(3).active():
        assert double(1, 2, 1, 3, 4) == [2, 4, 2, 6, 8]
        assert double(4, 1, 2) == [8, 2, 4]
        other(4)
    double(4)
    assert (double.computed, other.computed) == ([1, 2, 3, 4, 2, 4], [4])
