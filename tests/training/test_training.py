import errno
import json
from importlib.metadata import version
from pathlib import Path
from statistics import mean, stdev

import pytest
import torch
from datasets import Dataset, Features, Value
from filelock import FileLock
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

from learnerfix_nn import InputError
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corpora import cache
from learnerfix_nn.corpora.load import fingerprint, load_path
from learnerfix_nn.tasks.tense.learning.training import TenseTraining
from learnerfix_nn.tasks.tense.model import TenseModel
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


def test_accumulating_takes_fewer_steps(finished, run, settings, tmp_path):
    steps = last_weights(run(settings(tmp_path, "trainer.accumulate=2")))["0/step"]
    assert 0 <= 2 * steps - last_weights(finished)["0/step"] <= 3  # Each of three epochs may end on a lone batch.


def test_a_run_records_what_it_was(finished):
    (start,) = json.loads((finished / "provenance.json").read_text())
    assert (start["seed"], start["versions"]["torch"]) == (1, version("torch"))
    events = EventAccumulator(str(finished / "tensorboard")).Reload()
    epochs = json.loads((finished / "metrics.json").read_text())["epochs"]
    assert [event.value for event in events.Scalars("dev/f0.5")] == pytest.approx([epoch["f0.5"] for epoch in epochs])
    assert len(events.Scalars("loss")) == last_weights(finished)["0/step"]


def test_the_fingerprint_follows_the_data_and_not_its_place(tmp_path):
    for name, after in (("a", "b"), ("moved", "b"), ("changed", "c")):
        (tmp_path / f"{name}.tsv").write_text(f"a\t{after}")
    first, moved, changed = (fingerprint(load_path(tmp_path / f"{name}.tsv")) for name in ("a", "moved", "changed"))
    assert first == moved != changed


def test_a_folder_has_one_writer(run, settings, tmp_path):
    with FileLock(tmp_path / ".lock"), pytest.raises(InputError, match="another run is writing"):
        run(settings(tmp_path))


def test_a_full_disk_keeps_the_last_checkpoint(run, settings, tmp_path, monkeypatch):
    figures, validate, write = iter([1, 2]), TenseTraining.validate, Path.write_bytes

    def write_until_full(path, data):
        if (tmp_path / "state.safetensors").exists():
            write(path, data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(TenseTraining, "validate", lambda self: validate(self) | {"f0.5": next(figures)})
    monkeypatch.setattr(Path, "write_bytes", write_until_full)
    with pytest.raises(InputError, match=r"cannot write .*checkpoint: No space left"):
        run(settings(tmp_path))
    assert "| f0.5 | 1 |" in (tmp_path / "checkpoint/README.md").read_text()
    assert Checkpoint.read(tmp_path / "checkpoint").task == "tense"
    assert [path.name for path in tmp_path.glob(".*") if path.is_dir()] == []


@pytest.mark.slow
def test_each_job_of_a_sweep_has_its_own_folder(cli, settings, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["learnerfix"])
    assert cli("train", "--multirun", *settings(tmp_path, "trainer.epochs=1", "seed=3,4"))[0] == 0
    assert [json.loads(path.read_text())["seed"] for path in sorted(tmp_path.glob("*/run.json"))] == [3, 4]
    header, _, row = cli("summary", tmp_path)[1].splitlines()
    table = dict(zip(*([cell.strip() for cell in line.split("|")] for line in (header, row)), strict=True))
    values = [json.loads(path.read_text())["dev"]["threshold"] for path in tmp_path.glob("*/metrics.json")]
    assert (table["runs"], table["threshold"]) == ("2", f"{mean(values):.4g} ± {stdev(values):.2g}")


@pytest.mark.slow
def test_a_run_keeps_the_defaults_that_it_began_with(run, tiny, tmp_path, caplog):
    settings = tiny("slash", tmp_path, "trainer.epochs=1", "resume=true")
    recorded = run(settings) / "run.json"
    former = json.loads(recorded.read_text())
    former["trainer"]["learning_rate"] = 0.123
    recorded.write_text(json.dumps(former))
    run(settings)
    assert json.loads(recorded.read_text()) == former
    assert "defaults have changed" in caplog.text
    with pytest.raises(InputError, match="started with other"):
        run([*settings, "trainer.learning_rate=0.5"])
