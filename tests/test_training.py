import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import torch
from datasets import Dataset, Features, Value

from learnerfix_nn import InputError
from learnerfix_nn.corpora import cache
from learnerfix_nn.tasks.tense.model import TenseModel
from learnerfix_nn.tasks.tense.training import TenseTraining
from learnerfix_nn.training import loop


def last_weights(folder):
    from safetensors.torch import load_file

    return load_file(folder / "state.safetensors")


@pytest.fixture(scope="module")
def settings(tiny):
    return lambda folder, *more: tiny("tense", folder, "trainer.batch_tokens=512", *more)


@pytest.fixture(scope="module")
def finished(run, settings, tmp_path_factory):
    return run(settings(tmp_path_factory.mktemp("finished")))


def test_a_seed_repeats_a_run(finished, run, settings, tmp_path):
    same, other = (run(settings(tmp_path / str(seed), f"seed={seed}")) for seed in (1, 2))
    torch.testing.assert_close(last_weights(same), last_weights(finished), atol=0, rtol=0)
    assert not torch.equal(last_weights(other)["model/changes"], last_weights(finished)["model/changes"])


def test_an_interrupted_run_resumes_to_the_same_weights(finished, run, settings, tmp_path, monkeypatch):
    steps, forward = [], TenseModel.forward

    def counted(model, batch):
        steps.append(None)
        if len(steps) == 7:
            raise KeyboardInterrupt
        return forward(model, batch)

    monkeypatch.setattr(TenseModel, "forward", counted)
    monkeypatch.setattr(loop, "_SECONDS_BETWEEN_SAVES", 0)
    with pytest.raises(KeyboardInterrupt):
        run(settings(tmp_path))
    torch.testing.assert_close(
        last_weights(run(settings(tmp_path, "resume=true"))), last_weights(finished), atol=0, rtol=0
    )
    assert len(steps) == last_weights(finished)["0/step"] + 1  # Only the interrupted step was redone.


def test_data_with_nothing_to_learn_is_refused(run, settings, book, tmp_path):
    with pytest.raises(InputError, match="corrects no tense"):
        run(settings(tmp_path, f"data.train={book}"))


def test_a_run_is_never_overwritten(finished, run, settings):
    with pytest.raises(InputError, match="already holds a run"):
        run(settings(finished))
    with pytest.raises(InputError, match="other 'seed' settings"):
        run(settings(finished, "resume=true", "seed=5"))


def test_early_stopping_exports_the_best_epoch(run, settings, tmp_path, monkeypatch):
    figures, validate = iter([1, 5, 4, 3, 9]), TenseTraining.validate
    monkeypatch.setattr(TenseTraining, "validate", lambda self: validate(self) | {"f0.5": next(figures)})
    folder = run(settings(tmp_path, "trainer.epochs=9", "trainer.patience=2"))
    report = json.loads((folder / "metrics.json").read_text())
    assert (report["best_epoch"], len(report["epochs"])) == (2, 4)
    assert "| f0.5 | 5 |" in (folder / "checkpoint/README.md").read_text()


def test_a_loss_that_is_not_finite_stops_the_run(run, settings, tmp_path, monkeypatch):
    forward = TenseModel.forward
    monkeypatch.setattr(TenseModel, "forward", lambda model, batch: forward(model, batch) * torch.nan)
    with pytest.raises(InputError, match="stopped being finite"):
        run(settings(tmp_path))


def test_two_processes_train_one_model(finished, settings, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    launcher = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1", f"--master-port={port}"]
    script = Path(__file__).parent.parent / "train.py"
    done = subprocess.run(
        [sys.executable, *launcher, script, *settings(tmp_path, "device=cpu")],
        env=os.environ | {"GLOO_SOCKET_IFNAME": "lo" if sys.platform == "linux" else "lo0"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("Best dev") == 1
    assert last_weights(tmp_path)["0/step"] < last_weights(finished)["0/step"]


def test_derived_data_resumes_at_the_shard_that_failed(monkeypatch):
    monkeypatch.setattr(cache, "SHARD_ROWS", 2)
    source, seen = Dataset.from_dict({"n": range(5)}), []

    def double(rows):
        seen.append(rows[0]["n"])
        if seen == [0, 2]:
            raise KeyboardInterrupt
        return [{"n": 2 * row["n"]} for row in rows]

    with pytest.raises(KeyboardInterrupt):
        cache.derive(source, double, Features(n=Value("int32")), "test", "key")
    assert list(cache.derive(source, double, Features(n=Value("int32")), "test", "key")["n"]) == [0, 2, 4, 6, 8]
    assert seen == [0, 2, 2, 4]


def test_each_job_of_a_sweep_has_its_own_folder(cli, settings, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["learnerfix"])
    assert cli("train", "--multirun", *settings(tmp_path, "trainer.epochs=1", "seed=3,4"))[0] == 0
    assert [json.loads(path.read_text())["seed"] for path in sorted(tmp_path.glob("*/run.json"))] == [3, 4]
