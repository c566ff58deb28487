"""The category and the note of an edit."""

import pytest
from sentences import sentence_and_edits

from learnerfix_nn.english.reading.writing import text_edits
from learnerfix_nn.english.rules.merging import merge_related
from learnerfix_nn.feedback.explain import with_feedback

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
