"""The reranker's part in `correct-best`. The texts are model-written."""

import json
import shutil

import pytest
from paths import ROOT

import learnerfix_nn
from learnerfix_nn.errors import InputError
from learnerfix_nn.pipelines.correct.pipeline import with_reranker
from learnerfix_nn.pipelines.correct.rescoring import rescored
from learnerfix_nn.text.token_edits import TokenEdit

WORDS = ("She", "have", "two", "sister", ".")
HAS, HAD, SISTERS = TokenEdit(1, 2, ("has",)), TokenEdit(1, 2, ("had",)), TokenEdit(3, 4, ("sisters",))


class Scorer:
    """Rejects the edits that write one word, and approves of all others."""

    def __init__(self, rejected):
        self.rejected, self.asked = rejected, []

    def edit_logits(self, edits):
        self.asked += edits
        return [-8.0 if self.rejected in edit.words else 2.0 for _, edit in edits]


def test_only_edits_in_doubt_are_scored_and_each_gets_the_mean_log_odds():
    scorer = Scorer("has")
    empty, found = rescored(scorer.edit_logits, [(), WORDS], [{}, {HAS: 0.5, HAD: 0.05, SISTERS: 0.5}])
    assert scorer.asked == [(WORDS, HAS), (WORDS, SISTERS)]
    assert (empty, found) == ({}, pytest.approx({HAS: 0.018, HAD: 0.05, SISTERS: 0.731}, abs=0.001))


def test_a_later_pass_does_not_bring_back_an_edit_that_was_rejected():
    tagger = learnerfix_nn.load("grammar")
    assert with_reranker(tagger, Scorer("sisters"))("She have two sister.").corrected == "She has two sister."
    assert tagger("She have two sister.").corrected == "She has two sisters."


def test_a_tagger_that_was_not_fitted_with_the_reranker_runs_without_it():
    best = learnerfix_nn.load("correct-best", grammar="grammar", rerank="a folder that is never opened")
    assert best("She have two sister.") == learnerfix_nn.load("correct")("She have two sister.")


def test_a_list_of_stages_from_before_the_reranker_joined_still_opens(tmp_path):
    stages = {task: task for task in ("spell", "grammar", "tense")}
    for task in stages:
        shutil.copytree(ROOT / "checkpoints" / task, tmp_path / task)
    (tmp_path / "pipeline.json").write_text(
        json.dumps({"format_version": 1, "pipeline": "correct-best", "stages": stages})
    )
    assert learnerfix_nn.load(tmp_path)("She have two sister.").corrected == "She has two sisters."


def test_a_reranker_of_lists_alone_is_refused(light_reranker):
    tagger = with_reranker(learnerfix_nn.load("grammar"), learnerfix_nn.load(light_reranker))
    with pytest.raises(InputError, match="no cross-encoder"):
        tagger("She have two sister.")


@pytest.mark.slow
def test_the_best_quality_differs_from_its_tagger_without_the_reranker():
    with_it, without = (learnerfix_nn.load("correct-best", rerank=name) for name in ("rerank", None))
    ours, theirs = (model("She have two sister.") for model in (with_it, without))
    assert ours.corrected == theirs.corrected == "She has two sisters."
    assert [edit.confidence for edit in ours.edits] != [edit.confidence for edit in theirs.edits]
