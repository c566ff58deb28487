"""Learning from teachers that tag each batch."""

import json
import os

import pytest
import torch

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.batching import collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.grammar.learning.distillation import Distillation, Teacher, word_keys
from learnerfix_nn.tasks.grammar.model import build_model

DEVICE = os.environ.get("LEARNERFIX_TEST_DEVICE", "cpu")
CPU = Runtime.choose("cpu", "fp32")
SENTENCES = [("She", "went", "to", "the", "shop", "."), ("The", "zorblax", "go")]


@pytest.fixture(scope="module")
def settings(essays, pretrained):
    shared = ["task=grammar", "data=files", f"data.train={essays}", f"encoder={pretrained}", "encoder.adapter_rank=2"]
    shared += ["trainer.epochs=1", "trainer.learning_rate=0.01", "trainer.batch_tokens=256", f"device={DEVICE}"]
    return lambda folder, *more: [*shared, f"output_dir={folder}", *more]


@pytest.fixture(scope="module")
def teacher(settings, tmp_path_factory):
    return str(learnerfix_nn.train(*settings(tmp_path_factory.mktemp("teacher"))))


def tagger_of(name):
    return Checkpoint.read(locate(name)).model(build_model, CPU)


def loss_of(student, teacher):
    batch = collate([student.inputs(words) | {"word_keys": word_keys(words)} for words in SENTENCES])
    return Distillation(student, [Teacher(teacher, student, CPU)])(batch)


def test_a_student_that_is_its_teacher_has_nothing_to_learn(teacher):
    student = tagger_of(teacher)
    heads = [p for name, p in student.named_parameters() if not name.startswith("encoder.")]

    def steepest():
        return max(gradient.abs().max() for gradient in torch.autograd.grad(loss_of(student, teacher), heads))

    assert steepest() < 1e-6
    with torch.no_grad():
        student.insertion.bias[0] += 3
    assert steepest() > 1e-3


def test_phrases_are_matched_by_their_words(teacher):
    checkpoint = Checkpoint.read(locate(teacher))
    phrases, same = checkpoint.vocabulary["phrases"], tagger_of(teacher)
    other = build_model(checkpoint.settings, checkpoint.vocabulary | {"phrases": [phrases[2], "zorblax", phrases[1]]})
    states, keys = torch.randn(1, same.encoder.width), word_keys([phrases[0].upper()])
    (whole,), (fewer,) = (Teacher(teacher, student, CPU).replacements(states, keys) for student in (same, other))
    assert whole[1] == 0  # The word itself, though the other student lacks it.
    assert torch.allclose(fewer, torch.tensor([1 - whole[3] - whole[2], whole[3], 0, whole[2]]), atol=1e-5)


def test_a_run_learns_from_its_teacher_on_unlabelled_essays_alone(settings, teacher, tmp_path):
    essays = tmp_path / "essays.jsonl"
    essays.write_text("".join(json.dumps({"text": " ".join(words)}) + "\n" for words in SENTENCES * 300))
    taught = [f"task.teachers=[{teacher}]", f"task.unlabelled=[{essays}]", "task.model.spelling=false"]
    taught += [f"task.mix.{share}=0" for share in ("erroneous", "correct", "prose", "error_rate", "messages")]
    untrained = build_model(Checkpoint.read(locate(teacher)).settings, Checkpoint.read(locate(teacher)).vocabulary)
    student = tagger_of(str(learnerfix_nn.train(*settings(tmp_path / "student", *taught))))
    floor = loss_of(tagger_of(teacher), teacher)
    assert 0 < loss_of(student, teacher) - floor < (loss_of(untrained.eval(), teacher) - floor) / 5


def test_adapters_grow_without_changing_what_the_start_says(settings, teacher, tmp_path):
    still = ["trainer.learning_rate=1e-12", "trainer.encoder_learning_rate=1e-12", f"task.teachers=[{teacher}]"]
    grown = learnerfix_nn.train(*settings(tmp_path, f"task.start_from={teacher}", "encoder.adapter_rank=5", *still))
    assert Checkpoint.read(locate(grown)).settings["encoder"]["adapter_rank"] == 5
    assert loss_of(tagger_of(grown), teacher).item() == pytest.approx(loss_of(tagger_of(teacher), teacher).item())


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (["task.unlabelled=[essays.jsonl]"], "needs task.teachers"),
        (["task.teachers=[tense]"], "must be a grammar checkpoint"),
        (["task.teachers=[{}]", "task.wide_tags=true"], "other tags"),
        (
            ["task.teachers=[{}]", "encoder.name=null", "encoder.adapter_rank=0", "encoder.tune_embeddings=true"],
            "other subwords",
        ),
    ],
)
def test_a_teacher_that_does_not_fit_is_refused(mistake, message, settings, teacher, tmp_path):
    with pytest.raises(InputError, match=message):
        learnerfix_nn.train(*settings(tmp_path / "run", *(word.format(teacher) for word in mistake)))
    assert not (tmp_path / "run").exists()
