"""Every task trains, resumes, loads and predicts on one device, in each precision. `make check-gpu` runs it on CUDA.

All the models are tiny and made here, so it needs no network and no shipped weights.
"""

import os

import pytest
from marks import slow_but
from test_tasks import INPUTS, TASKS, TEXTS, assert_same

import learnerfix_nn
from learnerfix_nn.layers.runtime import Runtime, has_native_bf16

DEVICE = os.environ.get("LEARNERFIX_TEST_DEVICE", "cpu")
PRECISIONS = ["fp16"] if DEVICE == "cpu" else ["fp32", "bf16", "fp16"]  # On a CPU, other tests have the rest.
OPTIONS = {"tense": {"threshold": 1}, "proofread": {"threshold": 0.01}, "grammar": {"threshold": 0.02}}
SUBJECTS = ["I", "We", "They"]
VERBS = [("go", "go", "VBP"), ("went", "go", "VBD"), ("see", "see", "VBP"), ("saw", "see", "VBD")]


def tree(subject, verb, lemma, tag):
    words = [(subject, subject, "PRON", "PRP", 2, "nsubj"), (verb, lemma, "VERB", tag, 0, "root")]
    words.append((".", ".", "PUNCT", ".", 2, "punct"))
    return "".join("{}\t{}\t{}\t{}\t{}\t_\t{}\t{}\t_\t_\n".format(n, *word) for n, word in enumerate(words, 1)) + "\n"


@pytest.fixture(scope="module")
def on_the_device(tiny, tmp_path_factory):
    folder = tmp_path_factory.mktemp("analyzer")
    treebank, pairs = folder / "few.conllu", folder / "pairs.tsv"
    treebank.write_text("".join(tree(subject, *verb) for subject in SUBJECTS for verb in VERBS))
    pairs.write_text("".join(f"{who} went. {who} see.\t{who} went. {who} saw.\n" for who in SUBJECTS * 3))
    of_task = {
        "syntax": [f"data.train={treebank}", "encoder.vocabulary_size=40", "task.model.width=32"],
        "tense": [f"data.train={pairs}", "encoder.vocabulary_size=40", "task.min_feature_count=1"],
        "slash": ["task.start_from=null"],
        "rerank": ["task.model.features.language_model=false"],
    }

    def settings(task, output, *more):
        return tiny(task, output, f"device={DEVICE}", f"analyzer={folder}", *of_task.get(task, []), *more)

    # Tense needs an analyzer that has every verb right, so it learns alike wherever the tasks are tested.
    alike = ["device=cpu", "precision=fp32", f"data.dev={treebank}", "trainer.batch_tokens=16"]
    learnerfix_nn.train(*settings("syntax", folder, "trainer.epochs=40", "trainer.patience=40", *alike))
    return settings


@pytest.fixture(scope="session")
def language_model():
    """In place of the one that needs a download."""
    return "null"


@pytest.mark.parametrize("precision", PRECISIONS)
@pytest.mark.parametrize("task", slow_but({"grammar"}, TASKS))
def test_contract(task, precision, on_the_device, tmp_path):
    if precision == "bf16" and not has_native_bf16(Runtime.choose(DEVICE).device):
        pytest.skip("this GPU has no bf16")
    settings = on_the_device(task, tmp_path, f"precision={precision}", "trainer.epochs=1")
    settings.append("trainer.gradient_checkpointing=true")
    folder, inputs = learnerfix_nn.train(*settings), INPUTS.get(task, TEXTS)
    assert learnerfix_nn.train(*settings, "resume=true") == folder

    def load(device, precision):
        return learnerfix_nn.load(folder, device=device, precision=precision, **OPTIONS.get(task, {}))

    assert len(load(DEVICE, precision)(inputs)) == len(inputs)
    on_a_cpu = load("cpu", "fp32")
    assert_same(load(DEVICE, "fp32")(inputs), map(on_a_cpu, inputs))
