import json
import logging

import pytest

from learnerfix_nn import InputError
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.load import Data, load_path
from learnerfix_nn.corpora.schema import corrections
from learnerfix_nn.text.edits import splice

WRITTEN, CORRECTED = "I go to park", "I went to the park"
SAMPLES = {
    "a.json": json.dumps({"id": 1, "text": WRITTEN, "edits": [[0, [[2, 4, "went", "TV"], [8, 8, "the "]]]]}),
    "a.m2": f"S {WRITTEN}\nA 1 2|||Vt|||went|||REQUIRED|||-NONE-|||0\nA 3 3|||Det|||the|||REQUIRED|||-NONE-|||0\n"
    "A 0 1|||Other|||We|||REQUIRED|||-NONE-|||1\n",
    "a.xml": '<learner><answer1><coded_answer><p>I <NS type="TV"><i><NS type="S"><i>go</i><c>goo</c></NS></i>'
    '<c>went</c></NS> <NS type="X">to <NS type="MD"><c>the </c></NS>park</NS></p></coded_answer></answer1></learner>',
    "a.sgml": f'<DOC nid="1">\n<TEXT>\n<P>\n{WRITTEN}\n</P>\n</TEXT>\n<ANNOTATION>\n'
    '<MISTAKE start_par="0" start_off="2" end_par="0" end_off="7">\n<TYPE>Vt</TYPE>\n'
    "<CORRECTION>went to the</CORRECTION>\n</MISTAKE>\n</ANNOTATION>\n</DOC>\n",
    "a.jsonl": json.dumps({"before": WRITTEN, "after": CORRECTED}),
    "a.tsv": f"After\tBefore\n\n{CORRECTED}\t{WRITTEN}\n",
    "a.src": WRITTEN + "\n",
    "a.dat": f'["1", "2", "English", "Japanese", ["{WRITTEN}"], [["I [sline]go[/sline] [赤]went[/赤]\tto the park"]]]',
    "a.essays": "# a\nI {go>went|TV} to {>the |MD}park\n",
}


def both_sides(documents):
    return [(document["text"], splice(document["text"], corrections(document))) for document in documents]


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_every_format_gives_the_same_document(tmp_path, name, encoding, newline):
    (tmp_path / "a.tgt").write_text(CORRECTED + "\n", encoding=encoding, newline=newline)
    (tmp_path / name).write_text(SAMPLES[name], encoding=encoding, newline=newline)
    documents = load_path(tmp_path / name)
    assert documents.features == RECORD
    assert both_sides(documents) == [(WRITTEN, CORRECTED)]


def test_documents_stay_together(tmp_path):
    (tmp_path / "a.src").write_text("a\nb\n\nc\n")
    (tmp_path / "a.tgt").write_text("a\nB\n\nc\n")
    (tmp_path / "a.tsv").write_text("id\tbefore\tafter\n1\ta\ta\n1\tb\tB\n2\tc\tc\n")
    for name in ("a.src", "a.tsv"):
        assert both_sides(load_path(tmp_path / name)) == [("a\nb", "a\nB"), ("c", "c")]


def test_noisy_corrections_are_dropped_and_counted_even_from_the_cache(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("learnerfix_nn"), "propagate", True)
    caplog.set_level(logging.INFO, "learnerfix_nn")
    sentences = ["I go.", "It rain.", "We ran.", "Fine (really)."]
    offered = [["I went. (use the past)", "I went."], ["It " + "very " * 11 + "rain."], [], ["Good (really)."]]
    entries = [["1", "2", "English", "x", sentences, offered], ["3", "4", "French", "x", ["Je va."], [["Je vais."]]]]
    (tmp_path / "lang8.dat").write_text("\n".join(map(json.dumps, entries)))
    for _ in range(2):
        caplog.clear()
        ((_, corrected),) = both_sides(load_path(tmp_path / "lang8.dat"))
        assert corrected == "I went.\nWe ran.\nGood (really)."
        assert "1 with comments, 1 with more than 10" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", '{"text": "a", "edits": [[0, [[0, 9, "b"]]]]}', "a.json:1: .*outside"),
        ("a.jsonl", '{"before": "a", "after": "b"}\n{oops', "a.jsonl:2: not valid JSON"),
        ("a.m2", "S a\nA 5 6|||X|||b|||R|||-|||0", "a.m2:2"),
        ("a.xml", '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "not FCE XML"),
        ("a.tsv", "only one column", "a.tsv:1"),
        ("a.conllu", "1\tword", "a.conllu:1"),
        ("a.src", "a", "a.tgt"),
        ("a.sgml", "", "no documents"),
        ("a.pdf", "a", "unknown corpus format"),
    ],
)
def test_bad_files_are_refused_by_name_and_line(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        load_path(tmp_path / name)


def test_an_edited_file_is_read_again(tmp_path):
    for word in ("one", "two"):
        (tmp_path / "a.tsv").write_text(f"{word}\tx")
        assert load_path(tmp_path / "a.tsv")[0]["text"] == word


def test_a_missing_corpus_names_the_download_command(tmp_path):
    with pytest.raises(InputError, match="learnerfix download fce"):
        Data(tmp_path, ["fce"]).load("train")


def test_starter_essays_split_into_train_and_dev(tmp_path):
    train, dev = (set(Data(tmp_path, ["starter"]).load(split)["text"]) for split in ("train", "dev"))
    assert dev
    assert not train & dev
    assert len(train | dev) >= 120
    assert not set("{}|") & set("".join(train | dev))


def test_both_formats_of_fce_give_the_same_corrected_text(corpora):
    from_json, from_xml = (load_path(corpora / "fce" / name) for name in ("json/fce.dev.json", "xml-dev"))
    assert sorted(both_sides(from_xml)) == sorted(both_sides(from_json))


def test_conll14_has_its_essays_and_tense_edits(corpora):
    essays = Data(corpora, ["conll14"]).load("test")
    marked = [(essay["text"], edit) for essay in essays for edit in essay["edits"] if edit["kind"] == "Vt"]
    assert len(essays) == 50
    assert sum(not text[edit["start"] - 1].isalpha() for text, edit in marked) > 0.95 * len(marked) > 100
