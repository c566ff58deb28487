"""Texts that a corrector could make worse. Those of faults/texts.jsonl and of this file are model-written."""

import json
import re
from functools import cache

import pytest
from paths import TESTS

import learnerfix_nn
from learnerfix_nn.english.reading.tokenise import split_sentences


def read_faults(name):
    return [json.loads(line) for line in (TESTS / "faults" / name).read_text("utf-8").split("\n") if line]


MISSED_BY_CHECK = {
    "Be quiet, she is work upstairs.",
    "Look, the baby is sleep on the sofa now.",
    "Tomorrow I went to the dentist.",
    "Last week I was ill, so I can't come.",
    "Last week I runned in the park.",
}
MISSED_BY_CORRECT = {
    "Yesterday he lie to his mother.",
    "The company profits fell last year.",
    "Last week I runned in the park.",
    "Tomorrow I went to the dentist.",
}
MISREAD_BY_SPELL = {"They wont a new house."}
MISSED_BY_THE_DEFAULT_TAGGER = {'He said "I will be late."'}
FAULTS, GRAMMAR = read_faults("texts.jsonl"), read_faults("grammar.jsonl")
CORRECTIONS = [f for f in FAULTS if f["command"].startswith(("check", "spell"))]


@cache
def model(command, **options):
    name, *flags = command.split()
    return learnerfix_nn.load(name, **options, **({"variety": flags[1]} if flags else {}))


def known_misses(faults, missed):
    """A case that a model still misses is an expected failure. Near a threshold, another processor may get it."""
    marks = {True: [pytest.mark.xfail(reason="the model misses it")], False: []}
    return [pytest.param(fault, id=fault["text"][:40], marks=marks[fault["text"] in missed]) for fault in faults]


def words_of(text):
    return re.findall(r"\w+", text.lower())


@pytest.mark.parametrize("fault", known_misses(CORRECTIONS, MISSED_BY_CHECK))
def test_faults_of_spelling_and_tense(fault):
    assert model(fault["command"])(fault["text"]).corrected in fault["right"]


@pytest.mark.parametrize("fault", known_misses(CORRECTIONS, MISSED_BY_CORRECT))
def test_correct_mends_the_words_that_check_does(fault):
    """It may see to capitals and punctuation too."""
    _, *flags = fault["command"].split()
    corrected = model(" ".join(["correct", *flags]))(fault["text"]).corrected
    assert words_of(corrected) in map(words_of, fault["right"])


@pytest.mark.parametrize("fault", known_misses(GRAMMAR, MISSED_BY_THE_DEFAULT_TAGGER | MISREAD_BY_SPELL))
def test_faults_of_grammar(fault):
    assert model(fault["command"])(fault["text"]).corrected in fault["right"]


@pytest.mark.slow
@pytest.mark.parametrize("fault", known_misses(GRAMMAR, MISREAD_BY_SPELL))
def test_faults_of_grammar_with_the_large_tagger(fault):
    assert model(fault["command"], grammar="grammar-large")(fault["text"]).corrected in fault["right"]


@pytest.mark.parametrize(
    "marked",
    [
        *(fault["right"][0] for fault in FAULTS if fault["command"] == "syntax"),
        "At 6 a.m. I got up. ¦ So did I. ¦ Tom slept.",
        "It has vitamin C. ¦ It is good.",
        "He lives on Main St. ¦ We saw St. Paul's, e.g. The Crypt.",
        "I said no. ¦ The sun set on Sat. 4 May at 8 p.m. GMT.",
    ],
)
def test_sentence_ends(marked):
    text = marked.replace(" ¦ 1.", "\n1.").replace(" ¦ 2.", "\n2.").replace(" ¦", "")
    assert " ¦ ".join(text[s[0].start : s[-1].end] for s in split_sentences(text)) == marked


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("She wasnt there and we were’nt sure.", "She wasn’t there and we weren’t sure."),
        ("He dosent know, so Ill ask at ten oclock.", "He doesn't know, so I'll ask at ten o'clock."),
        ("I wont go, as is my wont.", "I won't go, as is my wont."),
        ("WE CANT STAY.", "WE CAN'T STAY."),
        ("I wan't to read todays paper.", "I want to read today's paper."),
        ("I love my countrys culture and my freind's dog.", "I love my country's culture and my friend's dog."),
        ("Their wifes work, and the childs are here.", "Their wives work, and the children are here."),
        ("She has writed a book, but I didn't buyed it.", "She has written a book, but I didn't buy it."),
        ("We drived from Rome and he cutted his hand.", "We drove from Rome and he cut his hand."),
        ("I taked a bus, and I taked to the driver.", "I took a bus, and I talked to the driver."),
        ("He shuted the door.", "He shut the door."),
        ("Infact, I like it.", "In fact, I like it."),
        ("My frend speaks japanise on Tusday.", "My friend speaks Japanese on Tuesday."),
    ],
)
def test_more_of_the_same_kinds(text, expected):
    assert model("spell")(text).corrected == expected


@pytest.mark.parametrize(
    "text",
    [
        "We ate injera, jollof, bibimbap, pupusas, borek and laksa, and drank horchata and ayran.",
        "For lunch we had adobo, sinigang, biryani, khachapuri and varenyky.",
        "He unfriended me, reposted it and preordered a hoverboard for his vlog.",
        "It was a quid pro quo, and so ipso facto void.",
        "We went on to the next town, and I liked every one.",
    ],
)
def test_a_word_that_is_merely_unknown_stays(text):
    assert model("check")(text).edits == []


def test_a_listed_word_keeps_its_plural():
    spell = learnerfix_nn.load("spell", dictionary=["leter"])
    assert spell("I wrote two leters.").edits == []


def test_the_variety_governs_tense_too():
    assert (
        model("check --variety american")("Last year we travel to Rome.").corrected == "Last year we traveled to Rome."
    )


@pytest.mark.parametrize(
    "text",
    ["Their daddy is in the field. He is sowing corn.", "The name (from Latin reformatio, a renewal) is an old one."],
)
def test_edited_prose_stays(text):
    assert model("check")(text).corrected == text
