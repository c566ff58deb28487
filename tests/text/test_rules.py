import pytest

import learnerfix_nn
from learnerfix_nn.tasks import find_task
from learnerfix_nn.text.rules import RULES, switched_off


def test_a_rule_that_is_off_protects_nothing_until_it_is_on_again():
    spell, text = learnerfix_nn.load("spell"), "He recieved [sic] it."
    with switched_off("marked_sic"):
        assert spell(text).corrected == "He received [sic] it."
    assert spell(text).edits == []


def test_the_models_run_with_every_rule_off():
    correct = learnerfix_nn.load("correct")
    with switched_off(*RULES):
        assert correct("They live in small villige.").corrected == "They live in a small village."


def test_every_rule_says_why():
    for task in ("grammar", "spell", "tense", "proofread"):
        find_task(task)
    assert len(RULES) > 30
    assert [name for name, rule in RULES.items() if not rule.why.endswith((".", '."'))] == []


def test_an_unknown_rule_is_refused():
    find_task("spell")
    with pytest.raises(learnerfix_nn.InputError, match="marked_sic"), switched_off("marked_sick"):
        pass
