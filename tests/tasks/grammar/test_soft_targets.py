"""Learning from a teacher's probabilities."""

import json

import pytest
import torch

import learnerfix_nn
from learnerfix_nn.checkpoint.card import labels_card
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.tasks.grammar.data.curriculum import Curriculum
from learnerfix_nn.tasks.grammar.data.targets import hard_targets, soft_targets
from learnerfix_nn.tasks.grammar.tags import Pair, TagVocabulary
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits

VOCABULARY = TagVocabulary(["a", "the", "."])
WORDS = ("She", "have", "cat", ",", "it", "sleeps")


def labelled(text, edits, confidences, proposals):
    return json.dumps({"text": text, "edits": [[0, edits]], "confidences": confidences, "proposals": proposals}) + "\n"


def test_sure_proposals_are_the_tags_of_their_correction():
    edits = [TokenEdit(1, 2, ("has",)), TokenEdit(2, 2, ("a",)), TokenEdit(3, 5, (".", "It")), TokenEdit(6, 6, (".",))]
    soft = soft_targets(WORDS, dict.fromkeys(edits, 1.0), VOCABULARY)
    hard = hard_targets(Pair(WORDS, apply_edits(WORDS, edits)), VOCABULARY)
    assert soft["word_places"].tolist() == [1, 3, 4]
    assert all(torch.equal(soft[name], hard[name]) for name in hard)


@pytest.mark.parametrize(("probs", "weights"), [((0.5, 0.25), [0.5, 0.25]), ((1.0, 1.0), [0.5, 0.5])])
def test_rivals_share_at_most_certainty(probs, weights):
    rivals = dict(zip([TokenEdit(2, 2, ("a",)), TokenEdit(2, 2, ("the",))], probs, strict=True))
    assert soft_targets(WORDS, rivals, VOCABULARY)["gap_weights"].tolist() == weights


def test_spelling_and_an_annotators_edits_join_the_taggers_proposals(tmp_path):
    edits = [[10, 14, "has", "R:VERB:SVA"], [15, 18, "a cat", "Articles"], [23, 28, "letter", "R:SPELL"]]
    proposals = [[10, 14, "has", 0.75], [10, 14, "had", 0.125], [18, 18, ",", 0.25]]
    path = tmp_path / "labels.jsonl"
    path.write_text(labelled("I am. She have cat and leter.", edits, [0.75, None, 0.5], proposals))
    clean, wrong = Curriculum(load_path(path), split_sentences, None).soft.values()
    assert clean == {}
    assert wrong == {
        TokenEdit(1, 2, ("has",)): 0.75,
        TokenEdit(1, 2, ("had",)): 0.125,
        TokenEdit(3, 3, (",",)): 0.25,
        TokenEdit(2, 2, ("a",)): 1.0,
        TokenEdit(4, 5, ("letter",)): 0.5,
    }


@pytest.mark.parametrize("proposal", [[0, 99, "a", 0.5], [0, 1, "a", 1.5], [0, 1, None, 0.5], [0, 1]])
def test_a_damaged_proposal_is_refused(proposal, tmp_path):
    path = tmp_path / "labels.jsonl"
    path.write_text(labelled("I am.", [], [], [proposal]))
    with pytest.raises(learnerfix_nn.InputError, match=r"labels\.jsonl:1"):
        load_path(path)


def test_a_student_learns_how_sure_its_teacher_was(run, tiny, tmp_path):
    path = tmp_path / "labels.jsonl"
    path.write_text(labelled("We saw cat.", [[7, 7, "a ", "M:DET"]], [0.6], [[7, 7, "a ", 0.6], [6, 6, ",", 0.2]]) * 96)
    settings = [word for word in tiny("grammar", tmp_path / "run") if not word.startswith("data")]
    plain = ["task.mix.error_rate=0", "task.mix.messages=0", "task.model.dropout=0", "encoder.dropout=0"]
    steps = ["trainer.epochs=1", "trainer.learning_rate=1e-2", "trainer.batch_tokens=8"]
    folder = run([*settings, "data=files", f"data.train={path}", f"data.dev={path}", *plain, *steps])

    assert Checkpoint.read(folder / "checkpoint").vocabulary["phrases"] == ["a"]
    (proposed,) = learnerfix_nn.load(folder).propose([("We", "saw", "cat", ".")])
    assert proposed[TokenEdit(2, 2, ("a",))] == pytest.approx(0.6, abs=0.07)


@pytest.mark.parametrize(("readme", "passed_on"), [(labels_card(["A corpus."]), True), ("- A corpus.\n", False)])
def test_a_students_card_has_its_teachers_credits(readme, passed_on, run, tiny, tmp_path):
    (labels := tmp_path / "labels").mkdir()
    (labels / "README.md").write_text(readme)
    (labels / "0.jsonl").write_text(labelled("We saw cat.", [[7, 7, "a ", "M:DET"]], [0.6], [[7, 7, "a ", 0.6]]) * 4)
    settings = [word for word in tiny("grammar", tmp_path / "run") if not word.startswith("data")]
    card = Checkpoint.card(run([*settings, "data=files", f"data.train={labels}", "trainer.epochs=1"]) / "checkpoint")
    assert ("Model-labelled" in card, "- A corpus." in card) == (passed_on, passed_on)
