import io
import json
import random
import subprocess
import sys

import numpy as np
import pytest

import learnerfix_nn
from learnerfix_nn import Edit
from learnerfix_nn.files.conllu import format_conllu
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.scoring.spans import Gold, Verdict, score_spans
from learnerfix_nn.scoring.trees import score_trees
from learnerfix_nn.text.document import NamedText

TEXT = "I have see it and he like cats so we go"
GOLD = Gold(TEXT, [Edit(7, 10, "see", "seen"), Edit(37, 39, "go", "went")], [(21, 25)])


@pytest.mark.parametrize(
    ("edit", "verdict"),
    [
        (Edit(2, 10, "have see", "Have seen"), Verdict.CORRECTED),
        (Edit(2, 10, "have see", "saw"), Verdict.DETECTED),
        (Edit(21, 25, "like", "liked"), Verdict.NOT_JUDGED),
        (Edit(26, 30, "cats", "cat"), Verdict.WRONG),
    ],
)
def test_verdicts(edit, verdict):
    assert GOLD.judge([edit]) == [verdict]


def test_a_gold_edit_is_matched_only_once():
    scores = score_spans([GOLD], [[Edit(37, 39, "go", "went")] * 3])
    assert (scores["precision"], scores["recall"], scores["f0.5"]) == (33.3, 50.0, 35.7)


def test_calibration_mends_overconfidence():
    rng = np.random.default_rng(0)
    log_odds = rng.normal(0, 3, 5000)
    right = rng.random(5000) < 1 / (1 + np.exp(1 - log_odds / 2))
    assert Calibration.fit(1 / (1 + np.exp(-log_odds)), right) == pytest.approx((0.5, -1), abs=0.1)
    assert Calibration.fit([], [])(0.7) == pytest.approx(0.7)


def test_tree_scores_agree_with_stanzas_ud_scorer(analyzer):
    from stanza.models.common.utils import udeval

    text = "My sister, who was hired last year, has never been late. The cats sleep on her old bed."
    gold, rng = analyzer(text), random.Random(0)

    def damaged(token, root):
        changes = [{"xpos": "FW"}, {"upos": "X"}, {"lemma": "x"}, {"deprel": "dep"}, {"head": root}, {}]
        changes.append({"deprel": token.deprel.split(":")[0] + ":odd"})
        return token._replace(**rng.choice(changes)) if token.head else token

    predicted = [[damaged(t, 1 + [t.head for t in s].index(0)) for t in s] for s in gold]
    files = (
        udeval.load_conllu(io.StringIO(format_conllu(NamedText("d", text), s)), "d", {}) for s in (gold, predicted)
    )
    theirs = udeval.evaluate(*files)
    names = {"upos": "UPOS", "xpos": "XPOS", "lemma": "Lemmas", "uas": "UAS", "las": "LAS"}
    assert score_trees(gold, predicted) == {ours: round(100 * theirs[name].f1, 2) for ours, name in names.items()}
    assert max(score_trees(gold, predicted).values()) < 100


@pytest.mark.slow
def test_evaluation_agrees_with_the_reference_scorer(corpora, cli, tmp_path):
    scorer = corpora.parent / "tools/score_edits.py"
    if not scorer.exists():
        pytest.skip("needs the reference scorer beside the corpora")
    gold, predicted = tmp_path / "gold.jsonl", tmp_path / "predicted.jsonl"
    gold.write_bytes(b"".join((corpora / "fce/json/fce.dev.json").read_bytes().splitlines(keepends=True)[:40]))
    predicted.write_text(
        cli("tense", gold, "--checkpoint=tense-fast", "--format=jsonl", "--threshold=0.8")[1], encoding="utf-8"
    )
    theirs = json.loads(subprocess.check_output([sys.executable, scorer, "tense", gold, predicted]))
    settings = ["checkpoint=tense-fast", "data=files", f"data.dev={gold}", "threshold=0.8", f"output_dir={tmp_path}"]
    assert theirs["f0.5"] > 20
    assert theirs.items() <= learnerfix_nn.evaluate(*settings).items()
