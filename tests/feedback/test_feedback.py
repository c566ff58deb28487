"""The category and the note of an edit. The sentences are model-written."""

import re
from dataclasses import replace
from random import Random
from string import Formatter

import pytest
from paths import TESTS
from sentences import sentence_and_edits

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.reading.writing import text_edits
from learnerfix_nn.english.rules.merging import merge_related
from learnerfix_nn.feedback.catalogue import LANGUAGES, catalogue, translated
from learnerfix_nn.feedback.explain import explained
from learnerfix_nn.feedback.reasons.spelling import feedback
from learnerfix_nn.tasks.proofread.slips.kinds import SLIPS
from learnerfix_nn.text.edits import Correction, Edit

NOTES = catalogue()["notes"]

# A sentence, its correction, the note's id, and words that the note must have.
REASONS = """
    I have two sister. | I have two sisters . | plural_after | “two”
    He is one of my friend. | He is one of my friends . | plural_after | “one of”
    Every days is new. | Every day is new . | singular_after | “every”
    We stayed in because the rain. | We stayed in because of the rain . | before_a_noun | “because of”
    I read during I waited. | I read while I waited . | before_a_clause | “while”
    I will call u later. | I will call you later . | informal | “you”
    It was late, what worried me. | It was late , which worried me . | which_for_a_clause | “what”
    We lost your way. | We lost our way . | same_person | “we”
    She has own room. | She has her own room . | whose_own | “her own”
    We met in the party. | We met at the party . | at_a_point | party
    The street are narrow. | The streets are narrow . | plural_with_verb | “are”
    He sold the car that I want. | He sold the car that I wanted . | same_time_as | “sold”
    I was waiting two hours. | I waited two hours . | not_in_progress | past simple
    We need a petrol. | We need petrol . | uncountable | “Petrol”
    As result, we left. | As a result , we left . | set_phrase | a result
    I like dog. | I like dogs . | plural_in_general | “dogs”
    We need informations. | We need information . | uncountable | “Information”
    I have a good news. | I have good news . | uncountable | “News”
    We have many homeworks. | We have much homework . | uncountable | “Homework”
    She have a cat. | She has a cat . | singular_subject | “she”
    The dogs that lives here bark. | The dogs that live here bark . | plural_subject | “dogs”
    You was late. | You were late . | agreement_with_i_or_you | “were”
    I ate a apple. | I ate an apple . | a_or_an | “apple”
    I have cat. | I have a cat . | singular_needs_article | “Cat”
    It was best day. | It was the best day . | the_only_one | “Best”
    I read end of the book. | I read the end of the book . | the_described | “end”
    I like the music. | I like music . | no_the_in_general | “music”
    I live in the Japan. | I live in Japan . | no_article_with_name | “Japan”
    They are a good friends. | They are good friends . | no_a_with_plural | “friends”
    It is my friend house. | It is my friend 's house . | possessive | “friend's”
    It depends of you. | It depends on you . | takes_preposition | “depends on”
    We discussed about the plan. | We discussed the plan . | takes_no_preposition | “Discussed”
    I went to home. | I went home . | no_preposition_before | “home”
    We met in Monday. | We met on Monday . | on_a_day | “Monday”
    I have lived here since three years. | I have lived here for three years . | for_a_length | “for”
    On my opinion, it is good. | In my opinion , it is good . | set_phrase | “in my opinion”
    It is the same that mine. | It is the same as mine . | same_as | “as”
    I can't to swim. | I ca n't swim . | after_modal | “Can't”
    She won't goes there. | She wo n't go there . | after_modal | “Won't”
    He didn't went. | He did n't go . | after_do | “didn't”
    I have eat it. | I have eaten it . | after_have | “eaten”
    I enjoy to swim. | I enjoy swimming . | takes_gerund | “Enjoy”
    I want go home. | I want to go home . | takes_infinitive | “Want”
    I look forward to see you. | I look forward to seeing you . | after_preposition | “To” is a preposition
    It made me to laugh. | It made me laugh . | takes_base_form | “make”
    She very kind. | She is very kind . | missing_be | “Kind”
    I am agree with you. | I agree with you . | needless_be | “Agree”
    I was stolen my bag. | I had my bag stolen . | have_done | “have”
    The house built in 1990. | The house was built in 1990 . | passive | “was built”
    Yesterday I have met him. | Yesterday I met him . | finished_time | Use the past simple, not the present perfect
    Two years ago I go to Spain. | Two years ago I went to Spain . | finished_time | “Two years ago”
    I am living here since 2010. | I have been living here since 2010 . | up_to_now | present perfect
    If it will rain, we will stay. | If it rains , we will stay . | no_will | “if”
    If I had time, I will go. | If I had time , I would go . | imagined | “would”
    I thought that he is ill. | I thought that he was ill . | reported | “Thought”
    I got up and I ate, and then I go out. | I got up and I ate , and then I went out . | same_time | (“got”, “ate”)
    I got up and I go out, and I like it. | I got up and I went out , and I like it . | same_time_as | “got”
    Next summer I go to Spain. | Next summer I went to Spain . | tense | the past simple here, not the present simple
    I know the man what lives there. | I know the man who lives there . | who_for_people | “who”
    I think is good. | I think it is good . | missing_subject | “is”
    He is taller then me. | He is taller than me . | than_then | compares
    He said me the news. | He told me the news . | say_tell | tell
    I did a mistake. | I made a mistake . | collocation | “mistake”
    This is more better. | This is better . | short_comparative | “better”
    He is more tall than me. | He is taller than me . | short_comparative | “taller”
    He runs quick. | He runs quickly . | adverb | “runs”
    I am interesting in art. | I am interested in art . | ed_or_ing | feels
    I know where is he. | I know where he is . | indirect_question | “where”
    I eat always rice. | I always eat rice . | adverb_order | “Always”
    I like very much it. | I like it very much . | reorder | “it very much”
    Although it rained, but we left. | Although it rained , we left . | one_conjunction | “Although”
    I ski. Because I can. | I ski because I can . | fragment | “because”
    However I left. | However , I left . | comma_after_opening | “However”
    It was late but we stayed. | It was late , but we stayed . | comma_between_clauses | “But”
    I think, that it is true. | I think that it is true . | no_comma_before_that | “that”
    It was late, we went home. | It was late . We went home . | two_sentences | full stop
    Then i left. | Then I left . | capital_i | “I”
    I live in japan. | I live in Japan . | capital_name | “Japan”
    I dont know. | I do n't know . | contraction | “don't”
"""
CASES = [[part.strip() for part in line.split("|")] for line in REASONS.strip().splitlines()]


def edits_of(text, target, analyzer):
    sentence, edits = sentence_and_edits(text, target)
    found = [replace(edit, kind="grammar") for edit in text_edits(sentence, merge_related(sentence.words, edits))]
    return explained([Reading(text)], [Correction(text, found)], analyzer)[0].edits


@pytest.mark.parametrize(("text", "target", "name", "words"), CASES, ids=[case[0] for case in CASES])
def test_one_correction_is_one_edit_with_its_reason(text, target, name, words, analyzer):
    [edit] = edits_of(text, target, analyzer)
    assert edit.note_id == name
    assert words in edit.note
    japanese = translated(edit, "ja").note
    assert re.search("[ぁ-ん]", japanese)
    assert not re.search("simple|perfect|plural|comma|stop|[{}]", japanese)


@pytest.mark.parametrize(
    ("text", "target", "category"),
    [
        ("I have two sister.", "I have two sisters .", "NOUN:NUM"),
        ("They was late.", "They were late .", "VERB:SVA"),
        ("I have cat.", "I have a cat .", "DET"),
        ("It depends of you.", "It depends on you .", "PREP"),
        ("I enjoy to swim.", "I enjoy swimming .", "VERB:FORM"),
        ("Then I go home.", "Then I went home .", "VERB:TENSE"),
        ("He is taller then me.", "He is taller than me .", "SPELL"),
        ("He runs quick.", "He runs quickly .", "MORPH"),
        ("I like very much it.", "I like it very much .", "WO"),
        ("However I left.", "However , I left .", "PUNCT"),
        ("Then i left.", "Then I left .", "ORTH"),
        ("I dont know.", "I do n't know .", "CONTR"),
        ("We need informations.", "We need information .", "NOUN:INFL"),
        ("My study is hard.", "My studying is hard .", "MORPH"),
    ],
)
def test_an_edit_has_errants_category(text, target, category, analyzer):
    assert [edit.category for edit in edits_of(text, target, analyzer)] == [category]


@pytest.mark.parametrize(
    ("text", "target", "originals"),
    [
        ("I like this old book.", "I like these old books .", ["this old book"]),
        ("The student is late.", "The students are late .", ["student is"]),
        ("She is not knowing it.", "She does not know it .", ["is not knowing"]),
        ("She have two sister.", "She has two sisters .", ["have", "sister"]),
        ("They wants go home.", "They want to go home .", ["wants", ""]),
        ("Then i want go home.", "Then I want to go home .", ["i", ""]),
    ],
)
def test_edits_are_joined_only_if_each_needs_the_other(text, target, originals, analyzer):
    assert [edit.original for edit in edits_of(text, target, analyzer)] == originals


@pytest.mark.parametrize(
    ("text", "cuts", "originals"),
    [
        ("In my opinion I think so.", ["In ", "my ", "opinion "], ["In my opinion "]),
        ("He returned back the his book.", ["back ", "the "], ["back ", "the "]),
    ],
)
def test_a_phrase_is_cut_whole(text, cuts, originals, analyzer):
    edits = [Edit(text.index(cut), text.index(cut) + len(cut), cut, "", "grammar") for cut in cuts]
    [result] = explained([Reading(text)], [Correction(text, edits)], analyzer)
    assert [edit.original for edit in result.edits] == originals


@pytest.mark.parametrize(
    ("written", "right", "name"),
    [
        ("realy", "really", "double_letter"),
        ("untill", "until", "single_letter"),
        ("citys", "cities", "y_to_i"),
        ("makeing", "making", "drop_e"),
        ("freind", "friend", "letter_order"),
        ("teached", "taught", "irregular_verb"),
        ("childs", "children", "irregular_plural"),
        ("furnitures", "furniture", "uncountable"),
        ("alot", "a lot", "separate_words"),
        ("there", "their", "their_there"),
        ("govement", "government", "missing_letter"),
        ("seperate", "separate", "wrong_letter"),
        ("becose", "because", "wrong_letter"),
        ("nollege", "knowledge", "spelling"),
    ],
)
def test_a_misspelling_is_named_by_its_kind(written, right, name):
    assert feedback(written, right)[1].id == name


def test_each_note_is_whole_in_every_language():
    for name, entry in NOTES.items():
        english, japanese = ({slot for _, slot, _, _ in Formatter().parse(entry[one]) if slot} for one in LANGUAGES)
        assert japanese <= english, name  # An edit keeps only the words that the English names.
        assert ("title" in entry) == ("example" in entry), name


def test_the_code_and_the_catalogue_name_the_same_notes():
    code = "".join(path.read_text() for path in (TESTS.parent / "learnerfix_nn").rglob("*.py"))
    code += "".join(f'note("slip_{kind}")' for kind in SLIPS)
    assert set(re.findall(r'\bnote\(\s*"(\w+)"', code)) <= NOTES.keys()
    assert [name for name, entry in NOTES.items() if f'"{name}"' not in code and "confused" not in entry] == []


@pytest.mark.parametrize("seed", range(3))
def test_any_edit_gets_a_note_and_the_corrected_text_stays(seed, analyzer):
    rng, pieces = (
        Random(seed),
        [*" ".join(case[0] for case in CASES).split(), ",", ".", "?", '"', "'s", "-", "**", "\n\n"],
    )
    results = []
    for _ in range(40):
        text = " ".join(rng.choices(pieces, k=rng.randint(1, 9)))
        cuts = sorted(rng.choices(range(len(text) + 1), k=4))
        spans = [(cuts[0], cuts[1]), (cuts[2], cuts[3])][: 1 + (cuts[1] < cuts[2])]
        edits = [Edit(a, b, text[a:b], rng.choice(["", " ", *rng.choices(pieces, k=3)]), "grammar") for a, b in spans]
        results.append(Correction(text, [edit for edit in edits if edit.original != edit.replacement]))
    found = explained([Reading(result.text) for result in results], results, analyzer)
    assert [result.corrected for result in found] == [result.corrected for result in results]
    assert all(edit.category and translated(edit, "ja").note for result in found for edit in result.edits)
