"""The shipped correctors, and the rule that turns marginals into edits."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.tasks.tense.decoding import PhrasePrediction
from learnerfix_nn.tasks.tense.features import FEATURES, TEMPLATES
from learnerfix_nn.tasks.tense.model import ModelSettings
from learnerfix_nn.training.config import compose

ESSAY = "I had a good time this summer vacation. First, I go to the aquarium with my friends."


@pytest.mark.parametrize("name", ["tense", "tense-fast"])
def test_the_papers_example(name):
    result = learnerfix_nn.load(name)(ESSAY)
    (edit,) = result.edits
    assert (edit.original, edit.replacement, edit.kind) == ("go", "went", "tense")
    assert result.corrected == ESSAY.replace(" go ", " went ")
    assert "past simple" in edit.note
    assert "present simple" in edit.note


def test_good_english_is_left_alone(tense):
    text = (
        'Last week our teacher told us that water boils at 100 degrees. "I love this experiment," she said. '
        "If I had a laboratory, I would try it myself. My brother, who lives in Oslo, called me afterwards."
    )
    assert tense(text).edits == []


def test_an_error_at_the_end_of_a_long_document_is_found(tense):
    text = "We walked to the lake and watched the birds until the sun set. " * 120 + "Yesterday I go to Kyoto."
    assert [(edit.start, edit.replacement) for edit in tense(text).edits] == [(text.rindex("go"), "went")]


def test_layout_and_capitals_do_not_change_the_result(tense):
    for change in (str.upper, lambda text: text.replace(" ", "\u00a0 "), lambda text: text.replace("the ", "the\r\n")):
        assert tense(change(ESSAY)).corrected == change(ESSAY.replace(" go ", " went "))


@pytest.fixture(scope="module")
def eager():
    return learnerfix_nn.load("tense-fast", threshold=1)


WORDS = ["I", "He", "they", "'ll", "’s", "n't", "not", "have", "is", "did", "can", "go", "SEEN", "being", "and", "?"]
WORDS += ["always", "to", "😀", "e\u0301", "\r\n", "\x1b"]


@settings(max_examples=60)
@given(st.lists(st.lists(st.tuples(st.sampled_from(WORDS), st.sampled_from([" ", " ", " ", ""])), max_size=15)))
def test_edits_are_sound_on_any_text(eager, documents):
    results = eager(["Yesterday I go home. " + "".join(word + gap for word, gap in words) for words in documents])
    assert len(results) == len(documents)
    for result in results:
        assert result.edits
        rebuilt = result.text
        for edit in reversed(result.edits):
            assert rebuilt[edit.start : edit.end] == edit.original != edit.replacement
            assert 0 <= edit.confidence <= 1
            rebuilt = rebuilt[: edit.start] + edit.replacement + rebuilt[edit.end :]
        assert rebuilt == result.corrected


@pytest.mark.parametrize(
    ("written_prob", "viterbi_differs", "threshold", "flagged"),
    [(0.7, False, 0.8, True), (0.7, False, 0.6, False), (0.55, True, 0.5, True), (0.4, True, 0.3, False)],
)
def test_the_threshold_rule(written_prob, viterbi_differs, threshold, flagged):
    assert (
        PhrasePrediction("", None, written_prob, viterbi_differs, None, 1 - written_prob, None).flagged(threshold)
        == flagged
    )


def test_a_low_threshold_holds_back_a_change_whose_tense_is_unclear():
    torn = PhrasePrediction(
        "", None, written_prob=0.1, viterbi_differs=True, alternative=None, alternative_prob=0.45, probs=None
    )
    assert (torn.flagged(0.4), torn.flagged(0.5)) == (False, True)


def test_switching_a_feature_off_drops_its_templates_for_this_phrase_and_the_one_before():
    settings = compose("train", ["task=tense", "task.model.features.time=false"])["task"]["model"]
    assert sorted(settings["features"]) == FEATURES
    dropped = [names for index, names in enumerate(TEMPLATES) if index not in ModelSettings(**settings).templates]
    assert [names[0] for names in dropped] == ["time"] * 2 + ["time'"] * 4


def test_the_papers_measures_follow_the_threshold(essays, tmp_path):
    settings = ["checkpoint=tense-fast", "data=files", f"data.dev={essays}", f"output_dir={tmp_path}"]
    shy, bold = (learnerfix_nn.evaluate(*settings, f"threshold={threshold}") for threshold in (0.2, 0.95))
    assert shy["phrase_recall"] < bold["phrase_recall"]
    assert bold["not_judged"] > 0
    assert bold["strict_f0.5"] < bold["f0.5"]


def test_figures_on_loose_pairs_come_with_their_caveats(tmp_path, caplog):
    (tmp_path / "pairs.tsv").write_text("before\tafter\nThen I go.\tThen I went.\nShe sings.\tShe sings.\n")
    data = ["data=files", f"data.dev={tmp_path / 'pairs.tsv'}"]
    learnerfix_nn.evaluate("checkpoint=tense-fast", *data, f"output_dir={tmp_path}")
    assert "1 of the 2 scored documents have no error codes" in caplog.text
    assert "no context" in caplog.text
