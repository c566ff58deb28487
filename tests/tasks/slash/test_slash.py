import json
import logging
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from paths import ROOT

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import corrected_text
from learnerfix_nn.layers.batching import collate
from learnerfix_nn.layers.semi_markov import viterbi
from learnerfix_nn.tasks.slash.corpus import SLASHED_TEXT
from learnerfix_nn.tasks.slash.features import MAX_SINCE_SLASH
from learnerfix_nn.tasks.slash.model import ModelSettings, SlashModel

STORY = (
    "The small village at the foot of the hill was flooded in the spring because the river had burst its banks. "
    "People who lived near the bridge moved to the school to wait for help from the city."
)


@pytest.fixture(scope="module")
def slash():
    return learnerfix_nn.load("slash")


def log_probability(logits, cuts):
    total, length = 0.0, 0
    for row, cut in zip(logits, cuts, strict=True):
        total -= np.logaddexp(0, row[min(length, len(row) - 1)] * (-1 if cut else 1))
        length = 0 if cut else length + 1
    return total


@pytest.mark.parametrize("places", range(1, 9))
def test_the_best_cuts_match_brute_force(places):
    for seed in range(15):
        logits = np.random.default_rng(seed).normal(-1, 2, (places, 3))
        best = max(product([False, True], repeat=places), key=lambda cuts: log_probability(logits, cuts))
        assert viterbi(logits) == list(best)


def test_training_and_decoding_mean_the_same_probability():
    torch.manual_seed(0)
    model, places = SlashModel(ModelSettings("neural", 8, 0.0), 1, None), MAX_SINCE_SLASH + 10
    labels = torch.isin(torch.arange(places), torch.tensor([0, 3, 22]))
    example = {"features": torch.randint(99, (places, 2)), "style": torch.tensor([0]), "labels": labels}
    batch = collate([example | {"mask": torch.ones_like(labels)}])
    base, after = (scores[0].detach().numpy() for scores in model.scorer(batch))
    assert -places * model(batch).item() == pytest.approx(log_probability(base[:, None] + after, labels), abs=1e-4)


@pytest.mark.parametrize(
    "typed",
    [
        "Add 1/2 cup / of tea and/or milk / from www.a.org/b today.",
        "Add 1/2 cup/of tea and/or milk/from www.a.org/b today.//",
        "Add 1/2 cup／of tea and/or milk ／ from www.a.org/b today. //",
        "Add 1/2 cup|of tea and/or milk | from www.a.org/b today.",
        "Add 1/2\u00a0cup/ of tea\r\nand/or milk /\r\nfrom www.a.org/b today.\r\n",
    ],
)
def test_slashes_are_read_as_people_type_them(tmp_path, typed):
    (tmp_path / "book.txt").write_bytes(typed.encode())
    (document,) = load_path(tmp_path / "book.txt", formats=[SLASHED_TEXT])
    assert corrected_text(document) == "Add 1/2 cup / of tea and/or milk / from www.a.org/b today."
    assert len(document["edits"]) == 2


def test_an_unclear_slash_is_reported(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("learnerfix_nn"), "propagate", True)
    (tmp_path / "book.txt").write_text("We met / at noon.\nWe ate / rice/beans.")
    assert load_path(tmp_path / "book.txt", formats=[SLASHED_TEXT])[1]["text"] == "We ate rice/beans."
    assert "first at line 2" in caplog.text


def test_the_two_styles(slash):
    assert slash(STORY).slashed.startswith("The small village / at the foot of the hill / was flooded")
    clauses = learnerfix_nn.load("slash", style="clause")(STORY).slashed
    assert clauses.startswith("The small village at the foot of the hill was flooded in the spring / because")


@pytest.mark.parametrize("length", [2.5, 4, 8])
def test_group_length(length):
    result = learnerfix_nn.load("slash", group_length=length)(STORY)
    assert len(result.breaks) + 2 == pytest.approx(len(STORY.split()) / length, abs=1)  # Two sentences.


@settings(max_examples=30)
@given(st.lists(st.sampled_from([" ", " ", "  ", "\n", "\r\n\r\n", "\u00a0", " 😀 "]), min_size=40, max_size=40))
def test_taking_the_slashes_out_gives_the_text_back(slash, gaps):
    text = "".join(word + gap for word, gap in zip(STORY.split(), gaps, strict=False))
    result = slash(text)
    assert result.slashed.replace(" /", "") == text
    assert all(text[offset - 1].isspace() and not text[offset].isspace() for offset in result.breaks)


def test_the_command_writes_records_and_a_worksheet(cli, tmp_path):
    (tmp_path / "story.txt").write_text(f"{STORY}\n\n<script>alert(1)</script> is not run.")
    assert list(json.loads(cli("slash", tmp_path / "story.txt", "--format=jsonl")[1])) == [
        "id",
        "text",
        "slashed",
        "breaks",
    ]
    page = cli("slash", tmp_path / "story.txt", "--format=html")[1]
    assert (page.count("<p>"), page.count("<script"), page.count("&lt;script")) == (2, 0, 1)
    assert 'class="slash"' in page
    assert 'class="slash"' not in cli("slash", tmp_path / "story.txt", "--format=html", "--layout=lines")[1]


@pytest.mark.slow
def test_a_new_style_starts_from_the_shipped_weights(run, book, tmp_path):
    files = ["data=files", f"data.train={book}", "data.limit=20"]
    folder = run(["task=slash", *files, "trainer.epochs=1", f"output_dir={tmp_path}"])
    figures = learnerfix_nn.evaluate(f"checkpoint={folder}", *files, f"output_dir={tmp_path}")
    assert figures["f1"] > 70
    assert figures["seen"] > 0  # The book is starter data, which the starting weights know.
    assert "CC BY-NC" in (folder / "checkpoint/README.md").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("recipe", ["slash_paper", "slash_odds", "slash_window"])
def test_the_papers_models_cross_validate(recipe, book, tmp_path):
    study = [f"recipe='experiment={recipe} trainer.batch_tokens=32'", "folds=2", "data=files", f"data.train={book}"]
    figures = learnerfix_nn.evaluate(*study, f"output_dir={tmp_path}")
    assert figures["f1"] > 25
    assert figures["seen"] == 0


@pytest.mark.slow
def test_a_learning_curve_is_drawn(book, tmp_path):
    study = ["recipe='experiment=slash_paper'", "sizes=[4,80]", "data=files", f"data.train={book}"]
    subprocess.run([sys.executable, ROOT / "evaluate.py", *study, f"output_dir={tmp_path}"], check=True)
    figures = json.loads((tmp_path / "evaluation.json").read_text())["metrics"]
    assert figures["f1_at_4"] < figures["f1_at_80"]
    assert (tmp_path / "learning_curve.png").stat().st_size
