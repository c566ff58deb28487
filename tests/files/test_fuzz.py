"""The parsers that we wrote either read a text or refuse it in one line. `--examples` makes the search longer."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.corpora.schema import CorpusFile
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.files.markup import Typeset, read_markup
from learnerfix_nn.files.rtf import read_rtf
from learnerfix_nn.tasks.proofread.data.prh import read_prh
from learnerfix_nn.tasks.rerank.formats import parse_lists
from learnerfix_nn.tasks.slash.corpus import read_slashed


def made_of(pieces):
    """Texts of a format's own pieces, which are given between commas."""
    common = ["\n", "\n\n", " ", "\t", "\r", ",", "a", "I go.", "あ", "😀", "0", "1", "-1", "\0"]
    return st.lists(st.sampled_from([*pieces.split(","), *common]), max_size=30).map("".join)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@given(
    made_of("---,+++,#,~~~,```,`,>,- ,    ,*,_,[,](,),<p>,<!--,<pre>,&amp;,$,\\,\\emph{,},\\begin{math},|,a: b"),
    st.booleans(),
)
def test_markup(text, is_typeset):
    text = Typeset(text) if is_typeset else text
    assert len(read_markup(text).roles) == len(text)
    reading = Reading(text)
    assert all(reading.text[token.start : token.end] for sentence in reading.sentences for token in sentence)


@given(
    made_of(
        "S a b\n,S ,A ,A 0 1|||R|||c|||REQUIRED|||-NONE-|||0\n,A 1 ,|||,||,noop,-NONE-,|||R|||c|||REQUIRED|||-NONE-|||"
    )
)
def test_m2(text):
    with suppress(InputError):
        assert all(sentence is not None for sentence in parse_m2(text, "a.m2"))


@given(
    made_of(
        "0 ||| a ||| f= 1 ||| -1\n, ||| ,S-0\t,H-0\t,D-0\t,-0.5\t,nan,1e999,"
        '{"source":"a",{,},"candidates":,[,],"a","score":,"text":,null'
    )
)
def test_nbest_lists(text):
    for sources in (None, ["a"]):
        with suppress(InputError):
            assert all(isinstance(nbest.source, str) for nbest in parse_lists(text, "lists", sources))


@given(
    made_of(
        "rules:\n,  - expected: ,\n    pattern: ,\n    patterns:,\n    specs:,\n      - from: ,"
        "imports:,[,],/,(,),|,$1,*,&,?,{,},null"
    )
)
def test_prh(folder, text):
    (folder / "prh.yml").write_text(text, encoding="utf-8")
    with suppress(InputError):
        assert all(case.before != case.after for case in read_prh(folder / "prh.yml", None).cases)


@given(made_of("/,//, / ,／,|,｜,and/or,http://,1/2,."))
def test_slashed_text(folder, text):
    (folder / "book.txt").write_text(text, encoding="utf-8")
    with suppress(InputError):
        for record in read_slashed(CorpusFile(folder / "book.txt"), []):
            assert all(0 < edit["start"] <= len(record["text"]) for edit in record["edits"])


@given(
    made_of("{,},\\par ,\\u12354,\\'3f,\\',\\uc,\\bin,{\\*\\fldinst ,\\\\up 9(,),{\\footnote ,\\deleted ,\\pict ,\\")
)
def test_rtf(text):
    with suppress(InputError):
        assert read_rtf(f"{{\\rtf1 {text}}}".encode(), "a.rtf").endswith("\n")
