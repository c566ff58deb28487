"""Finding phrases, labelling them and writing them out, on the shipped analyzer's parses."""

import pytest

from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.readers.pairs import join_pairs
from learnerfix_nn.corpora.schema import corrections
from learnerfix_nn.english.verb_phrases.phrases import read_essays
from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import TENSES
from learnerfix_nn.tasks.tense.data.generate import ErrorGenerator
from learnerfix_nn.tasks.tense.data.labels import label_essays, read_corrected
from learnerfix_nn.tasks.tense.features import describe, hashed_features
from learnerfix_nn.text.edits import splice

NAMED = {tense.name: tense for tense in TENSES}
TWELVE = {
    "present simple": "writes",
    "present progressive": "is writing",
    "present perfect": "has written",
    "present perfect progressive": "has been writing",
    "past simple": "wrote",
    "past progressive": "was writing",
    "past perfect": "had written",
    "past perfect progressive": "had been writing",
    "future simple": "will write",
    "future progressive": "will be writing",
    "future perfect": "will have written",
    "future perfect progressive": "will have been writing",
}


@pytest.fixture
def read(analyzer):
    return lambda text: read_essays([text], analyzer)[0]


@pytest.mark.parametrize("source", TWELVE)
def test_each_tense_is_read_and_becomes_each_other(read, source):
    essay = read(f"She {TWELVE[source]} a letter.")
    (phrase,) = essay.phrases
    assert phrase.tense.name == source
    for name, verbs in TWELVE.items():
        assert splice(essay.text, rewrite(essay.text, phrase, NAMED[name])) == f"She {verbs} a letter."


@pytest.mark.parametrize(
    ("text", "tense", "expected"),
    [
        ("The children went home.", "present simple", "The children go home."),
        ("Tom and Ann had lunch.", "past progressive", "Tom and Ann were having lunch."),
        ("There will be many cars.", "present simple", "There are many cars."),
        ("He doesn't like it.", "past simple", "He didn't like it."),
        ("He hasn't seen it.", "past simple", "He didn't see it."),
        ("We did not eat.", "present perfect", "We have not eaten."),
        ("I wasn't late.", "present simple", "I am not late."),
        ("It isn't always easy.", "future simple", "It won't always be easy."),
        ("It will not be easy.", "past simple", "It was not easy."),
        ("I cannot swim.", "could", "I could not swim."),
        ("I could not swim.", "can", "I cannot swim."),
        ("I can’t swim.", "could", "I couldn’t swim."),
        ("Have you seen him?", "past simple", "Did you see him?"),
        ("Is your sister happy?", "future simple", "Will your sister be happy?"),
        ("Where does she live?", "present perfect", "Where has she lived?"),
        ("I'll like that.", "would", "I'd like that."),
        ("I've seen it.", "past simple", "I saw it."),
        ("It's cold.", "past simple", "It was cold."),
        ("She's finished it.", "past perfect", "She'd finished it."),
        ("The bridge is built by hand.", "past perfect passive", "The bridge had been built by hand."),
        ("I always admire her.", "present perfect", "I have always admired her."),
        ("I have never liked it.", "past simple", "I never liked it."),
        ("We will sing and dance.", "past simple", "We sang and danced."),
        ("I GO HOME.", "past simple", "I WENT HOME."),
        ("It will\nbe built.", "past simple passive", "It was\nbuilt."),
        ("It should be open.", "modal perfect", "It should have been open."),
        ("I did not went there.", "past simple", "I did not go there."),
        ("I have been to Rome.", "past simple", "I went to Rome."),
        ("We descide to leave.", "past simple", "We decided to leave."),
        ("We glorptify it.", "past simple", "We glorptify it."),
        ("You must go.", "past simple", "You must go."),
    ],
)
def test_rewriting(read, text, tense, expected):
    assert splice(text, rewrite(text, read(text).phrases[0], NAMED[tense])) == expected


def test_only_finite_verbs_are_phrases(read):
    essay = read("Close the door. Feeling tired, I wanted to stop working.")
    assert [phrase.last.text for phrase in essay.phrases] == ["wanted"]


@pytest.mark.parametrize(
    ("before", "after", "labels"),
    [
        ("I go there and I like it.", "Then I went there, and I like it.", ["past simple", "present simple"]),
        ("I just arrived.", "I have just arrived.", ["present perfect"]),
        ("He go home.", "He goes home.", ["present simple"]),
        ("I make my homework.", "I did my homework.", ["past simple"]),
        ("I go home.", "I should go home.", ["present simple"]),
    ],
)
def test_labels_come_from_plain_pairs(analyzer, before, after, labels):
    ((_, found),) = label_essays([join_pairs("pair", [(before, after)])], analyzer)
    assert [tense.name for tense in found] == labels


def test_the_features_of_the_papers_examples(read):
    (had,) = map(describe, read("I had a good time last night.").phrases)
    assert len(had) == 14
    assert [had[name] for name in ("head", "nsubj", "dobj", "tmod", "time")] == [
        "have",
        "i",
        "time",
        "last night",
        "past",
    ]
    assert [describe(phrase)["main-sub"] for phrase in read("It pours when it rains.").phrases] == ["", "when"]
    assert [describe(phrase)["sub-main"] for phrase in read("When it rains, it pours.").phrases] == ["", "when"]


def test_global_templates_see_the_previous_phrase(read):
    one, other = (hashed_features(read(f"I left {day}. I eat rice.").phrases)[1] for day in ("yesterday", "today"))
    assert [a == b for a, b in zip(one, other, strict=True)] == [True] * (len(one) - 8) + [False] * 8


def test_generated_errors_lead_back_to_the_clean_text(analyzer, essays):
    past, present = NAMED["past simple"], NAMED["present simple"]
    generator = ErrorGenerator([(past, present), (past, NAMED["unformed"]), *[(past, past)] * 8], rate=0.4)
    for essay in read_corrected(list(load_path(essays))[:4], analyzer):
        document = generator.corrupt("name", essay, "seed")
        assert document["text"] != essay.text
        assert splice(document["text"], corrections(document)) == essay.text
        assert document == generator.corrupt("name", essay, "seed")
