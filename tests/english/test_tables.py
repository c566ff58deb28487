"""The word lists that are kept in the cache."""

import math
import random

import lemminflect
import pytest
import wordfreq
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.morphology import can_be_name, forms_by_tag, lemmas_by_class
from learnerfix_nn.english.words.tables import cached_table


def test_the_tables_say_what_their_packages_do():
    sample = random.Random(0).sample(wordfreq.top_n_list("en", 30_000), 1500)
    for word in [*sample, "is", "Has", "MICE", "monday", "can", "", "xqzt"]:
        assert lemmas_by_class(word) == lemminflect.getAllLemmas(word)
        assert forms_by_tag(word) == lemminflect.getAllInflections(word)
        assert can_be_name(word) == bool(lemminflect.getAllLemmas(word, "PROPN"))
        assert english().zipf(word) == math.log10(wordfreq.get_frequency_dict("en").get(word, 1e-9)) + 9


@given(st.text(st.sampled_from("\0\xff\ud800\n ")).filter(bool))
def test_any_string_can_be_looked_up(odd):
    assert (english().zipf(f"the{odd}"), lemmas_by_class(f"is{odd}")) == (0, {})


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.setenv("LEARNERFIX_CACHE", str(tmp_path / "cache"))

    def read():
        read.times += 1
        return {"cat": [1, 2], "cats": 3}

    read.times = 0
    return read


def test_a_table_is_read_once_and_again_if_its_file_is_cut_off(reader, tmp_path):
    def opened():
        table = cached_table("wordfreq")(reader)()
        return table.get("cat"), table.get("ca"), reader.times

    assert opened() == opened() == ([1, 2], None, 1)
    [path] = (tmp_path / "cache/words").glob("*.trie")
    path.write_bytes(path.read_bytes()[:-100])
    assert opened() == opened() == ([1, 2], None, 2)


def test_a_cache_that_cannot_be_written_is_done_without(reader, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert dict(cached_table()(reader)().items()) == {"cat": [1, 2], "cats": 3}
