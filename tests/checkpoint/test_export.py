import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from paths import ROOT, TESTS

import learnerfix_nn
from learnerfix_nn.checkpoint import onnx

ESSAY = "Last year I go to Paris and I see the tower. Yesterday I go to Kyoto."


@pytest.mark.slow
def test_an_export_needs_nothing_else(cli, tmp_path):
    expected = learnerfix_nn.load("tense-fast", precision="fp32", threshold=0.9)(ESSAY).corrected
    assert expected != ESSAY
    assert cli("export", "tense-fast", tmp_path / "plain")[0] == 0
    assert cli("export", "tense-fast", tmp_path / "int8", "--onnx")[0] == 0
    moved = [(tmp_path / name).rename(tmp_path / f"moved {name}") for name in ("int8", "plain")]
    script = f"""
import sys, learnerfix_nn
from learnerfix_nn.checkpoint import folder
folder.bundled = lambda name: folder.Path("nowhere")
for path in sys.argv[1:]:
    model = learnerfix_nn.load(path, precision="fp32", threshold=0.9)
    print(model({ESSAY!r}).corrected, "transformers" in sys.modules, "datasets" in sys.modules)
"""
    empty = {name: str(tmp_path / "empty") for name in ("HF_HOME", "HF_HUB_CACHE", "LEARNERFIX_CACHE")}
    environment = os.environ | empty | {"HF_HUB_OFFLINE": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script, *moved, "tense-fast"], env=environment, capture_output=True, text=True
    )
    assert done.stdout.splitlines() == [f"{expected} False False", f"{expected} True False"]
    assert "unknown checkpoint 'tense-fast'" in done.stderr  # So nothing shipped was within reach.
    assert str(ROOT).encode() not in (moved[0] / "encoder/graph.onnx").read_bytes()


@pytest.mark.slow
def test_a_graph_that_is_off_is_not_written(cli, trained, tmp_path, monkeypatch):
    call = onnx.Graph.__call__
    monkeypatch.setattr(onnx.Graph, "__call__", lambda *inputs: 1.01 * call(*inputs))
    status, _, errors = cli("export", trained("syntax"), tmp_path / "out", "--onnx", "--precision=fp32")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "off from the network" in errors


def test_an_export_overwrites_nothing(cli, tmp_path):
    (tmp_path / "mine").touch()
    assert cli("export", "syntax", tmp_path)[0] == 2
    assert [path.name for path in tmp_path.iterdir()] == ["mine"]


def test_an_export_of_format_2_gives_what_it_gave_when_it_was_written():
    expected = json.loads((TESTS / "formats/2/expected.json").read_text())
    result = learnerfix_nn.load(TESTS / "formats/2/export")(expected["text"])
    assert [[token.xpos, token.head] for token in result[0]] == expected["tokens"]


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(path.read_bytes()[:99])])
def test_a_damaged_export_is_refused(tmp_path, damage):
    shutil.copytree(TESTS / "formats/2/export", tmp_path, dirs_exist_ok=True)
    damage(tmp_path / "encoder/graph.onnx")
    with pytest.raises(learnerfix_nn.InputError, match="cut off"):
        learnerfix_nn.load(tmp_path)


def test_a_missing_encoder_is_named(cli, tmp_path):
    status, _, errors = cli("fetch", "task=syntax", f"encoder={tmp_path}")
    assert status == 2
    assert f"'{tmp_path}'" in errors


@pytest.mark.slow
def test_fetch_gets_the_encoder_and_the_analyzers(cli):
    lines = cli("fetch", "experiment=slash", "data.corpora=[slash_starter]")[2].splitlines()
    names = [line.split()[0] for line in lines if not line.startswith("Downloading")]  # On a fresh machine.
    assert names == ["FacebookAI/roberta-base", "sentence-transformers/all-MiniLM-L6-v2"]


def test_models_hold_one_copy_of_a_frozen_encoder():
    def first_layer(encoder):
        return encoder.backbone.encoder.layer[0].output.dense.weight

    slash, tense = (learnerfix_nn.load(name, precision="fp32") for name in ("slash", "tense"))
    assert first_layer(slash.model.scorer.encoder) is first_layer(tense.model.encoder)


@pytest.mark.parametrize(
    ("task", "shown"),
    [
        ("tense", "Yesterday I went to Kyoto."),
        ("spell", "My friend made okonomiyaki."),
        ("grammar", "She has two sisters"),
        ("slash", "stopped, / we"),
        ("syntax", "children NNS nsubj lost"),
        ("rerank", "She goes to school every day."),
        ("proofread", "文字列変換"),
        pytest.param(
            "proofread", "パラメータが文字列変換されていない", marks=pytest.mark.xfail(reason="it keeps the particles")
        ),
    ],
)
@pytest.mark.slow
def test_the_examples_run(task, shown, capsys):
    runpy.run_path(ROOT / f"examples/{task}.py")
    assert shown in capsys.readouterr().out
