import pytest
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.corpora.load import Data
from learnerfix_nn.tasks.syntax.examples import apply_rule, lemma_rule
from learnerfix_nn.tasks.syntax.training import evaluate


def test_a_sentence_is_tagged_and_parsed(analyzer):
    (sentence,) = analyzer("The children were reading.")
    assert [token[2:] for token in sentence] == [
        ("The", "the", "DET", "DT", 2, "det"),
        ("children", "child", "NOUN", "NNS", 4, "nsubj"),
        ("were", "be", "AUX", "VBD", 4, "aux"),
        ("reading", "read", "VERB", "VBG", 0, "root"),
        (".", ".", "PUNCT", ".", 4, "punct"),
    ]


@pytest.mark.parametrize("text", ["and and , , of the the " * 60, "\x00 \u200b", "x" * 5000, "It says 日本"])
def test_any_text_gets_trees_with_one_root(analyzer, text):
    assert analyzer(text)
    for sentence in analyzer(text):
        assert [(token.head, token.deprel) for token in sentence if not token.head or token.deprel == "root"] == [
            (0, "root")
        ]


def test_another_language_is_split_but_not_analysed(analyzer):
    with pytest.warns(learnerfix_nn.WrongLanguageWarning):
        (sentence,) = analyzer("日本語の文章です。")
    assert {token.xpos for token in sentence} == {"_"}


@given(st.text(min_size=1), st.text(min_size=1))
def test_a_lemma_rule_gives_back_its_lemma(word, lemma):
    assert apply_rule(word, lemma_rule(word, lemma)) == lemma


@pytest.mark.slow
def test_the_shipped_model_on_a_real_treebank(analyzer, corpora, tmp_path):
    figures = evaluate(analyzer, Data(corpora, ["esl"]).load("dev"), tmp_path)
    assert figures["xpos"] > 95
    assert figures["las"] > 85
