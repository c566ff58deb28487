"""Handing a model to others: a whole pipeline, a lean install, and the Hub."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import unquote, urlparse

import pytest
from huggingface_hub import ModelCard
from paths import ROOT, TESTS

import learnerfix_nn
from learnerfix_nn.checkpoint.card import for_the_hub, lineage
from learnerfix_nn.checkpoint.folder import Checkpoint, locate

ESSAY = "Last year I go to Paris and I see the towr. She have two sister."
COMMIT = "a" * 40
NOT_FOR_INFERENCE = {"accelerate", "datasets", "hydra-core", "hydra-submitit-launcher", "tensorboard", "matplotlib"}
NOT_FOR_INFERENCE |= {"stanza", "fastapi", "uvicorn", "onnx", "onnxscript", "mpmath"}


def python(script, **environment):
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout.splitlines()


@pytest.mark.slow
def test_an_exported_pipeline_holds_each_model_once_and_may_move(cli, trained, tmp_path):
    stages = {
        task: shutil.copytree(trained(task) / "checkpoint", tmp_path / task) for task in ("spell", "grammar", "tense")
    }
    for task, folder in stages.items():
        config = json.loads((folder / "config.json").read_text())
        helpers = {"analyzer": str(trained("syntax"))} | ({"tagger": str(stages["grammar"])} if task == "tense" else {})
        config["settings"] |= {} if task == "spell" else helpers
        (folder / "config.json").write_text(json.dumps(config))
    options = {"threshold": 0.02, "precision": "fp32"}
    expected = learnerfix_nn.load("correct", **stages, **options)(ESSAY)
    assert expected.edits

    assert cli("export", "correct", tmp_path / "out", *(f"--checkpoint={path}" for path in stages.values()))[0] == 0
    moved = (tmp_path / "out").rename(tmp_path / "moved")
    for folder in stages.values():
        shutil.rmtree(folder)
    assert len(list(moved.rglob("vocabulary.json"))) == 4
    assert learnerfix_nn.load(moved, **options)(ESSAY) == expected
    (essay := tmp_path / "essay.txt").write_text(ESSAY)
    flags = ["--checkpoint", moved, "--threshold=0.02", "--precision=fp32", "--format=text"]
    assert cli("correct", essay, *flags)[1] == expected.corrected


def test_the_hub_can_read_an_exports_card():
    plain = Checkpoint.card(locate("tense"))
    card = for_the_hub(plain, "tense", ["FacebookAI/roberta-base", str(ROOT)], "English")
    labels = ModelCard(card).data
    assert (labels.base_model, labels.language, labels.license) == (["FacebookAI/roberta-base"], "en", "other")
    assert lineage(card) == lineage(plain)
    assert for_the_hub(card, "tense", ["FacebookAI/roberta-base"], "English") == card


def test_the_inference_requirements_are_the_others_less_those_for_training_and_serving():
    everything = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lean = [line for line in (ROOT / "requirements-inference.txt").read_text().splitlines() if line[0] != "#"]
    assert lean == [line for line in everything if re.match(r"[\w-]+", line)[0] not in NOT_FOR_INFERENCE]


@pytest.mark.slow
def test_every_model_predicts_without_them(light_reranker):
    modules = [name.partition("-")[0] for name in NOT_FOR_INFERENCE - {"mpmath"}]  # Torch brings that.
    script = f"""
import sys
sys.modules.update(dict.fromkeys({[*modules, "omegaconf", "pyarrow", "starlette"]}))
from learnerfix_nn import load
print(load("correct")("She have two sister.").corrected)
print(load("slash")("When it stopped, we went home.").slashed)
print(load({str(light_reranker)!r})({{"source": "He go .", "candidates": ["He goes ."]}}).corrected)
cases = [("サーバ", "サーバー"), ("見て下さい。", "見てください。")]
print(load("proofread", cases=cases)("サーバを再起動する。").corrected)
"""
    assert python(script) == [
        "She has two sisters.",
        "When it stopped, / we went home.",
        "He goes .",
        "サーバーを再起動する。",
    ]


@pytest.fixture
def hub():
    """A server on loopback with one model, which answers as the Hub does."""
    folder = TESTS / "formats/2/export"
    files = {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    files["code.py"] = b"print()"

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            path = unquote(urlparse(self.path).path)
            if "/pupils/parser" not in path:
                return self.send_error(404)
            if "/resolve/" in path:
                body = files[path.partition(f"/{COMMIT}/")[2]]
            elif "/tree/" in path:
                listed = [
                    {"type": "file", "path": name, "size": len(data), "oid": COMMIT} for name, data in files.items()
                ]
                body = json.dumps(listed).encode()
            else:
                siblings = [{"rfilename": name} for name in files]
                body = json.dumps({"id": "pupils/parser", "sha": COMMIT, "siblings": siblings}).encode()
            self.send_response(200)
            headers = {"Content-Length": len(body), "ETag": hashlib.sha1(body).hexdigest(), "X-Repo-Commit": COMMIT}
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            return self.wfile.write(body if self.command == "GET" else b"")

        do_HEAD = do_GET

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_model_loads_from_the_hub_and_none_of_its_code_comes(hub, tmp_path):
    expected = json.loads((TESTS / "formats/2/expected.json").read_text())
    script = f"""
import json, learnerfix_nn
print(json.dumps([[token.xpos, token.head] for token in learnerfix_nn.load("hf://pupils/parser")({expected["text"]!r})[0]]))
try:
    learnerfix_nn.load("hf://pupils/none")
except learnerfix_nn.InputError as error:
    print(error)
"""
    tokens, refusal = python(
        script, HF_ENDPOINT=hub, HF_HUB_CACHE=str(tmp_path), HF_HOME=str(tmp_path), HF_HUB_OFFLINE="0"
    )
    assert json.loads(tokens) == expected["tokens"]
    assert refusal.startswith("cannot download hf://pupils/none")
    assert not list(tmp_path.rglob("*.py"))
