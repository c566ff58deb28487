"""What the user gets from the grammar tagger's edits: spacing, protections, categories and notes."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.english.tokenise import tokenise
from learnerfix_nn.tasks.grammar.decoding import select
from learnerfix_nn.tasks.grammar.feedback import with_feedback
from learnerfix_nn.tasks.grammar.guard import Guard
from learnerfix_nn.tasks.grammar.indirect_questions import reorderings
from learnerfix_nn.tasks.grammar.merging import merge_related
from learnerfix_nn.tasks.grammar.splicing import WrittenSentence, text_edits
from learnerfix_nn.tasks.grammar.textbook import with_textbook_errors
from learnerfix_nn.tasks.grammar.written_tense import with_written_tense
from learnerfix_nn.text.edits import splice
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits, minimal_edits


def sentence_and_edits(text, target):
    """The target is tokenised."""
    sentence = WrittenSentence(text, tokenise(text))
    return sentence, dict.fromkeys(minimal_edits(sentence.words, tuple(target.split())), 1.0)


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
    guard = Guard(WrittenSentence(text, tokenise(text)), [False] * 5)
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
    guard = Guard(sentence, [False] * len(sentence.words))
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
    assert all(map(Guard(sentence, [False] * len(sentence.words)).permits, edits)) == is_permitted


FEEDBACK = [
    ("I have two sister.", "I have two sisters .", "NOUN:NUM", "“Sister” needs to be plural after “two”."),
    ("She have a cat.", "She has a cat .", "VERB:SVA", "The verb must agree with its subject, “She”: use “has”."),
    ("They was late.", "They were late .", "VERB:SVA", "The verb must agree with its subject, “They”: use “were”."),
    ("I ate a apple.", "I ate an apple .", "DET", "“An” goes before a vowel sound; “a” goes before a consonant sound."),
    ("I have cat.", "I have a cat .", "DET", "“Cat” is singular here, so it needs an article: “a”."),
    ("I like the music.", "I like music .", "DET", "No “the” is needed before “music”."),
    ("It depends of you.", "It depends on you .", "PREP", "The preposition here is “on”, not “of”: “depends on you”."),
    ("He can swims.", "He can swim .", "VERB:FORM", "After “can”, use the base form: “swim”."),
    ("I enjoy to swim.", "I enjoy swimming .", "VERB:FORM", "After “enjoy”, use the -ing form: “swimming”."),
    ("Then I go home.", "Then I went home .", "VERB:TENSE", "The past tense fits here: “went”."),
    ("He is taller then me.", "He is taller than me .", "SPELL", "“Than” compares two things; “then” tells when."),
    ("He runs quick.", "He runs quickly .", "MORPH", "Another form of the word is needed: “quickly”, an adverb."),
    ("I like very much it.", "I like it very much .", "WO", "Change the order of the words: “it very much”."),
    ("However I left.", "However , I left .", "PUNCT", "Put a comma after “However”."),
    ("Then i left.", "Then I left .", "ORTH", "“I” is always a capital."),
    ("I dont know.", "I do n't know .", "CONTR", "“Don't” needs its apostrophe."),
    (
        "We need informations.",
        "We need information .",
        "NOUN:INFL",
        "There is no plural “informations”: use “information”.",
    ),
]


@pytest.mark.parametrize(("text", "target", "category", "note"), FEEDBACK)
def test_an_edit_has_a_category_and_a_note(text, target, category, note, analyzer):
    sentence, edits = sentence_and_edits(text, target)
    [[edit]] = with_feedback([sentence], [text_edits(sentence, merge_related(sentence.words, edits))], analyzer)
    assert (edit.category, edit.note) == (category, note)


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


@pytest.mark.parametrize(("rest", "right"), [("a cat", "has"), ("a cat last year", "had"), ("what we needed", "had")])
def test_agreement_is_mended_in_the_written_tense_unless_the_sentence_shows_a_past(rest, right):
    proposals = {TokenEdit(1, 2, ("has",)): 0.3, TokenEdit(1, 2, ("had",)): 0.6}
    [edit] = select(with_written_tense(("She", "have", *rest.split()), proposals), 0.5)
    assert edit.words == (right,)
