"""The models of a pipeline share one reading of each version of a text."""

from collections import Counter

import pytest

import learnerfix_nn
from learnerfix_nn.english.reading import document, prose
from learnerfix_nn.tasks.syntax.predictor import SyntaxPredictor


@pytest.fixture(scope="module")
def correct():
    return learnerfix_nn.load("correct")


@pytest.fixture
def calls(monkeypatch):
    """How often each text's markup is read and its sentences are split, and each sentence goes through the parser."""
    counts = {"markup": Counter(), "sentences": Counter(), "parses": Counter()}

    def count(owner, name, counter, keys):
        function = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: counter.update(keys(*given)) or function(*given))

    count(prose, "read_markup", counts["markup"], lambda text: [text])
    count(document, "split_sentences", counts["sentences"], lambda text: [text])
    count(SyntaxPredictor, "_decode", counts["parses"], lambda _, batch: [tuple(e["ids"].tolist()) for e in batch])
    return counts


def test_a_clean_text_is_read_once(correct, calls):
    text = "We walked to the lake. The water was cold."
    assert correct(text).edits == []
    assert calls["markup"] == calls["sentences"] == {text: 1}
    assert list(calls["parses"].values()) == [1, 1]


def test_each_version_of_a_corrected_text_is_read_once(correct, calls):
    versions = ["My freind have lost her dog. It is small.", "My friend have lost her dog. It is small."]
    versions.append(correct(versions[0]).corrected)
    assert versions[-1] == "My friend has lost her dog. It is small."
    assert calls["markup"] == calls["sentences"] == dict.fromkeys(versions, 1)
    assert list(calls["parses"].values()) == [1, 1, 1]  # The notes parse "have" and "has", and tense the second too.
