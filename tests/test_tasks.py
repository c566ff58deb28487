"""The contract that every task keeps: train, save, load, predict, and a batch gives what single texts give."""

import json
import pkgutil
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import torch
import torchcrf
from torch.overrides import TorchFunctionMode

import learnerfix_nn
from learnerfix_nn import tasks
from learnerfix_nn.layers.batching import collate
from learnerfix_nn.layers.crf import CRF
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.training.config import compose
from learnerfix_nn.training.examples import unpack
from learnerfix_nn.training.loop import Loop

TASKS = [module.name for module in pkgutil.iter_modules(tasks.__path__) if module.ispkg]
TEXTS = ["Last year I go to Paris and I see the towr. It is big.", "", " \n", "😀 e\u0301", "She have went home\r\n"]
INPUTS = {
    "rerank": [{"source": text, "candidates": [text.replace("go", "went"), "", f"{text} !"]} for text in TEXTS],
    "proofread": ["サーバを再起動して下さい。ユーザが設定を保存する。", "", " \n", "😀 か\u3099", "出来ます\r\n"],
}


def decisions(result):
    """Scores may move in their last digit with the padding of a batch, so they are compared apart."""
    if hasattr(result, "edits"):
        return [replace(edit, confidence=0, runners_up=()) for edit in result.edits], [
            e.confidence for e in result.edits
        ]
    if hasattr(result, "candidates"):
        return result.corrected, [candidate.score or 0 for candidate in result.candidates]
    return result, []


def assert_same(results, others):
    for (own, scores), (other, other_scores) in zip(map(decisions, results), map(decisions, others), strict=True):
        assert own == other
        assert scores == pytest.approx(other_scores, abs=0.003)


def load(folder, task):
    """With a threshold at which even a barely trained model makes edits."""
    options = {"tense": {"threshold": 1}, "proofread": {"threshold": 0.01}}.get(task, {})
    return learnerfix_nn.load(folder, precision="fp32", **options)


@pytest.mark.parametrize("task", TASKS)
def test_contract(task, trained):
    folder, inputs = trained(task), INPUTS.get(task, TEXTS)
    files = {path.name for path in (folder / "checkpoint").iterdir()}
    assert files == {"config.json", "vocabulary.json", "model.safetensors", "README.md"}
    assert len(json.loads((folder / "metrics.json").read_text())["epochs"]) >= 2
    model = load(folder / "checkpoint", task)
    assert_same(model(inputs), map(model, inputs))
    assert model([]) == []


@pytest.mark.parametrize("task", TASKS)
def test_an_fp32_onnx_export_decides_as_pytorch_does(task, trained, cli, tmp_path, monkeypatch):
    source, inputs = tmp_path / "source", INPUTS.get(task, TEXTS)
    shutil.copytree(trained(task) / "checkpoint", source)
    config = json.loads((source / "config.json").read_text())
    if config["settings"].get("analyzer"):  # The tiny one takes less time to export.
        config["settings"]["analyzer"] = str(trained("syntax"))
        (source / "config.json").write_text(json.dumps(config))
    expected = load(source, task)(inputs)
    assert cli("export", source, tmp_path / "out", "--onnx", "--precision=fp32")[0] == 0
    shutil.rmtree(source)
    monkeypatch.setattr(Encoder, "__init__", None)
    assert_same(load(tmp_path / "out", task)(inputs), expected)


@pytest.mark.parametrize("task", TASKS)
def test_no_model_makes_a_tensor_on_the_default_device(task, run, tiny, tmp_path, monkeypatch):
    """With `meta` as the default and the batch elsewhere, as on a GPU, any tensor that ignores the batch shows up."""
    strays, backward, checked = set(), Loop._backward, []

    class Watch(TorchFunctionMode):
        def __torch_function__(self, function, types, arguments=(), options=None):
            result = function(*arguments, **(options or {}))
            if isinstance(result, torch.Tensor) and result.is_meta:
                strays.add(function.__name__)
            return result

    def watched(loop, examples, batches):
        batch = collate(unpack(examples, batches[0]))
        with torch.device("meta"), Watch():
            checked.append(loop.training.model(batch).device.type)
        return backward(loop, examples, batches)

    def crf_loss(*arguments, **options):
        with torch.device("cpu"):  # pytorch-crf indexes with a CPU range, which every real device accepts.
            return torchcrf.CRF.forward(*arguments, **options)

    monkeypatch.setattr(CRF, "forward", crf_loss)
    monkeypatch.setattr(Loop, "_backward", watched)
    run(tiny(task, tmp_path, "precision=fp32", "trainer.epochs=1"))
    assert (strays, set(checked)) == (set(), {"cpu"})


@pytest.mark.parametrize("recipe", ["tense_svm", "tense_gsvm", "tense_ucrf", "tense_paper"])
def test_the_papers_recipes_train_and_evaluate(recipe, run, essays, tmp_path):
    data = ["data=files", f"data.train={essays}"]
    folder = run([f"experiment={recipe}", *data, f"output_dir={tmp_path}", "trainer.epochs=1"])
    figures = learnerfix_nn.evaluate(f"checkpoint={folder}", *data, f"output_dir={folder}")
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
