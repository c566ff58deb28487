"""Going on from a checkpoint: its weights by `task.start_from`, and its thresholds by `tune`."""

import json
import shutil

import pytest
import torch
from marks import slow_but
from paths import ROOT

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.training.config import compose
from learnerfix_nn.training.start import following_start, read_start

TASKS = ["grammar", "proofread", "rerank", "slash", "spell", "syntax", "tense"]
SHIPPED = sorted(path.name for path in (ROOT / "checkpoints").iterdir() if path.is_dir())
RATES = ["learning_rate=1e-9", "encoder_learning_rate=1e-9"]
STAGES = {"rerank": ["trainer", "task.judge_trainer"], "proofread": ["trainer", "task.retriever_trainer"]}


def edit_settings(folder, **changes):
    config = json.loads((folder / "config.json").read_text())
    config["settings"] |= changes
    (folder / "config.json").write_text(json.dumps(config))


@pytest.mark.parametrize("task", slow_but({"syntax", "spell", "tense"}, TASKS))
def test_a_run_takes_its_starts_shape_and_weights(task, trained, run, tiny, tmp_path):
    start = trained(task)
    settings = [word for word in tiny(task, tmp_path) if not word.startswith(("encoder", "task.model"))]
    still = [f"{stage}.{rate}" for stage in STAGES.get(task, ["trainer"]) for rate in RATES]
    folder = run([*settings, f"+task.start_from={start}", "trainer.epochs=1", "seed=9", *still])
    old, new = (Checkpoint.read(each / "checkpoint") for each in (start, folder))
    assert new.settings["encoder"] == old.settings["encoder"]
    torch.testing.assert_close(new.weights, old.weights, atol=1e-4, rtol=0)
    assert (folder / "checkpoint/README.md").read_text().count("python train.py") == 2


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_name_is_a_start_with_no_other_setting(name):
    overrides = [f"task={name.partition('-')[0]}", f"task.start_from={name}"]
    assert read_start(following_start(compose("train", overrides), overrides)).weights


def test_new_features_get_rows_and_known_ones_keep_theirs(trained, run, tiny, tmp_path):
    settings = [word for word in tiny("tense", tmp_path) if not word.startswith("encoder")]
    more = [f"task.start_from={trained('tense')}", "task.min_feature_count=2", "trainer.epochs=1"]
    folder = run([*settings, *more, *(f"trainer.{rate}" for rate in RATES)])
    old, new = (Checkpoint.read(each / "checkpoint") for each in (trained("tense"), folder))
    rows = dict(zip(new.vocabulary["features"], new.weights["features.weight"][1:], strict=True))
    assert len(rows) > len(old.vocabulary["features"])
    kept = torch.stack([rows[feature] for feature in old.vocabulary["features"]])
    torch.testing.assert_close(kept, old.weights["features.weight"][1:], atol=1e-4, rtol=0)


@pytest.mark.parametrize("setting", ["+task.start_form=tense", "+trainer.lr=1", "++task.model.depth=2", "+name=x"])
def test_a_setting_that_nothing_reads_is_refused(setting):
    with pytest.raises(InputError, match="unknown setting"):
        compose("train", ["task=tense", setting])


def test_a_sweep_refuses_it_too(cli, tmp_path):
    status, _, errors = cli("train", "--multirun", "seed=1,2", "+task.start_form=tense", f"output_dir={tmp_path}")
    assert status == 2
    assert "did you mean 'task.start_from'" in errors


def test_an_added_setting_that_is_read_is_taken():
    added = ["+task.judge_trainer.patience=1", "+encoder.revision=abc", "+name=x", "output_dir=runs/${name}"]
    config = compose("train", ["task=rerank", *added])
    assert (config["task"]["judge_trainer"]["patience"], config["output_dir"]) == (1, "runs/x")


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_model_agrees_with_its_recipe_and_its_tagger(name):
    checkpoint = Checkpoint.read(locate(name))
    experiment = {"rerank": "rerank_large", "rerank-fast": "rerank"}.get(name, name.replace("-", "_"))
    recipe = compose("train", [f"experiment={experiment}"])
    assert recipe["task"]["int8"] == checkpoint.settings.get("int8", False)
    assert not checkpoint.tagger_has_changed


@pytest.mark.parametrize("task", ["grammar", "slash", "spell", "tense"])
def test_tuning_on_the_runs_own_dev_finds_its_settings_again(task, trained, tiny, cli, tmp_path):
    source = shutil.copytree(trained(task) / "checkpoint", tmp_path / "source")
    before = Checkpoint.read(source)
    edit_settings(
        source,
        tuned=before.settings["tuned"]
        | {"slash": {"bias": 99.0}, "spell": {"non_word": 99.0}}.get(task, {"threshold": 1.0}),
    )
    data = [word for word in tiny(task, tmp_path) if word.startswith("data")]
    status, output, _ = cli("tune", source, *data, "precision=fp32", f"output_dir={tmp_path / 'out'}")
    after = Checkpoint.read(tmp_path / "out/checkpoint")
    assert (status, after.fingerprint) == (0, before.fingerprint)
    assert "learnerfix tune" in Checkpoint.card(tmp_path / "out/checkpoint")
    if task == "slash":  # Training leaves its bias at a constant.
        assert float(output.split()[1]) >= json.loads((trained(task) / "metrics.json").read_text())["dev"]["f1"] - 1
    else:
        key = "non_word" if task == "spell" else "threshold"
        assert after.settings["tuned"][key] == pytest.approx(before.settings["tuned"][key], abs=0.05)


def test_a_reranker_is_tuned_on_lists(trained, cli, tmp_path):
    lists = tmp_path / "lists.jsonl"
    candidates = [{"text": "He goes .", "score": -0.1}, {"text": "He going .", "score": -9}]
    lists.write_text(json.dumps({"source": "He go .", "candidates": candidates, "references": ["He goes ."]}))
    status, output, _ = cli("tune", trained("rerank"), f"data.dev={lists}", f"output_dir={tmp_path}")
    figures = dict(map(str.split, output.splitlines()))
    assert (status, figures["f0.5"]) == (0, "100")
    assert Checkpoint.read(tmp_path / "checkpoint").settings["tuned"] == {"beta": float(figures["beta"])}


def test_a_changed_tagger_is_named_until_the_model_is_tuned(trained, run, tiny, essays, cli, tmp_path, log):
    tagger = shutil.copytree(trained("grammar") / "checkpoint", tmp_path / "tagger")
    folder = run(tiny("tense", tmp_path / "run", f"task.tagger={tagger}", "trainer.epochs=1"))
    learnerfix_nn.load(folder)
    assert "has changed" not in log.text

    other = Checkpoint.read(tagger)
    other.weights["detect_word.bias"] += 1
    other.write(tagger, "")
    assert learnerfix_nn.load(folder)("I am here.").text == "I am here."
    assert "`learnerfix tune`" in log.text
    assert "has changed" not in cli("tune", folder, f"data.dev={essays}", f"output_dir={tmp_path / 'tuned'}")[2]
    assert not Checkpoint.read(tmp_path / "tuned/checkpoint").tagger_has_changed


@pytest.mark.parametrize(("name", "message"), [("syntax", "nothing that is tuned"), ("tense", "nothing marked")])
def test_what_cannot_be_tuned_is_refused(name, message, cli, tmp_path):
    (tmp_path / "plain.txt").write_text("All is well.")
    status, _, errors = cli("tune", name, f"data.dev={tmp_path / 'plain.txt'}", f"output_dir={tmp_path / 'out'}")
    assert (status, (tmp_path / "out").exists()) == (2, False)
    assert message in errors
