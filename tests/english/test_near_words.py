from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from learnerfix_nn.english.words.near_words import NearWords

WORDS = st.text("abcdeAé' 語", max_size=7)


@given(st.sets(WORDS.filter(bool), max_size=30), WORDS, st.integers(0, 3))
def test_it_finds_what_brute_force_does(words, written, distance):
    expected = {word for word in words if OSA.distance(written, word) <= distance}
    assert set(NearWords(words).find(written, distance)) == expected
