"""The confidences of `correct` are fitted on its own output."""

import dataclasses
from random import Random

import pytest
from paths import ROOT

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.pipelines.correct.tuning import Judged, fit
from learnerfix_nn.scoring.calibration import Calibration

ESSAY = "She have two sister. Yesterday they go to my freind's house, and he said me about his many informations."


def judged(kind, truth, count):
    rng = Random(0)
    confidences = [rng.uniform(0.2, 0.99) for _ in range(count)]
    return [Judged(kind, confidence, rng.random() < truth(confidence)) for confidence in confidences]


def test_each_model_gets_its_own_calibration():
    too_sure = Calibration(0.6, -0.8)
    fitted, figures = fit([*judged("tense", too_sure, 2000), *judged("grammar", Calibration(), 2000)], 4000, 75)
    for kind, truth in (("tense", too_sure), ("grammar", Calibration()), ("spell", Calibration())):
        assert Calibration(**fitted["calibrations"][kind]) == pytest.approx(truth, abs=0.15)
    assert figures["precision"] >= 75


def test_a_fit_that_would_prefer_the_least_sure_edits_is_not_used():
    fitted, _ = fit(judged("spell", lambda confidence: 1 - confidence, 300), 300, 0)
    assert Calibration(**fitted["calibrations"]["spell"]) == Calibration()


def test_the_inverse_undoes_a_calibration():
    calibration = Calibration(0.6, -0.8)
    assert calibration.inverse()(calibration(0.3)) == pytest.approx(0.3)


@pytest.mark.parametrize("threshold", [0.3, 0.6])
def test_the_threshold_is_in_the_confidences_that_are_printed(threshold):
    edits = learnerfix_nn.load("correct", threshold=threshold)(ESSAY).edits
    assert min(edit.confidence for edit in edits) >= threshold


def test_tuning_in_correct_keeps_the_taggers_own_settings(essays, cli, tmp_path):
    few = tmp_path / "few.essays"
    few.write_text("\n\n".join(essays.read_text("utf-8").split("\n\n")[:2]), encoding="utf-8")
    shipped = Checkpoint.read(ROOT / "checkpoints/grammar")
    with_best = shipped.settings | {"tuned": shipped.settings["tuned"] | {"best": shipped.settings["tuned"]["correct"]}}
    dataclasses.replace(shipped, settings=with_best).write(tmp_path / "tagger", "# A tagger\n")
    status, output, _ = cli(
        "tune", tmp_path / "tagger", "in_correct=true", f"data.dev={few}", f"output_dir={tmp_path / 'out'}"
    )
    before, after = (
        Checkpoint.read(folder).settings["tuned"]
        for folder in (ROOT / "checkpoints/grammar", tmp_path / "out/checkpoint")
    )
    assert (status, after["threshold"]) == (0, before["threshold"])
    assert after["correct"] != before["correct"]
    assert "best" not in after  # Or the best quality would ignore what was just fitted.
    assert after["correct"]["threshold"] == float(dict(map(str.split, output.splitlines()))["threshold"])


def test_only_a_tagger_is_tuned_in_correct(essays, cli):
    status, _, errors = cli("tune", "tense", "in_correct=true", f"data.dev={essays}")
    assert status != 0
    assert "in_correct is for a grammar checkpoint" in errors
