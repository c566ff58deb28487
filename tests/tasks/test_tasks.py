"""The contract of every task: it learns, saves, loads and predicts, and a batch gives what single texts give."""

import json
import math
import pkgutil
import re
import shutil
from collections import defaultdict
from dataclasses import replace
from statistics import mean
from types import SimpleNamespace

import pytest
import torch
import torchcrf
from datasets import concatenate_datasets
from marks import slow_but
from paths import ROOT
from safetensors.torch import load_file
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
STEPS = 30  # About so many in each stage of overfitting.
OVERFITTING = {
    "tense": ["task.generated.epochs=0", "task.min_feature_count=1"],
    "syntax": ["task.model.width=64"],
    "rerank": ["task.judge_trainer.batch_tokens=256", "trainer.batch_tokens=32", "trainer.learning_rate=0.05"],
    "proofread": ["task.retriever_trainer.batch_tokens=256"],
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
    for (decided, scores), (other, other_scores) in zip(map(decisions, results), map(decisions, others), strict=True):
        assert decided == other
        assert scores == pytest.approx(other_scores, abs=0.003)


def load(folder, task):
    """With a threshold at which even a barely trained model makes edits."""
    options = {"tense": {"threshold": 1}, "proofread": {"threshold": 0.01}, "grammar": {"threshold": 0.02}}.get(
        task, {}
    )
    return learnerfix_nn.load(folder, precision="fp32", **options)


@pytest.mark.parametrize("task", TASKS)
def test_contract(task, trained):
    folder, inputs = trained(task), INPUTS.get(task, TEXTS)
    files = {path.name for path in (folder / "checkpoint").iterdir()}
    assert files == {"config.json", "vocabulary.json", "model.safetensors", "README.md"}
    assert len(json.loads((folder / "metrics.json").read_text())["epochs"]) >= 2
    torch.manual_seed(1)
    model = load(folder / "checkpoint", task)
    assert_same(model(inputs), map(model, inputs))
    torch.manual_seed(2)
    assert load(folder / "checkpoint", task)(inputs) == model(inputs)
    assert model([]) == []


@pytest.mark.parametrize("task", slow_but({"grammar"}, TASKS))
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


class StrayTensors(TorchFunctionMode):
    """With `meta` as the default and the batch elsewhere, as on a GPU, any tensor that ignores the batch shows up."""

    def __init__(self, makers):
        super().__init__()
        self.makers = makers

    def __torch_function__(self, function, types, arguments=(), options=None):
        result = function(*arguments, **(options or {}))
        if isinstance(result, torch.Tensor) and result.is_meta:
            self.makers.add(function.__name__)
        return result


def crf_loss(*arguments, **options):
    with torch.device("cpu"):  # pytorch-crf indexes with a CPU range, which every real device accepts.
        return torchcrf.CRF.forward(*arguments, **options)


@pytest.fixture(scope="module", params=TASKS)
def overfitted(request, run, tiny, essays, book, history, tmp_path_factory):
    """What is seen while a task trains on a few examples, many times over, and is scored on the same ones."""
    task, folder = request.param, tmp_path_factory.mktemp("overfitted")
    source, separator = {"slash": (book, "\n"), "proofread": (history, "\n")}.get(task, (essays, "\n\n"))
    documents = source.read_text(encoding="utf-8").split(separator)
    # The reranker trains its two stages on different essays, so it gets one essay twice.
    chosen = {"slash": documents[:8], "proofread": documents[:41], "rerank": documents[:1] * 2}.get(task, documents[:2])
    few = folder / source.name
    few.write_text(separator.join(chosen), encoding="utf-8")
    seen = SimpleNamespace(losses=defaultdict(list), strays=set(), devices=set())
    start, backward = Loop.run, Loop._backward

    def watched_run(loop, *arguments):
        stage, examples = loop.training, loop.training.examples(0)
        repeats = math.ceil(STEPS * loop.settings.batch_tokens / sum(examples["length"]))
        stage.examples = lambda epoch: concatenate_datasets([examples] * repeats)
        stage.model.eval()
        seen.before = stage.validate()[stage.monitor]  # The whole model is the last stage.
        batch = collate(unpack(examples, [0, 1]))
        with torch.device("meta"), StrayTensors(seen.strays):
            seen.devices.add(stage.model.train()(batch).device.type)
        progress = start(loop, *arguments)
        seen.after = progress.history[-1][stage.monitor]
        return progress

    def watched_backward(loop, *arguments):
        seen.losses[type(loop.training).__name__].append(loss := backward(loop, *arguments))
        return loss

    settings = [f"data.train={few}", f"data.dev={few}", "precision=fp32", "trainer.epochs=1"]
    settings += ["trainer.batch_tokens=256", "trainer.learning_rate=0.01", "trainer.encoder_learning_rate=0.01"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CRF, "forward", crf_loss)
        patch.setattr(Loop, "run", watched_run)
        patch.setattr(Loop, "_backward", watched_backward)
        run(tiny(task, folder / "run", *settings, *OVERFITTING.get(task, [])))
    return seen


def test_the_loss_falls_in_every_stage(overfitted):
    assert overfitted.losses
    for stage, losses in overfitted.losses.items():
        quarter = len(losses) // 4
        assert mean(losses[-quarter:]) < 0.7 * mean(losses[:quarter]), stage


def test_a_task_fits_examples_that_it_got_wrong(overfitted):
    """Each task's figure is a percentage."""
    assert 100 - overfitted.after < (100 - overfitted.before) / 2


def test_no_model_makes_a_tensor_on_the_default_device(overfitted):
    assert (overfitted.strays, overfitted.devices) == (set(), {"cpu"})


@pytest.mark.parametrize("task", TASKS)
def test_a_sentence_of_any_length_in_subwords_passes(task, trained):
    addresses = ", ".join(f"pupil{number}.x7q@school{number}.example.org" for number in range(60))
    sentence = "メールを {} に送って下さい。" if task == "proofread" else "Yesterday I write to {} agian."
    text = sentence.format(addresses)
    given = {"source": text, "candidates": [text.replace("write", "wrote")]} if task == "rerank" else text
    result = load(trained(task), task)(given)
    if task == "syntax":
        assert result[-1][-1].end == len(text)
    else:  # What lies beyond the encoder's window is still there.
        output = result.slashed if task == "slash" else result.corrected
        assert re.findall(r"[a-z0-9.]+@[a-z0-9.]+", output) == addresses.split(", ")


@pytest.mark.parametrize("recipe", ["tense_svm", "tense_gsvm", "tense_ucrf", "tense_paper"])
def test_the_papers_recipes_train_and_evaluate(recipe, run, essays, tmp_path):
    data = ["data=files", f"data.train={essays}"]
    folder = run([f"experiment={recipe}", *data, f"output_dir={tmp_path}", "trainer.epochs=1"])
    figures = learnerfix_nn.evaluate(f"checkpoint={folder}", *data, f"output_dir={folder}")
    assert figures == json.loads((folder / "evaluation.json").read_text())["metrics"]
    assert figures["ceiling"] > 50
    assert all((folder / name).stat().st_size for name in ("curves.png", "confusions.png", "confusions.csv"))


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.slow
def test_the_gpu_recipe_runs_on_a_tiny_encoder(task, run, tiny, pretrained, tmp_path):
    small = [word for word in tiny(task, tmp_path) if not word.startswith(("encoder", "task="))]
    folder = run([f"experiment={task}_gpu", *small, f"encoder={pretrained}", "data.corpora=[]", "trainer.epochs=1"])
    assert any("word_embeddings" in name for name in load_file(folder / "checkpoint/model.safetensors"))


@pytest.mark.parametrize("recipe", sorted((ROOT / "configs/experiment").glob("*.yaml")))
def test_each_recipe_names_its_task(recipe):
    assert compose("train", [f"experiment={recipe.stem}"])["task"]["name"] == recipe.stem.partition("_")[0]
