"""Each set of weights is in memory once."""

import gc
import weakref

import torch

import learnerfix_nn
from learnerfix_nn.tasks.grammar.model import EditTagger


def taggers_in_memory():
    gc.collect()
    return sum(type(thing) is EditTagger for thing in gc.get_objects())


def test_models_that_consult_one_tagger_share_it():
    models = [learnerfix_nn.load("grammar")]
    before = taggers_in_memory()
    models += [learnerfix_nn.load(name) for name in ("spell", "tense", "correct")]
    assert taggers_in_memory() == before > 0


def test_options_stay_with_each_model_and_the_weights_go_with_the_last(trained):
    bold, shy = (learnerfix_nn.load(trained("tense"), precision="fp32", threshold=t) for t in (1, 0))
    assert bold.model is shy.model
    assert (bold.threshold, shy.threshold) == (1, 0)
    assert learnerfix_nn.load(trained("tense"), precision="bf16").model is not bold.model
    network = weakref.ref(bold.model)
    del bold, shy
    gc.collect()
    assert network() is None


def test_loading_draws_no_random_numbers(trained):
    """Or a seeded run would differ by whether its analyzer was in the store already."""
    folder = trained("syntax")
    gc.collect()
    before = torch.get_rng_state()
    learnerfix_nn.load(folder)
    assert torch.equal(torch.get_rng_state(), before)
