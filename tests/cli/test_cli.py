import io
import json
import subprocess
import sys

import pytest

ESSAY = "😀 Yesterday I go to Kyoto.\r\nIt was fun.\r\n"


@pytest.fixture
def essay(tmp_path):
    (tmp_path / "essay.txt").write_bytes(ESSAY.encode())
    return tmp_path / "essay.txt"


def test_the_report_shows_the_sentence_and_the_note(cli, essay):
    essay.write_text("Hello.\n\x1b[2J Yesterday I go to Kyoto. It was fun.")
    status, output, _ = cli("tense", essay)
    assert status == 0
    assert "line 2: \\x1b[2J Yesterday I [go → went] to Kyoto.\n    Tense: “Yesterday” is a finished time." in output
    assert "\x1b" not in output


def test_text_from_standard_input_keeps_its_line_ends(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(ESSAY.encode("utf-16"))))
    assert cli("tense", "--format", "text") == (0, ESSAY.replace(" go ", " went "), "")


def test_a_batch_goes_on_past_a_bad_file(cli, essay, tmp_path):
    (tmp_path / "class.jsonl").write_text('{"id": 7, "text": "", "age": 12}\n\n{"text": "Fine."}\n')
    status, output, errors = cli("tense", essay, tmp_path / "absent.txt", tmp_path / "class.jsonl", "--format=jsonl")
    first, second, third = map(json.loads, output.splitlines())
    assert (status, errors.splitlines()[1:]) == (2, ["3 documents done, 1 skipped."])
    assert "absent.txt" in errors
    assert first["edits"][0].keys() >= {"start", "end", "original", "replacement", "kind", "confidence", "note"}
    assert first["edits"][0]["start"] == ESSAY.index("go")
    assert second == {"id": 7, "text": "", "corrected": "", "edits": []}
    assert third["id"].endswith("class.jsonl:3")


def test_syntax_keeps_the_words_of_a_conllu_file(cli, tmp_path):
    rows = [f"{index}\t{word}" + "\t_" * 8 for index, word in enumerate(["I", "can't", "visit", "New York"], 1)]
    (tmp_path / "words.conllu").write_text("\n".join(rows))
    rows = [line.split("\t") for line in cli("syntax", tmp_path / "words.conllu")[1].splitlines() if "\t" in line]
    assert [row[1] for row in rows] == ["I", "can't", "visit", "New York"]
    assert rows[0][4] == "PRP"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("train task=tens", "did you mean 'tense'"),
        ("train experiment=nothing", "unknown experiment"),
        ("train trainer.epoch=2", "did you mean 'trainer.epochs'"),
        ("train trainer.epochs=many", "whole number"),
        ("train trainer.epochs=0", "above 0"),
        ("train tense", "key=value"),
        ("train data=files", "data.train=FILE"),
        ("train data=files data.train=absent.m2", "absent.m2: no such file"),
        ("train data=fce_wi data_root=empty", "learnerfix download fce"),
        ("evaluate", "checkpoint="),
        ("evaluate checkpoint=runs/absent", "no such checkpoint"),
        ("evaluate checkpoint=tense split=tset", "unknown split"),
        ("tense essay.txt --checkpoint tens", "did you mean 'tense'"),
        ("tense essay.txt --checkpoint syntax", "not a tense one"),
        ("tense essay.txt --threshold 50", "from 0 to 1"),
        ("tense essay.txt --device abacus", "cannot use device"),
        ("tense --format pdf", "invalid choice"),
        ("download lang8", "ewt, fce"),
    ],
)
def test_a_mistake_gets_one_line(cli, essay, monkeypatch, command, message):
    monkeypatch.chdir(essay.parent)
    monkeypatch.setattr("sys.argv", ["learnerfix"])
    status, output, errors = cli(*command.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors
    assert [path.name for path in essay.parent.iterdir()] == ["essay.txt"]


def test_help_imports_nothing_heavy():
    script = "from learnerfix_nn.cli.main import main; main(['--help'])"
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", script], capture_output=True, text=True, check=True
    )
    assert "tense" in done.stdout
    assert not {"torch", "numpy", "hydra"} & set(done.stderr.split())
