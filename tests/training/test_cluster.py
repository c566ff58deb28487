"""Training in real processes: several at once, killed, signalled, and launched by submitit."""

import json
import os
import random
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
import torch
from paths import ROOT
from safetensors.torch import load_file

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.sentences import corrected_sentences

TRAIN = ROOT / "train.py"
# Saves at every step, so that kills land in saves too. The first kill is sure to: it comes half way through a write.
EAGER_SAVER = """
import os, signal
from learnerfix_nn.cli.train import main
from learnerfix_nn.training import loop, state

loop._SECONDS_BETWEEN_SAVES = 0
save, left = state.save_file, int(os.environ["SAVES_TO_LIVE"])

def save_or_die(tensors, path, metadata):
    global left
    left -= 1
    save(tensors, path, metadata)
    if left == 0:
        os.truncate(path, os.path.getsize(path) // 2)
        os.kill(os.getpid(), signal.SIGKILL)

state.save_file = save_or_die
main()
"""


def launch(launcher, *settings, cwd=None, program=(TRAIN,)):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = os.environ | {"GLOO_SOCKET_IFNAME": "lo" if sys.platform == "linux" else "lo0"}
    command = [sys.executable, "-m", *launcher.format(port=port).split(), *program, *settings, "device=cpu"]
    done = subprocess.run(command, env=environment, cwd=cwd, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stderr


TORCHRUN = "torch.distributed.run --nproc-per-node=2 --master-addr=127.0.0.1 --master-port={port}"
# On CPUs alone, Accelerate would want MPI. This flag makes it start the processes itself, as it does for GPUs.
ACCELERATE = (
    "accelerate.commands.launch --multi_gpu --num_processes=2 --main_process_ip=127.0.0.1 --main_process_port={port}"
)


@pytest.fixture(scope="module")
def quick(book):
    """A run of many short steps, with no encoder to import."""
    settings = ["experiment=slash_paper", "data=files", f"data.train={book}", "analyzer=syntax-fast"]
    return [*settings, "trainer.epochs=4", "trainer.patience=4", "trainer.batch_tokens=48", "precision=fp32"]


@pytest.mark.slow
def test_two_processes_share_one_folder_and_one_model(tiny, essays, tmp_path, monkeypatch):
    monkeypatch.setenv("LEARNERFIX_CACHE", str(tmp_path / "cache"))  # Both find it empty, and fill it together.
    settings = [word for word in tiny("tense", "", "precision=fp32") if not word.startswith("output_dir")]
    errors = launch(TORCHRUN, *settings, cwd=tmp_path)
    (folder,) = (tmp_path / "runs").iterdir()
    assert errors.count("Best dev") == len(list(folder.glob("tensorboard/*"))) == 1
    (start,) = json.loads((folder / "provenance.json").read_text())
    assert start["processes"] == "2"
    with pytest.raises(InputError, match="started with 2 processes"):
        learnerfix_nn.train(*settings, f"output_dir={folder}", "resume=true")
    data = ["data=files", f"data.train={essays}", "precision=fp32"]
    in_one_process = learnerfix_nn.evaluate(f"checkpoint={folder}", *data, f"output_dir={tmp_path}")
    dev = json.loads((folder / "metrics.json").read_text())["dev"]
    assert {name: in_one_process[name] for name in ("f0.5", "precision", "recall")}.items() <= dev.items()


@pytest.mark.slow
def test_two_processes_train_the_perceptron_as_one_does(run, essays, tmp_path):
    """Two batches at once in two processes are two batches accumulated in one."""
    settings = ["experiment=rerank_paper", "data=files", f"data.train={essays}", "analyzer=syntax-fast"]
    settings += ["trainer.epochs=1", "trainer.batch_tokens=1", "precision=fp32", "data.limit=6"]
    launch(ACCELERATE, *settings, f"output_dir={tmp_path / 'two'}")
    run([*settings, "trainer.accumulate=2", f"output_dir={tmp_path / 'one'}"])
    two, one = (load_file(tmp_path / name / "state.safetensors") for name in ("two", "one"))
    assert one["model/layer.weights"].abs().sum() > 0
    torch.testing.assert_close(two["model/layer.weights"], one["model/layer.weights"])


@pytest.mark.slow
def test_a_run_that_is_killed_and_signalled_ends_as_an_unbroken_one(run, quick, tmp_path):
    unbroken = run([*quick, f"output_dir={tmp_path / 'unbroken'}"])
    folder, rng = tmp_path / "broken", random.Random(0)
    state, settings = folder / "state.safetensors", [*quick, f"output_dir={folder}", "resume=true"]

    def stamp(path):
        return path.stat().st_mtime_ns if path.exists() else None

    for stop in (None, signal.SIGKILL, signal.SIGTERM, signal.SIGUSR2):
        eager = stop in (None, signal.SIGKILL)
        before, program = stamp(state), ["-c", EAGER_SAVER] if eager else [TRAIN]
        events = set(folder.glob("tensorboard/*"))
        environment = os.environ | {"SAVES_TO_LIVE": "-1" if stop else "5"}
        process = subprocess.Popen([sys.executable, *program, *settings], env=environment, stderr=subprocess.PIPE)

        def training(eager=eager, before=before, events=events):
            logged = [path for path in set(folder.glob("tensorboard/*")) - events if path.stat().st_size > 200]
            return stamp(state) != before if eager else logged

        while stop and process.poll() is None and not training():
            time.sleep(0.005)
        if stop:
            time.sleep(rng.uniform(0, 0.1) * eager)
            process.send_signal(stop)
        errors = process.communicate(timeout=120)[1].decode()
        assert process.returncode == (-signal.SIGKILL if eager else 128 + stop), errors
        assert eager or "resume=true" in errors
        assert stamp(state) != before
    run(settings)
    for name in ("state.safetensors", "checkpoint/model.safetensors"):
        torch.testing.assert_close(load_file(folder / name), load_file(unbroken / name), atol=0, rtol=0)
    assert [path.name for path in folder.glob(".*") if path.is_dir()] == []


@pytest.mark.slow
def test_a_sweep_through_submitit(quick, tmp_path):
    sweep = ["--multirun", "hydra/launcher=local", *quick, "trainer.epochs=1", "seed=1,2", f"output_dir={tmp_path}"]
    done = subprocess.run([sys.executable, TRAIN, *sweep], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert [
        json.loads((path.parent / "run.json").read_text())["seed"] for path in sorted(tmp_path.glob("*/metrics.json"))
    ] == [1, 2]


@pytest.mark.slow
def test_a_job_that_submitit_preempts_is_requeued_and_resumes(run, quick, tmp_path):
    """It also sees the GPUs that the sweep was started with."""
    program = """
import os, pathlib, signal
from learnerfix_nn.cli import hydra_app

def train(config):
    from learnerfix_nn import loading
    from learnerfix_nn.training import loop, run
    backward, mark = loop.Loop._backward, pathlib.Path(config["output_dir"], "preempted")
    def preempted(*arguments):
        if not mark.exists():
            mark.write_text(os.environ["CUDA_VISIBLE_DEVICES"])
            os.kill(os.getpid(), signal.SIGUSR2)
        return backward(*arguments)
    loop.Loop._backward = preempted
    run.train(config, loading)

hydra_app.launch("train", train)
"""
    settings = [*quick, "trainer.epochs=1", "device=cpu"]
    command = [sys.executable, "-c", program]
    command += ["--multirun", "hydra/launcher=local", *settings, f"output_dir={tmp_path / 'sweep'}"]
    environment = os.environ | {"CUDA_VISIBLE_DEVICES": "2,3"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    job, unbroken = tmp_path / "sweep/0", run([*settings, f"output_dir={tmp_path / 'unbroken'}"])
    assert (len(json.loads((job / "provenance.json").read_text())), (job / "preempted").read_text()) == (2, "2,3")
    torch.testing.assert_close(*(load_file(path / "state.safetensors") for path in (job, unbroken)), atol=0, rtol=0)


@pytest.mark.slow
def test_a_signal_to_every_process_of_a_job_stops_it_cleanly(quick, tmp_path):
    command = [sys.executable, TRAIN, *quick, "trainer.epochs=99", "trainer.workers=2", f"output_dir={tmp_path}"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        while not (tmp_path / "state.safetensors").exists() and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.1)
        os.killpg(process.pid, signal.SIGTERM)
        errors = process.communicate(timeout=60)[1]
    assert (process.returncode, "Stopped as asked" in errors) == (128 + signal.SIGTERM, True), errors


@pytest.mark.slow
def test_two_processes_share_out_a_folds_lists(tiny, essays, tmp_path):
    settings = tiny("grammar", tmp_path, f"data.dev={essays}", "trainer.epochs=1", "folds=2", "fold=0", "top=2")
    launch(TORCHRUN, *settings, program=("--no-python", Path(sys.executable).with_name("learnerfix"), "jackknife"))
    lines = (tmp_path / "lists/fold-0/jackknife.jsonl").read_text().splitlines()
    held_out = [" ".join(words) for essay in list(load_path(essays))[::2] for words, _ in corrected_sentences(essay)]
    assert [json.loads(line)["source"] for line in lines] == held_out
