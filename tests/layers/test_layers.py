from itertools import product

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.layers.batching import batches_by_length, collate, windows
from learnerfix_nn.layers.biaffine import best_tree
from learnerfix_nn.layers.crf import CRF
from learnerfix_nn.layers.encoder import Encoder, EncoderSettings
from learnerfix_nn.layers.recurrent import run_bilstm
from learnerfix_nn.layers.subwords import train_pieces

MINILM = "sentence-transformers/all-MiniLM-L6-v2"


@pytest.mark.parametrize("seed", range(5))
def test_crf_marginals_match_brute_force(seed):
    torch.manual_seed(seed)
    crf, emissions, lengths = CRF(3).requires_grad_(False), torch.randn(3, 4, 3), [4, 2, 1]
    for parameter in crf.parameters():
        parameter.normal_()
    marginals = crf.marginals(emissions, torch.arange(4) < torch.tensor(lengths)[:, None])
    for row, length in enumerate(lengths):
        paths = torch.tensor(list(product(range(3), repeat=length)))
        scores = crf.start_transitions[paths[:, 0]] + crf.end_transitions[paths[:, -1]]
        scores += emissions[row, torch.arange(length), paths].sum(1) + crf.transitions[paths[:, :-1], paths[:, 1:]].sum(
            1
        )
        expected = (scores.softmax(0)[:, None, None] * torch.nn.functional.one_hot(paths, 3)).sum(0)
        torch.testing.assert_close(marginals[row, :length], expected)


def test_an_lstm_reads_each_row_as_if_it_were_alone():
    torch.manual_seed(0)
    lstm, inputs, lengths = torch.nn.LSTM(3, 4, batch_first=True, bidirectional=True), torch.randn(3, 5, 3), [2, 5, 1]
    states = run_bilstm(lstm, inputs, torch.arange(5) < torch.tensor(lengths)[:, None])
    for row, length in enumerate(lengths):
        torch.testing.assert_close(states[row, :length], lstm(inputs[row, :length])[0])


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = word and heads[word - 1]
        return word == 0

    return list(heads).count(0) == 1 and all(map(reaches_root, range(1, len(heads) + 1)))


@pytest.mark.parametrize("words", range(1, 6))
def test_best_tree_matches_brute_force(words):
    trees = np.array([heads for heads in product(range(words + 1), repeat=words) if is_tree(heads)])
    for seed in range(100):
        scores = np.random.default_rng(seed).normal(size=(words, words + 1))
        assert best_tree(scores) == trees[scores[np.arange(words), trees].sum(1).argmax()].tolist()


@given(st.integers(1, 3000), st.integers(16, 512))
def test_windows_fit_overlap_and_keep_each_item_once(length, size):
    found = list(windows(length, size))
    assert [index for window in found for index in range(window.keep_start, window.keep_stop)] == list(range(length))
    assert all(window.stop - window.start <= size for window in found)
    assert all(window.start < window.keep_start for window in found[1:])
    assert (len(found) == 1) == (length <= size)


@given(st.lists(st.integers(1, 80)), st.booleans())
def test_batches_hold_each_example_once_and_keep_to_the_budget(lengths, shuffled):
    batches = batches_by_length(lengths, 64, np.random.default_rng(0) if shuffled else None)
    assert sorted(index for batch in batches for index in batch) == list(range(len(lengths)))
    assert all(len(batch) == 1 or len(batch) * max(lengths[i] for i in batch) <= 64 for batch in batches)


def everywhere(encoder, words):
    ids = torch.tensor(encoder.subwords.framed(encoder.subwords.encode(words)[0]))
    ones = torch.ones_like(ids, dtype=torch.bool)
    return {"ids": ids, "ids_mask": ones, "positions": torch.arange(len(ids)), "positions_mask": ones}


def test_focusing_on_every_position_is_the_pretrained_encoder():
    whole = Encoder(EncoderSettings(MINILM)).eval()
    focused = Encoder(EncoderSettings(MINILM, tuned_layers=2, adapter_rank=4, focus=True)).eval()
    batch = collate([everywhere(whole, ["We", "went", "home", "early"]), everywhere(whole, ["Go"])])
    mask = batch["positions_mask"]
    torch.testing.assert_close(focused(batch)[mask], whole(batch)[mask], atol=1e-4, rtol=0)
    assert {name.split(".")[-2] for name, p in focused.named_parameters() if p.requires_grad} == {"up", "down"}


def test_text_longer_than_the_encoder_is_not_cut_off():
    encoder = Encoder(
        EncoderSettings(tune_embeddings=True, width=32), train_pieces(["the cat sat on a mat"], 50)
    ).eval()
    one, other = (encoder(collate([everywhere(encoder, ["a"] * 1500 + [last])])) for last in ("the", "cat"))
    assert one.size(1) > 1500
    assert not torch.allclose(one[0, -2], other[0, -2])
