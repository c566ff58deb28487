"""The edit scorer that reads a sentence and an edit together."""

import json
import os

import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.encoder import Encoder, EncoderSettings
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.cross_encoder import encode_edit
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits

DEVICE = os.environ.get("LEARNERFIX_TEST_DEVICE", "cpu")
WORDS = ["cat", "sat", "on", "the"]
PIECES = [("<unk>", 0.0), ("<s>", 0.0), ("</s>", 0.0), *((f"▁{word}", -1.0) for word in WORDS)]
ENCODER = Encoder(EncoderSettings(tune_embeddings=True, layers=1, width=32), PIECES)


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=70), st.data())
def test_the_four_positions_are_the_ends_of_the_span_before_and_after(words, data):
    start = data.draw(st.integers(0, len(words) - 1))
    edit = TokenEdit(start, data.draw(st.integers(start, len(words))), ("on", "the")[: data.draw(st.integers(1, 2))])
    example = encode_edit(tuple(words), edit, ENCODER)
    source, edited = [*words, "</s>"], [*apply_edits(tuple(words), [edit]), "</s>"]
    read = [PIECES[index][0].lstrip("▁") for index in example["ids"][example["positions"]]]
    assert read == [source[start], source[edit.end], edited[start], edited[start + len(edit.words)]]


@pytest.fixture(scope="module")
def settings(pretrained, tmp_path_factory):
    path = tmp_path_factory.mktemp("lists") / "lists.jsonl"
    lists = [
        {"source": f"{who} go home", "candidates": [f"{who} {verb} home" for verb in ("saw", "went")]}
        | {"references": [f"{who} went home"]}
        for who in ["I", "We", "They", "She"] * 25
    ]
    path.write_text("".join(json.dumps(entry) + "\n" for entry in lists))
    shared = ["experiment=rerank", "task.tagger=null", "data.corpora=[]", f"data.train={path}", "trainer.epochs=1"]
    shared += ["task.judge_trainer.batch_tokens=128", "task.judge_trainer.epochs=6", f"device={DEVICE}"]
    learning = [f"task.judge_lists={path}", f"encoder={pretrained}", "encoder.adapter_rank=2", "encoder.focus=false"]
    return shared, learning


@pytest.fixture(scope="module")
def trained(settings, tmp_path_factory):
    shared, learning = settings
    return learnerfix_nn.train(*shared, *learning, f"output_dir={tmp_path_factory.mktemp('run')}")


def scores_of(folder):
    scorer = learnerfix_nn.load(folder, device="cpu", precision="fp32").model.edit_scorer
    edits = [(("We", "go", "home"), TokenEdit(1, 2, (verb,))) for verb in ("went", "saw")]
    return scorer.score(edits, Runtime.choose("cpu", "fp32"))


def test_it_learns_which_of_a_correctors_edits_are_right(trained):
    right, wrong = scores_of(trained)
    assert right > 1 and wrong < -1


def test_a_run_on_lists_alone_borrows_it(settings, trained, tmp_path):
    borrower = learnerfix_nn.train(*settings[0], f"task.judge_from={trained}", f"output_dir={tmp_path}")
    assert scores_of(borrower) == scores_of(trained)


def test_it_starts_from_a_taggers_adapters(settings, essays, pretrained, tmp_path):
    shared, learning = settings
    encoder = [f"encoder={pretrained}", "encoder.adapter_rank=2", "encoder.tuned_layers=1"]
    tagger = learnerfix_nn.train(
        "task=grammar", "data=files", f"data.train={essays}", *encoder, "trainer.epochs=1", f"output_dir={tmp_path}/a"
    )
    still = [f"task.judge_adapters={tagger}", "task.judge_trainer.encoder_learning_rate=1e-12"]
    run = learnerfix_nn.train(*shared, *learning, *encoder, *still, f"output_dir={tmp_path}/b")
    theirs, ours = (Checkpoint.read(locate(folder)).weights for folder in (tagger, run))
    adapters = [name for name in theirs if name.startswith("encoder.")]
    assert adapters and all(torch.equal(theirs[name], ours[f"edit_scorer.{name}"]) for name in adapters)
    with pytest.raises(InputError, match=r"another encoder\.tuned_layers"):
        learnerfix_nn.train(*shared, *learning, "encoder.tuned_layers=2", *still, f"output_dir={tmp_path}/c")
