import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn import Edit, InputError
from learnerfix_nn.english.reading.tokenise import MAX_SENTENCE_WORDS, split_sentences, tokenise
from learnerfix_nn.files.conllu import format_conllu, parse_conllu
from learnerfix_nn.files.decode import decode
from learnerfix_nn.text.diff import OffsetMap, count_changes, diff
from learnerfix_nn.text.edits import splice

PIECES = ["I", "don't", "cannot", "He’s", "go", "U.S.", "3.5", "e\u0301", "👩‍👩‍👧", "日本", "www.a.org", '"', ".", "?"]
GAPS = [" ", "  ", "\n", "\r\n\r\n", "\u00a0", "\u3000"]
texts = st.lists(st.sampled_from(PIECES + GAPS) | st.text(max_size=3), max_size=30).map("".join)


@given(texts)
def test_every_character_but_space_is_in_exactly_one_token(text):
    tokens = [token for sentence in split_sentences(text) for token in sentence]
    assert "".join(token.text for token in tokens) == "".join(text.split())
    assert all(token.text and text[token.start : token.end] == token.text for token in tokens)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I can't, won’t and cannot.", "I ca n't , wo n’t and can not ."),
        ("She didnt want Tom's e-mail", "She did nt want Tom 's e-mail"),
        ("Mr. Li paid $3.50 at 7:30 p.m. (see www.a.org).", "Mr. Li paid $ 3.50 at 7:30 p.m. ( see www.a.org ) ."),
    ],
)
def test_words(text, words):
    assert [token.text for token in tokenise(text)] == words.split()


@pytest.mark.parametrize(
    ("text", "firsts"),
    [
        ('"Why?" she asked. it was late.Then we left.', ['"', "it", "Then"]),
        ("Dear Ann,\nI am well\n\nbye", ["Dear", "I", "bye"]),
        ("He left. [12] [3-5] She stayed.[4] It rained. [citation needed]\n[1] Smith.", ["He", "She", "It", "["]),
        ("This line is long enough to have been wrapped, and\nI go on here. Dr. Sato agrees.", ["This", "Dr."]),
    ],
)
def test_sentences(text, firsts):
    assert [sentence[0].text for sentence in split_sentences(text)] == firsts


def test_a_page_without_punctuation_is_cut_into_parsable_sentences():
    assert max(map(len, split_sentences("and we go " * 400))) == MAX_SENTENCE_WORDS


@given(texts, texts)
def test_a_diff_splices_into_the_corrected_text(before, after):
    edits = diff(before, after)
    assert splice(before, edits) == after
    assert all(before[edit.start : edit.end] == edit.original for edit in edits)


@given(texts, texts)
def test_offsets_of_untouched_words_carry_over(before, after):
    offsets = OffsetMap(diff(before, after))
    for token in tokenise(before):
        if not offsets.touching(token.start, token.end):
            assert after[slice(*offsets.span(token.start, token.end))] == token.text


def test_changes_are_counted_in_words():
    assert count_changes("I go school", "I went to school") == (2, 1)


def test_overlapping_edits_are_refused():
    with pytest.raises(ValueError, match="overlap"):
        splice("abcd", [Edit(0, 2, "ab", ""), Edit(1, 3, "bc", "")])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_decoding(encoding):
    text = "It’s a café.\r\n"
    assert decode(text.encode(encoding), "file") == text


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"\x89PNG\0\0", "not a text file"), ("a\nЭто русский текст".encode("cp1251"), r"file:2: .*--encoding")],
)
def test_what_cannot_be_decoded_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        decode(data, "file")


def test_conllu_survives_a_round_trip():
    rows = ["1-2 I'm _ _ _ _ _ _ _ _", "1 I I PRON PRP _ 3 nsubj _ _", "2 'm be AUX VBP _ 3 cop _ _"]
    rows += ["3 late late ADJ JJ _ 0 root _ SpaceAfter=No", "3.1 x _ _ _ _ _ _ _ _", "4 . . PUNCT . _ 3 punct _ _"]
    ((document, sentences),) = parse_conllu("# newdoc id = d\n" + "\n".join(rows).replace(" ", "\t"), "file")
    assert document == ("d", "I'm late.\n")
    assert list(parse_conllu(format_conllu(document, sentences), "file")) == [(document, sentences)]
