"""A tense model that reads the grammar tagger's states."""

import shutil

import pytest
import torch

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.verb_phrases.phrases import read_essays
from learnerfix_nn.tasks.tense.states import phrase_states

TEXT = "Yesterday I go to the park. We have seen a dog there."


@pytest.fixture(scope="module")
def settings(tiny):
    def overrides(folder, *more):
        without_encoder = [word for word in tiny("tense", folder) if not word.startswith("encoder")]
        return [*without_encoder, "encoder=none", "task.model.tagger_states=true", "precision=fp32", *more]

    return overrides


def marginals(folder, analyzer):
    (predictions,) = learnerfix_nn.load(folder, precision="fp32").crf_predictions(read_essays([TEXT], analyzer))
    return [prediction.probs.tolist() for prediction in predictions]


@pytest.mark.slow
def test_it_keeps_the_tagger_that_it_learned_from(settings, run, trained, analyzer, essays, cli, tmp_path, log):
    tagger = shutil.copytree(trained("grammar") / "checkpoint", tmp_path / "tagger")
    folder = run(settings(tmp_path / "run", f"task.tagger={tagger}"))
    expected = marginals(folder, analyzer)
    assert len(expected) == 2

    shutil.rmtree(tagger)
    moved = folder.rename(tmp_path / "moved")
    assert cli("tune", moved, f"data.dev={essays}", f"output_dir={tmp_path / 'tuned'}")[0] == 0
    assert cli("export", moved, tmp_path / "exported")[0] == 0
    assert marginals(moved, analyzer) == expected
    shutil.rmtree(moved)
    assert marginals(tmp_path / "tuned", analyzer) == marginals(tmp_path / "exported", analyzer) == expected
    assert not Checkpoint.read(tmp_path / "tuned/checkpoint").tagger_has_changed


def test_the_states_need_a_tagger(settings, run, tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match=r"needs .* a task\.tagger"):
        run(settings(tmp_path))


def test_a_phrase_has_the_states_of_its_first_and_last_verb(analyzer):
    tagger = learnerfix_nn.load("grammar")
    texts = ["We have often seen it.", "We 😀 have often 🍕 seen it.", "WE HAVE OFTEN SEEN IT.", "Hello!"]
    *found, of_no_phrase = phrase_states(tagger, read_essays(texts, analyzer))
    (words,) = tagger.states([("We", "have", "often", "seen", "it", ".")])
    for states in found:
        torch.testing.assert_close(states, torch.from_numpy(words[[1, 3]]).reshape(1, -1), atol=0.1, rtol=0)
    assert not len(of_no_phrase)
