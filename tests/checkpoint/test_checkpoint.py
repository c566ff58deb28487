import json
import shutil
import tarfile
from pathlib import Path

import pytest
from paths import TESTS

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.storage import atomic, bundled
from learnerfix_nn.tasks import find_task
from learnerfix_nn.training.loop import Loop

FORMAT_1 = TESTS / "formats/1"


def change_config(**changes):
    def change(folder):
        path = folder / "config.json"
        config = json.loads(path.read_text())
        config["settings"]["model"].update(changes.get("model", {}))
        path.write_text(json.dumps(config | changes))

    return change


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda folder: (folder / "model.safetensors").write_bytes(b"cut"), "cut off"),
        (lambda folder: (folder / "vocabulary.json").unlink(), "vocabulary.json"),
        (lambda folder: (folder / "config.json").write_text("{"), "damaged"),
        (lambda folder: (folder / "config.json").write_text('{"model_type": "bert"}'), "not a learnerfix checkpoint"),
        (change_config(format_version=99), "upgrade"),
        (change_config(task="os.system"), "unknown task"),
        (change_config(model={"width": 6}), "do not fit"),
        (change_config(model={"surprise": 1}), "do not describe a model"),
    ],
)
def test_a_bad_checkpoint_is_refused(tmp_path, damage, message):
    shutil.copytree(FORMAT_1 / "checkpoint", tmp_path, dirs_exist_ok=True)
    damage(tmp_path)
    with pytest.raises(learnerfix_nn.InputError, match=message):
        learnerfix_nn.load(tmp_path)


def test_a_checkpoint_of_format_1_gives_what_it_gave_when_it_was_written():
    expected = json.loads((FORMAT_1 / "expected.json").read_text())
    result = learnerfix_nn.load(FORMAT_1, precision="fp32", threshold=1)(expected["text"])
    assert result.corrected == expected["corrected"]
    assert [edit.confidence for edit in result.edits] == pytest.approx(expected["confidences"], abs=0.002)


def test_a_run_of_format_1_resumes(run, tmp_path, monkeypatch):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    run([*json.loads(Path("expected.json").read_text())["command"], "output_dir=.", "resume=true"])
    assert len(json.loads(Path("metrics.json").read_text())["epochs"]) == 2


@pytest.mark.parametrize("task", ["spell", "syntax", "slash", "rerank", "proofread"])
def test_each_tasks_run_and_checkpoint_of_release_0_2_open(task, run, tmp_path, monkeypatch):
    """The archive holds tiny runs of that release, with zeros for their numbers so that it packs small."""
    with tarfile.open(FORMAT_1 / "runs.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    Checkpoint.read(Path(task, "checkpoint")).model(find_task(task).model, Runtime.choose("cpu"))
    monkeypatch.setattr(Loop, "_backward", None)  # Every stage is restored, and none starts again.
    run([*json.loads(Path(task, "command.json").read_text()), f"output_dir={task}", "resume=true"])
    assert json.loads(Path(task, "metrics.json").read_text())["best_epoch"] == 1


def test_a_failed_write_keeps_the_old_folder(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model/old").touch()
    with pytest.raises(OSError, match="disk full"), atomic(tmp_path / "model") as draft:
        draft.mkdir()
        raise OSError("disk full")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["model", "old"]


def test_the_shipped_checkpoints_keep_to_their_size():
    sizes = [path.stat().st_size for path in bundled("checkpoints").rglob("*") if path.is_file()]
    assert max(sizes) < 30e6
    assert sum(sizes) < 130e6


@pytest.fixture
def real_runs(tmp_path, monkeypatch):
    """A tiny run of each task, with real weights and what it predicted, made by the code of commit 74d43b6."""
    with tarfile.open(FORMAT_1 / "real_runs.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return json.loads(Path("expected.json").read_text("utf-8"))


def output_and_scores(result):
    if isinstance(result, list):
        return [f"{token.xpos} {token.head} {token.deprel}" for sentence in result for token in sentence], []
    if isinstance(result, learnerfix_nn.Slashing):
        return result.slashed, []
    if isinstance(result, learnerfix_nn.Reranking):
        return result.corrected, [candidate.score for candidate in result.candidates]
    tags = [token.tag for token in getattr(result, "tokens", [])]
    return [result.corrected, *tags], [edit.confidence for edit in result.edits]


@pytest.mark.parametrize("task", ["grammar", "proofread", "rerank", "slash", "spell", "syntax", "tense"])
def test_each_tasks_stored_checkpoint_gives_what_it_gave(task, real_runs):
    case = real_runs[task]
    output, scores = output_and_scores(
        learnerfix_nn.load(Path(task), precision="fp32", **case["options"])(case["input"])
    )
    assert output == case["output"]
    assert scores == pytest.approx(case["scores"], abs=0.003)


def test_a_stored_run_of_the_tagger_opens_with_the_tags_that_it_had(real_runs, run, monkeypatch):
    monkeypatch.setattr(Loop, "_backward", None)
    run([*real_runs["grammar"]["command"], "output_dir=grammar", "resume=true"])
    assert len(json.loads(Path("grammar/metrics.json").read_text())["epochs"]) == 2
