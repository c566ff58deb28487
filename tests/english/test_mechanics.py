"""The rules that make an edit with no model."""

import pytest

from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.rules.mechanics import articles_by_sound, by_rule, spaces_after_marks


def corrected(rule, text):
    return by_rule(rule, [Reading(text)])[0].corrected


@pytest.mark.parametrize(
    "marked",
    [
        "It is hot,_but fun.",
        "We saw the park._It was big.",
        "Do you like tea?_I do!_Me too.",
        "I like my school._my teacher is kind.",
        "Buy pens,_ink,_glue;_then go.",
        "We met in Japan._The trip was long.",
    ],
)
def test_a_space_is_put_after_a_mark(marked):
    assert corrected(spaces_after_marks, marked.replace("_", "")) == marked.replace("_", " ")


@pytest.mark.parametrize(
    "text",
    [
        "See example.com, bbc.co.uk and https://a.org/x,y.It or ann@mail.me now.",
        "Open notes.txt, main.py or Node.js with ASP.NET.",
        "It cost 3,500 or 2.5 at 10:30 a.m., e.g.this, in the U.S.A. for a Ph.D.",
        "Use `a,b` and self.name or System.Text, as in f(x,y) and std::map.",
    ],
)
def test_addresses_numbers_and_code_get_no_space(text):
    assert corrected(spaces_after_marks, text) == text


@pytest.mark.parametrize(
    "right",
    [f"an {word}" for word in ("MBA", "SMS", "X-ray", "NGO", "MA", "8", "11th", "18", "80s", "8,000")]
    + [f"a {word}" for word in ("UK", "USB", "DVD", "T-shirt", "100", "110", "7")],
)
def test_a_or_an_goes_by_the_sound_of_letters_and_numbers(right):
    article, word = right.split()
    wrong = f"{'a' if article == 'an' else 'an'} {word}"
    assert corrected(articles_by_sound, f"It is {wrong} thing.") == f"It is {right} thing."
    assert corrected(articles_by_sound, f"It is {right} thing.") == f"It is {right} thing."


@pytest.mark.parametrize("words", ["a NASA", "a SAT", "an SAT", "a 1800", "an 1800", "a h-u-g-e", "plan A 8", "a X"])
def test_what_may_be_said_either_way_stays(words):
    assert corrected(articles_by_sound, f"It is {words} thing.") == f"It is {words} thing."
