"""A floor under the shipped models' quality, on the model-written cases of the textbook benchmark's dev set."""

import pytest
from paths import ROOT
from textbook import read_cases

import learnerfix_nn
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.scoring.spans import f_score
from learnerfix_nn.text.token_edits import minimal_edits


@pytest.fixture(scope="module")
def cases():
    return list(read_cases(ROOT / "benchmarks/cases/textbook.dev.txt"))


def edits(text, corrected):
    return set(minimal_edits(*(tuple(token.text for token in tokenise(side)) for side in (text, corrected))))


@pytest.mark.parametrize(
    ("name", "least_f_score", "most_false_alarms"),
    [
        pytest.param("check", 44, 1, marks=pytest.mark.slow),
        ("correct-fast", 82, 4),
        ("correct", 92, 3),
        pytest.param("correct-best", 93, 3, marks=pytest.mark.slow),
    ],
)
def test_errors_are_corrected_and_correct_text_is_left_alone(cases, name, least_f_score, most_false_alarms):
    """The bounds leave room for the rounding of another processor."""
    hits = made = wanted = false_alarms = 0
    for case, result in zip(cases, learnerfix_nn.load(name)([case.text for case in cases]), strict=True):
        ours = edits(case.text, result.corrected)
        gold = max((edits(case.text, right) for right in sorted(case.right)), key=lambda gold: len(gold & ours))
        hits, made, wanted = hits + len(gold & ours), made + len(ours), wanted + len(gold)
        false_alarms += bool(ours) and case.text in case.right
    assert f_score(hits, made, wanted, 0.5) >= least_f_score
    assert false_alarms <= most_false_alarms
