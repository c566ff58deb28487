"""Writing token edits into the text, and the edits that the rules forbid or join."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sentences import sentence_and_edits

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.reading.writing import WrittenSentence, text_edits
from learnerfix_nn.english.rules.edit_guard import EditGuard
from learnerfix_nn.english.rules.merging import merge_related
from learnerfix_nn.tasks.grammar.decoding import select
from learnerfix_nn.text.edits import splice
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits


@pytest.mark.parametrize(
    ("text", "target", "right", "replacements"),
    [
        ("I live in  small town", "I live in a small town", "I live in  a small town", ["a "]),
        ("I like the music.", "I like music .", "I like music.", [""]),
        ("I went to home.", "I went to .", "I went to.", [""]),
        ("Well I know", "Well , I know .", "Well, I know.", [",", "."]),
        ("I know, that", "I know that", "I know that", [""]),
        ("I know,that", "I know that", "I know that", [" "]),
        ("We listen.", "We listen to it .", "We listen to it.", [" to it"]),
        ("He don’t go", "He does n't go", "He doesn’t go", ["doesn’t"]),
        ("“Hi”, i dont go", '" Hi " , I do n\'t go', "“Hi”, I don’t go", ["I", "don’t"]),
        ("I don't go", "I will n't go", "I won't go", ["won't"]),
        ("I don't tired", "I am n't tired", "I am not tired", ["am not"]),
        ("I can't go", "I could n't go", "I couldn't go", ["couldn't"]),
        ("I can't go", "I ca not go", "I cannot go", ["cannot"]),
        ("my sister car", "my sister 's car", "my sister's car", ["sister's"]),
        ("a well known fact", "a well - known fact", "a well-known fact", ["-"]),
        ("(the life) goes\nto on", "( life ) goes on", "(life) goes\non", ["", ""]),
        ("Well\nI saw dog", "Well , I saw the dogs", "Well,\nI saw the dogs", [",", "the ", "dogs"]),
        ('"Dog" is it', '" a Dog " is it', '"a Dog" is it', ["a "]),
    ],
)
def test_edits_are_spaced_as_people_write(text, target, right, replacements):
    edits = text_edits(*sentence_and_edits(text, target))
    assert (splice(text, edits), [edit.replacement for edit in edits]) == (right, replacements)


def test_a_whole_line_is_not_deleted():
    text = "we go\nto to\nschool"
    guard = EditGuard(WrittenSentence(text, tokenise(text)), [False] * 5)
    assert [guard.permits(TokenEdit(2, end, ())) for end in (3, 4)] == [True, False]


@given(st.data())
def test_spliced_text_has_the_edited_words_and_every_line_break(data):
    pieces = st.tuples(st.sampled_from(["we", "go", ",", "(", ")"]), st.sampled_from([" ", " ", "  ", "\n", "\t"]))
    text = "".join(map("".join, data.draw(st.lists(pieces, min_size=1, max_size=6))))
    sentence = WrittenSentence(text, tokenise(text))
    places = st.integers(0, len(sentence.words))
    new_words = st.lists(st.sampled_from(["the", "it", ";"]), max_size=2).map(tuple)
    drawn = data.draw(st.lists(st.tuples(places, st.integers(0, 2), new_words), max_size=4))
    candidates = [TokenEdit(start, min(start + size, len(sentence.words)), new) for start, size, new in drawn]
    guard = EditGuard(sentence, [False] * len(sentence.words))
    chosen = select(
        {edit: 1.0 for edit in candidates if (edit.words or edit.start < edit.end) and guard.permits(edit)}, 0
    )
    edits = text_edits(sentence, chosen)
    corrected = splice(text, edits)
    assert tuple(token.text for token in tokenise(corrected)) == apply_edits(sentence.words, chosen)
    assert re.findall("[\n\t]", corrected) == re.findall("[\n\t]", text)
    assert all(text[edit.start : edit.end] == edit.original for edit in edits)


@pytest.mark.parametrize(
    ("text", "target", "is_permitted"),
    [
        ("I do not smoke", "I do smoke", False),
        ("I shouldnt smoke", "I should smoke", False),
        ("I like it", "I never like it", False),
        ("I no like it", "I do n't like it", True),
        ("I don't know nothing", "I do n't know anything", True),
        ("I know nothing", "I know anything", False),
        ("I have 2 cats", "I have two cats", False),
        ("I met Mark there", "I met him there", False),
        ("I met the Smiths", "I met the Smith", False),
        ("We ate onigiri", "We ate rice", False),
        ("We need informations", "We need information", True),
        ("He teached us", "He taught us", True),
        ("a red colour", "a red color", False),
        ("He said hello", 'He said " hello', False),
        ("He said 'hello' to me", "He said hello ' to me", False),
        ("It is here.", "It is here", False),
        ("is it here.", "is it here ?", True),
        ("it is here", "it is here .", True),
        ("My Best Friend", "My Best Friend .", False),
        ("- buy some milk", "- buy some milk .", False),
        ("i like english", "I like English", True),
        ("some\ntimes", "sometimes", False),
    ],
)
def test_what_the_guard_permits(text, target, is_permitted):
    sentence, edits = sentence_and_edits(text, target)
    assert all(map(EditGuard(sentence, [False] * len(sentence.words)).permits, edits)) == is_permitted


def test_a_verb_phrase_that_loses_an_auxiliary_is_one_edit():
    edits = {TokenEdit(1, 2, ("was",)): 0.7, TokenEdit(2, 3, ()): 0.8}
    assert merge_related(("I", "have", "been", "there"), edits) == {TokenEdit(1, 3, ("was",)): 0.7}


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_a_word_and_the_mark_after_it_can_each_be_accepted_alone(gap):
    text = f"hey{gap}you"
    scored = {TokenEdit(0, 1, ("Hey",)): 0.9, TokenEdit(1, 1, (",",)): 0.5}
    edits = text_edits(WrittenSentence(text, tokenise(text)), scored)
    assert [splice(text, [edit]) for edit in edits] == [f"Hey{gap}you", f"hey,{gap}you"]
    assert splice(text, edits) == f"Hey,{gap}you"
