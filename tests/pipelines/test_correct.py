"""`correct` with the shipped models. The texts are model-written."""

import json

import pytest
from paths import TESTS

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.feedback.categories import CATEGORIES

ESSAY = "She have two sister. Yesterday they go to my freind's house."


@pytest.fixture(scope="module")
def correct():
    return learnerfix_nn.load("correct")


@pytest.mark.parametrize(
    ("text", "right", "category"),
    [
        ("My brother like football.", "My brother likes football.", "VERB:SVA"),
        ("We live in small village.", "We live in a small village.", "DET"),
        ("She ate a apple.", "She ate an apple.", "DET"),
        ("I am interested on music.", "I am interested in music.", "PREP"),
        ("I have three dog.", "I have three dogs.", "NOUN:NUM"),
        ("I enjoy to swim in the sea.", "I enjoy swimming in the sea.", "VERB:FORM"),
        ("He is taller then me.", "He is taller than me.", "SPELL"),
        ("They lost there keys.", "They lost their keys.", "SPELL"),
    ],
)
def test_textbook_errors(correct, text, right, category):
    result = correct(text)
    assert (result.corrected, [edit.category for edit in result.edits]) == (right, [category])
    assert correct(right).edits == []


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("i dont know what to do", "I don't know what to do."),
        ("i dont know where is it", "I don't know where it is."),
        ("i think its really useful", "I think it's really useful."),
        ("my friend john watch tv every day and he like it", "My friend John watches TV every day and he likes it."),
    ],
)
def test_a_typed_message(correct, text, right):
    assert correct(text).corrected == right


def test_agreement_that_either_word_could_mend(correct):
    assert correct("My friend have a dog.").corrected in ("My friend has a dog.", "My friends have a dog.")


def test_a_greeting_is_no_misspelling():
    assert learnerfix_nn.load("spell")("hey can you tell me the time").edits == []


def test_an_essay_gets_one_list_of_explained_edits(correct):
    result = correct(ESSAY)
    assert result.corrected == "She has two sisters. Yesterday they went to my friend's house."
    assert result.edits[1].note == "After “two”, the noun is plural: “sisters”."
    assert {edit.kind for edit in result.edits} <= {"spell", "grammar", "tense", "spell+tense"}
    assert all(edit.category in CATEGORIES and 0 < edit.confidence <= 1 for edit in result.edits)


@pytest.mark.parametrize(
    "text",
    [
        "Run `she have two sister` now.\n\n```\nhe go home\n```\n",
        "We ate banh mi and arepas at https://example.org/she-have.",
        'The phrase "he go" is wrong.',
        "# My summer\n\n- Swimming\n- Long walks\n",
    ],
)
def test_what_check_protects_stays(correct, text):
    assert correct(text).corrected == text


def test_no_negation_is_lost(correct):
    lines = (TESTS / "faults/texts.jsonl").read_text("utf-8").split("\n")
    faults = [fault for fault in map(json.loads, filter(None, lines)) if "n't" in fault["right"][0]]
    results = correct([fault["text"] for fault in faults])
    assert faults
    assert [result.corrected for result in results if "n't" not in result.corrected] == []


def test_the_flags_choose_among_the_edits(cli, tmp_path):
    (tmp_path / "a.txt").write_text(ESSAY)

    def categories(*flags):
        output = cli("correct", tmp_path / "a.txt", "--checkpoint=tense-fast", "--format=jsonl", *flags)[1]
        return {edit["category"] for edit in json.loads(output)["edits"]}

    assert categories("--only=NOUN:NUM,SPELL") == {"NOUN:NUM", "SPELL"}
    assert categories("--threshold=0.99") <= {"SPELL"}
    with pytest.raises(InputError, match="did you mean 'PREP'"):
        learnerfix_nn.load("correct", ignore=["PERP"])


def test_nbest_lists_are_distinct_and_scored(cli, tmp_path):
    (tmp_path / "a.txt").write_text("She have two sister .\n")
    candidates = json.loads(cli("nbest", "--model=grammar", tmp_path / "a.txt")[1])["candidates"]
    texts, scores = ([candidate[key] for candidate in candidates] for key in ("text", "score"))
    assert texts[0] == "She has two sisters ."
    assert len(set(texts)) == len(texts) > 2
    assert scores == sorted(scores, reverse=True)
