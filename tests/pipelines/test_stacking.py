"""The models that consult the grammar tagger."""

import json
import shutil
from collections import Counter

import numpy as np
import pytest
from marks import slow_but

import learnerfix_nn
from learnerfix_nn.scoring.calibration import fit_softmax
from learnerfix_nn.tasks.grammar.model import EditTagger
from learnerfix_nn.text.support import Support
from learnerfix_nn.text.token_edits import TokenEdit

WORDS = ("He", "go", "home", "and", "sleep")
PROPOSALS = {
    TokenEdit(1, 1, ("has",)): 0.3,
    TokenEdit(1, 2, ("gone",)): 0.2,
    TokenEdit(1, 2, ("went",)): 0.5,
    TokenEdit(4, 5, ("slept",)): 0.9,
}


@pytest.fixture(scope="module")
def check():
    return learnerfix_nn.load("check")


@pytest.mark.parametrize(("verb", "expected"), [("went", 0.5), ("has gone", 0.2), ("goes", 0), ("went gone", 0)])
def test_support_is_that_of_the_least_likely_step(verb, expected):
    support = Support(WORDS, PROPOSALS, 1, 2)
    assert support.of(f"He {verb} home and sleep".split()) == expected
    assert support.of_any_change == pytest.approx(0.7)


def test_fitting_finds_the_weights_that_made_the_choices():
    rng, weights = np.random.default_rng(0), np.array([2.0, -1.0])
    choices = rng.normal(size=(1500, 3, 2))
    chosen = (choices @ weights + rng.gumbel(size=(1500, 3))).argmax(1)
    assert fit_softmax(choices, chosen, prior=[-5, 5]) == pytest.approx(weights, abs=0.3)
    assert fit_softmax([], [], prior=[-5, 5]) == [-5, 5]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("In 2010 my family moves to Osaka.", "In 2010 my family moved to Osaka."),
        ("Two years ago he can't swim.", "Two years ago he couldn't swim."),
        ("Yesterday 😀 we eat pizza 🍕.", "Yesterday 😀 we ate pizza 🍕."),
        ("My brother is cook dinner now.", "My brother is cooking dinner now."),
        ("My sister is much taller then me.", "My sister is much taller than me."),
        ("Last year I visited Rome, and now I live in Paris.", None),
        ("When I was young I wanted a dog, and I still want one.", None),
        ("I think I saw him yesterday.", None),
        ("This is work, not play.", None),
    ],
)
def test_plain_errors_are_corrected_and_their_like_left_alone(check, text, expected):
    assert check(text).corrected == (expected or text)


def test_correct_holds_one_tagger_and_tags_no_sentence_twice(monkeypatch):
    tagged, read = Counter(), EditTagger.read

    def counting(model, batch):
        tagged.update(
            (id(model), *ids[mask].tolist()) for ids, mask in zip(batch["ids"], batch["ids_mask"], strict=True)
        )
        return read(model, batch)

    monkeypatch.setattr(EditTagger, "read", counting)
    learnerfix_nn.load("correct")("She is taller then me. I think I saw him yesterday. Last year we go to there house.")
    assert len({model for model, *_ in tagged}) == 1
    assert set(tagged.values()) == {1}


@pytest.mark.parametrize("task", slow_but({"tense"}, ["tense", "spell", "rerank"]))
def test_a_run_with_a_tagger_exports_with_it(task, run, tiny, trained, cli, tmp_path):
    tagger = shutil.copytree(trained("grammar") / "checkpoint", tmp_path / "tagger")
    folder = run(tiny(task, tmp_path / "run", f"task.tagger={tagger}", "trainer.epochs=1", "precision=fp32"))
    text = "Yesterday I go to there house."
    given = {"source": text, "candidates": [text.replace("go", "went")]} if task == "rerank" else text
    expected = learnerfix_nn.load(folder, precision="fp32")(given)
    assert cli("export", folder, tmp_path / "out")[0] == 0
    shutil.rmtree(tagger)
    assert learnerfix_nn.load(tmp_path / "out", precision="fp32")(given) == expected
    with pytest.raises(learnerfix_nn.InputError, match="no such checkpoint"):
        learnerfix_nn.load(folder)


def test_a_tagger_must_be_a_grammar_checkpoint(trained, tmp_path):
    folder = shutil.copytree(trained("spell") / "checkpoint", tmp_path / "spell")
    config = json.loads((folder / "config.json").read_text())
    config["settings"]["tagger"] = "tense"
    (folder / "config.json").write_text(json.dumps(config))
    with pytest.raises(learnerfix_nn.InputError, match="must be a grammar checkpoint"):
        learnerfix_nn.load(folder)
