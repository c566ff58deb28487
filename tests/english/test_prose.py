import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn import Edit, InputError
from learnerfix_nn.english.reading.prose import Prose
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.words.house_style import HouseStyle
from learnerfix_nn.text.edits import splice


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("# A *b*\n\n```\nc\n```\n\nD [e](f) \\emph{g}.", "A b\n\nD e g."),
        ("infor-\nmation, infor- mation, infor\u00ad\nmation", "information, information, information"),
        ("res&shy;tau\u200brant caf&eacute; &nope;", "restaurant café &nope;"),
        ("well-\r\nknown, Anglo-\nSaxon, pre- and post-war", "well-known, Anglo-Saxon, pre- and post-war"),
        ("I didn‘t, wasn＇t, don\"t, can' t, it 's", "I didn't, wasn't, don't, can't, it's"),
    ],
)
def test_models_read_whole_words_and_no_markup(source, text):
    assert Prose(source).text == text


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Call `a b` on notes.txt now.", "`ab`notes.txt"),
        ("I write \"teh\" for 'adn', and the word recieve.", "\"teh\"'adn'recieve"),
        ('The phrase "he go home" is odd, and "I has" should be fixed.', '"hegohome""Ihas"'),
        ('She said, "I am hapy today." He said "Helo!"', ""),
        ('They say "je ne sais pas" a lot.', '"jenesaispas"'),
        ('He wrote, "we was their [sic] all day", and a leter (sic).', '"wewastheir[sic]allday"leter(sic)'),
        ("We were singin' in the boys' cabin.", "singin'"),
    ],
)
def test_what_no_model_may_change(source, expected):
    prose = Prose(source)
    tokens = tokenise(prose.text)
    assert "".join(token.text for token, flag in zip(tokens, prose.protected(tokens), strict=True) if flag) == expected


@pytest.mark.parametrize(
    ("source", "old", "new", "expected"),
    [
        ("A **leter**.", "leter", "letter", "A **letter**."),
        ("The environ-\nmant", "environmant", "environment", "The environ-\nment"),
        ("I dosen&apos;t", "dosen't", "doesn't", "I doesn&apos;t"),
        ("He *has* gone", "has gone", "had gone", "He *had* gone"),
        ("He *has* gone", "has gone", "went", "He *has* gone"),
        ("A `leter`", "leter", "letter", "A `leter`"),
    ],
)
def test_edits_go_back_around_the_marks(source, old, new, expected):
    prose = Prose(source)
    start = prose.text.index(old)
    assert splice(source, prose.restore([Edit(start, start + len(old), old, new)])) == expected


def test_an_insertion_stands_beside_code_and_never_in_it():
    prose = Prose("Use `a b` *now*")
    edits = [Edit(4, 4, "", "the "), Edit(7, 7, "", "the "), Edit(13, 13, "", ".")]
    assert splice(prose.source, prose.restore(edits)) == "Use the `a b` *now.*"


PIECES = ["ab", "in", "*", "`", "<b>", "&amp;", "&shy;", "-\n", "\u200b", " ", "\n\n", "> ", '"', "'"]


@given(st.lists(st.sampled_from(PIECES), max_size=15).map("".join))
def test_restored_edits_change_only_their_letters(source):
    source = f"so\n\n{source}"
    prose = Prose(source)
    words = re.finditer("[a-z]+", prose.text)
    edits = prose.restore(Edit(*word.span(), word[0], word[0] + "Z") for word in words)
    assert all(one.end <= other.start for one, other in pairwise(edits))
    assert splice(source, edits).startswith("soZ")
    assert splice(source, edits).replace("Z", "") == source


def test_a_dictionary_covers_inflections():
    style = HouseStyle(["arepa", "Zorbly", "yeet", "teach"])
    assert all(map(style.accepts, ["Arepas", "zorblies", "yeeted", "yeeting"]))
    assert not style.accepts("teached")


def test_a_variety_respells_all_but_the_dictionary():
    assert HouseStyle(["colour"], "american").respell("Travelled in colour, GREY") == "Traveled in colour, GRAY"
    with pytest.raises(InputError, match="variety"):
        HouseStyle(variety="scots")
