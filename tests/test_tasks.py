"""The contract that every task keeps: train, save, load, predict, and a batch gives what single texts give."""

import json
import pkgutil
from dataclasses import replace
from pathlib import Path

import pytest

import learnerfix_nn
from learnerfix_nn import tasks
from learnerfix_nn.cli.evaluate import evaluate
from learnerfix_nn.cli.hydra_app import compose

TASKS = [module.name for module in pkgutil.iter_modules(tasks.__path__) if module.ispkg]
TEXTS = ["Last year I go to Paris and I see the towr. It is big.", "", " \n", "😀 e\u0301", "She have went home\r\n"]


def comparable(result):
    """Confidence may move in its last digit with the padding of a batch."""
    if not hasattr(result, "edits"):
        return result
    return [replace(edit, confidence=pytest.approx(edit.confidence, abs=0.002)) for edit in result.edits]


@pytest.mark.parametrize("task", TASKS)
def test_contract(task, run, tiny, tmp_path):
    folder = run(tiny(task, tmp_path))
    files = {path.name for path in (folder / "checkpoint").iterdir()}
    assert files == {"config.json", "vocabulary.json", "model.safetensors", "README.md"}
    assert len(json.loads((folder / "metrics.json").read_text())["epochs"]) >= 2
    model = learnerfix_nn.load(folder / "checkpoint", precision="fp32")
    assert [comparable(result) for result in model(TEXTS)] == [getattr(r, "edits", r) for r in map(model, TEXTS)]
    assert model([]) == []


@pytest.mark.parametrize("recipe", ["tense_svm", "tense_gsvm", "tense_ucrf", "tense_paper"])
def test_the_papers_recipes_train_and_evaluate(recipe, run, essays, tmp_path):
    data = ["data=files", f"data.train={essays}"]
    folder = run([f"experiment={recipe}", *data, f"output_dir={tmp_path}", "trainer.epochs=1"])
    figures = evaluate(compose("evaluate", [f"checkpoint={folder}", *data, f"output_dir={folder}"]))
    assert figures == json.loads((folder / "evaluation.json").read_text())["metrics"]
    assert figures["ceiling"] > 50
    assert all((folder / name).stat().st_size for name in ("curves.png", "confusions.png", "confusions.csv"))


def test_the_gpu_recipe_runs_on_a_tiny_encoder(run, essays, tmp_path):
    small = ["encoder=sentence-transformers/all-MiniLM-L6-v2", "encoder.layers=1", "task.generated.epochs=1"]
    files = ["data=files", f"data.train={essays}", f"output_dir={tmp_path}"]
    model = learnerfix_nn.load(run(["experiment=tense_gpu", *small, *files, "trainer.epochs=1"])).model
    assert all(parameter.requires_grad for parameter in model.encoder.parameters())


@pytest.mark.parametrize("recipe", sorted((Path(__file__).parent.parent / "configs/experiment").glob("*.yaml")))
def test_each_recipe_names_its_task(recipe):
    assert compose("train", [f"experiment={recipe.stem}"])["task"]["name"] == recipe.stem.partition("_")[0]
