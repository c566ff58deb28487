"""One stage of training goes on from another's checkpoint."""

import pytest
import torch

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.reading.tokenise import as_text
from learnerfix_nn.tasks.grammar.passages import split_passages
from learnerfix_nn.tasks.grammar.transforms import BASIC_OPERATIONS, Operation

STANDING_STILL = ["trainer.epochs=1", "trainer.learning_rate=1e-9", "trainer.encoder_learning_rate=1e-9"]


@pytest.fixture(scope="module")
def first(run, tiny, tmp_path_factory):
    return run(tiny("grammar", tmp_path_factory.mktemp("first"), "task.phrases=20", "trainer.epochs=1"))


def test_a_stage_keeps_what_was_learned_and_may_know_more_tags(first, run, tiny, tmp_path):
    wider = ["task.wide_tags=true", "task.passages=true", "task.mix.drills=0.01", "data=starter", "data.limit=20"]
    settings = [word for word in tiny("grammar", tmp_path) if not word.startswith("data")]
    second = run([*settings, f"task.start_from={first}", *wider, *STANDING_STILL])
    old, new = (Checkpoint.read(folder / "checkpoint") for folder in (first, second))

    assert (len(old.weights["operation.bias"]), len(new.weights["operation.bias"])) == (
        BASIC_OPERATIONS,
        len(Operation),
    )
    assert torch.equal(new.weights["operation.weight"][:BASIC_OPERATIONS], old.weights["operation.weight"])
    assert torch.equal(new.weights["word.weight"], old.weights["word.weight"])
    before, after = (dict(zip(c.vocabulary["phrases"], c.weights["insertion.bias"], strict=True)) for c in (old, new))
    assert len(after) > len(before)
    assert list(after)[:20] != list(before)
    assert all(after[phrase] == before[phrase] for phrase in before.keys() & after.keys())

    card = (second / "checkpoint/README.md").read_text()
    assert all(credit in card for credit in ("The trainer's own files", "Starter essays", "Drill sentences"))
    assert card.count("python train.py") == 2


def test_an_average_with_the_start_is_saved_but_not_trained_on(first, run, tiny, tmp_path):
    def weights(share):
        stage = [f"task.start_from={first}", f"task.start_share={share}", "task.phrases=20", "task.pretraining=[{}]"]
        folder = run(tiny("grammar", tmp_path / str(share), *stage, "trainer.epochs=1"))
        return Checkpoint.read(folder / "checkpoint").weights["word.weight"].float()

    start, learned = Checkpoint.read(first / "checkpoint").weights["word.weight"].float(), weights(0)
    assert (learned - start).abs().max() > 1e-3
    torch.testing.assert_close(weights(0.25), 0.25 * start + 0.75 * learned, atol=2e-4, rtol=0)


def test_an_average_needs_a_start(run, tiny, tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match=r"needs a task\.start_from"):
        run(tiny("grammar", tmp_path, "task.start_share=0.5"))


@pytest.mark.parametrize(("start", "message"), [("tense", "not a grammar one"), ("grammar", "encoder.adapter_rank=48")])
def test_a_start_that_does_not_fit_is_refused(start, message, run, tiny, tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match=message):
        run(tiny("grammar", tmp_path / "run", f"task.start_from={start}"))
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize(
    ("text", "passages"),
    [
        ("I ski. Because I can. It is fun.", ["I ski. Because I can.", "It is fun."]),
        ("A 20 ft. ladder fell. We ran.", ["A 20 ft. ladder fell.", "We ran."]),
        ("I ski.\nBecause I can.", ["I ski.", "Because I can."]),
        ("Why? Because I can.", ["Why?", "Because I can."]),
    ],
)
def test_a_possible_fragment_is_read_with_the_sentence_before_it(text, passages):
    assert [as_text([token.text for token in passage]) for passage in split_passages(text)] == passages
