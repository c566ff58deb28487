"""The rules that stand in for what the base tagger has not learned."""

import pytest

from learnerfix_nn.tasks.grammar.decoding import select
from learnerfix_nn.tasks.grammar.indirect_questions import reorderings
from learnerfix_nn.tasks.grammar.textbook import with_textbook_errors
from learnerfix_nn.tasks.grammar.written_tense import with_written_tense
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits


@pytest.mark.parametrize(
    "marked",
    [
        "She *have *a apple and *an university degree .",
        "My teacher always *give us work , but they *likes it .",
        "There *is many cats , and we must *to go .",
        "He did n't *went , so she can *sings .",
        "Does she have an hour for a European union ?",
        "Tom and I are here , and the children play .",
        "She put it there because I was late . Let it go .",
    ],
)
def test_a_rule_makes_the_tagger_sure_of_textbook_errors_only(marked):
    words = tuple(marked.replace("*", "").split())
    suspicions = {TokenEdit(index, index + 1, ("x",)): 0.1 for index in range(len(words))}
    raised = {edit.start for edit, prob in with_textbook_errors(words, suspicions).items() if prob > 0.5}
    assert raised == {index for index, word in enumerate(marked.split()) if word.startswith("*")}
    assert max(with_textbook_errors(words, dict.fromkeys(suspicions, 0.01)).values()) == 0.01


@pytest.mark.parametrize(
    ("written", "right"),
    [
        ("Do you know where is the station ?", "Do you know where the station is ?"),
        ("Tell me what is your name", "Tell me what your name is"),
        ("I wonder why did he leave .", "I wonder why he left ."),
        ("She asked how old am I .", "She asked how old I am ."),
        ("I am not sure when can we meet .", "I am not sure when we can meet ."),
        ("I know what is the best .", None),
        ("I know who did it .", None),
        ("I know who has it .", None),
        ("I know what is .", None),
        ("Tell me , where is it ?", None),
        ("Where is it ?", None),
    ],
)
def test_an_indirect_question_has_the_order_of_a_statement(written, right):
    words = tuple(written.split())
    assert " ".join(apply_edits(words, list(reorderings(words)))) == (right or written)


@pytest.mark.parametrize(("rest", "right"), [("a cat", "has"), ("a cat last year", "had"), ("what we needed", "had")])
def test_agreement_is_mended_in_the_written_tense_unless_the_sentence_shows_a_past(rest, right):
    proposals = {TokenEdit(1, 2, ("has",)): 0.3, TokenEdit(1, 2, ("had",)): 0.6}
    [edit] = select(with_written_tense(("She", "have", *rest.split()), proposals), 0.5)
    assert edit.words == (right,)
