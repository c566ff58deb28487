"""Files as people save them."""

import io
import json
import signal
import subprocess
import sys
import textwrap
import zipfile

import docx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.files import limits
from learnerfix_nn.files.decode import decode
from learnerfix_nn.files.documents import Reader
from learnerfix_nn.files.inputs import Inputs
from learnerfix_nn.tasks.proofread.data.history import read_history
from learnerfix_nn.text.language import could_be

PAIRS = [("サーバを使う。", "サーバーを使う。"), ("値は、1,000で下さい。", "値は、1,000でください。")]
ESSAY = 'Last summer I go to Spain with my famly, and we didn\'t like the "big" hotel. It was very expensiv.'


def essays(path, column=None):
    inputs = Inputs([str(path)], Reader(column))
    return [essay[:2] for batch in inputs for essay in batch]


def save_sheet(path, rows):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


@pytest.fixture(scope="module")
def checker():
    return learnerfix_nn.load("check", tense="tense-fast", precision="fp32")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932", "euc_jp"])
@pytest.mark.parametrize("text", ["設定を変更する。\r\n", "I don’t know “him”.　OK\n"])
def test_encodings_are_told_apart(text, encoding):
    assert decode(text.encode(encoding), "file") == text


@pytest.mark.parametrize("data", ["这是中文的句子".encode("gbk"), "It’s a café".encode() + b"\xff"])
def test_an_unclear_encoding_is_not_guessed(data):
    with pytest.raises(InputError, match="--encoding"):
        decode(data, "file")


@pytest.mark.parametrize(
    ("name", "header", "row", "encoding"),
    [
        ("a.csv", "校正前,校正後\r\n", '"{}","{}"\r\n', "cp932"),
        ("a.csv", "History, 2026\n\nNo;AFTER; Before \n;;\n", "1;{1};{0}\n\n", "utf-8-sig"),
        ("a.CSV", "sep=\t\n修正前\t修正後\n", "{}\t{}\n", "utf-16"),
        ("a.tsv", "", "{}\t{}\n", "euc_jp"),
        ("a.jsonl", "\n", '{{"Before": "{}", "After": "{}"}}\r\n', "cp932"),
    ],
)
def test_a_history_reads_the_same_however_it_was_saved(tmp_path, name, header, row, encoding):
    (tmp_path / name).write_bytes((header + "".join(row.format(*pair) for pair in PAIRS)).encode(encoding))
    assert [(case.before, case.after) for case in read_history(tmp_path / name).cases] == PAIRS
    assert list(load_path(tmp_path / name)["text"]) == [before for before, _ in PAIRS]


def test_a_history_in_a_workbook(tmp_path):
    save_sheet(tmp_path / "a.xlsx", [["校正履歴"], [], ["No", "校正前", "校正後"], *([1, *pair] for pair in PAIRS), []])
    assert [(case.before, case.after) for case in read_history(tmp_path / "a.xlsx").cases] == PAIRS


def test_a_class_as_a_table_or_a_folder(tmp_path, capsys):
    (tmp_path / "a.csv").write_text('Class 2B\nName;Your  essay\nAnn;"One;\ntwo."\n;\n;Three.\n')
    save_sheet(tmp_path / "a.xlsx", [["Class 2B"], ["Name", "Your essay"], ["Ann", "One;\ntwo."], [], [None, "Three."]])
    for name, line in (("a.csv", 6), ("a.xlsx", 5)):
        assert essays(tmp_path / name, "your essay") == [
            ("Ann", "One;\ntwo."),
            (f"{tmp_path / name}:{line}", "Three."),
        ]
    assert essays(tmp_path / "a.csv", "text") == []
    assert "has: Name, Your  essay" in capsys.readouterr().err

    document = docx.Document()
    document.add_paragraph("One ").add_run("two.").bold = True
    document.add_table(1, 1).cell(0, 0).text = "Three."
    document.save(tmp_path / "b.docx")
    for name in ("~$b.docx", "c.txt", "d.docx"):
        (tmp_path / name).write_text("Plain.")
    assert [text for _, text in essays(tmp_path)] == ["One two.\nThree.\n", "Plain."]
    assert "d.docx: not a readable Word file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", b"\x7fELF\2\1\1\0\0", "not a text file"),
        ("a.txt", b"a " * 1_000_001, "limit is 2,000,000"),
        ("a.txt", b"a" * 10_001, "in one word"),
        ("a.docx", b'<!DOCTYPE d [<!ENTITY e "text">]><d><p><t>&e;</t></p></d>', "XML entities"),
        ("a.docx", b" " * 2001, "when unzipped"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_refused(tmp_path, capsys, monkeypatch, name, content, message):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 2000)
    if name.endswith("docx"):
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("word/document.xml", content)
        content = packed.getvalue()
    (tmp_path / name).write_bytes(content)
    assert essays(tmp_path / name) == []
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("text", "english"),
    [
        ("Yesterday I go Kyoto", True),
        ("my freind hav meny bewtiful dreses", True),
        ("Hola! We ate paella, tapas, churros in Madrid.", True),
        ("", True),
        ("Ayer fui al mercado con mi hermana.", False),
        ("Gestern war ich in der Stadt.", False),
        ("昨日は Kyoto に行きました。", False),
        ("Вчера я был дома.", False),
    ],
)
def test_telling_english(text, english):
    assert could_be("English", text) == english


def test_another_language_is_left_alone_with_a_warning(checker):
    with pytest.warns(learnerfix_nn.WrongLanguageWarning):
        spanish, english = checker(["Mi familia vive en una casa muy diferente.", ESSAY])
    assert (bool(spanish.edits), bool(english.edits)) == (False, True)


@pytest.mark.parametrize(
    "vary",
    [
        lambda text: "\r\n".join(textwrap.wrap(text, 50)),
        lambda text: text.replace("'", "’").replace(' "', " “").replace('" ', "” "),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: text.replace(" ", "\u3000"),
    ],
)
def test_typography_changes_no_correction(checker, vary):
    clean, varied = ([(e.original, e.replacement) for e in checker(text).edits] for text in (ESSAY, vary(ESSAY)))
    assert clean == varied != []


@settings(max_examples=25)
@given(st.lists(st.sampled_from([*ESSAY.split(), "👨‍👩‍👧", "cafe\u0301", "\r\n", "\u200b"]), max_size=25).map(" ".join))
def test_edits_are_true_to_the_text(checker, text):
    result, position, rebuilt = checker(text), 0, ""
    for edit in result.edits:
        assert position <= edit.start
        assert text[edit.start : edit.end] == edit.original
        rebuilt, position = rebuilt + text[position : edit.start] + edit.replacement, edit.end
    assert rebuilt + text[position:] == result.corrected


def test_a_page_with_no_punctuation(checker):
    assert checker("we went to the park with my freind and " * 70).corrected.count("friend") == 70


@pytest.mark.slow
def test_a_closed_pipe_and_ctrl_c_end_quietly(tmp_path):
    (tmp_path / "many.jsonl").write_text((json.dumps({"text": ESSAY}) + "\n") * 300)
    program = (
        "import signal; signal.signal(2, signal.default_int_handler); from learnerfix_nn.cli.main import main; main()"
    )
    command = [sys.executable, "-c", program, "syntax", "--checkpoint=syntax-fast", tmp_path / "many.jsonl"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) for _ in range(2)]
    assert all(process.stdout.readline() for process in processes)
    processes[0].stdout.close()
    processes[1].send_signal(signal.SIGINT)
    assert (processes[1].communicate()[1], processes[1].returncode) == (b"", 130)
    assert (processes[0].stderr.read(), processes[0].wait()) == (b"", 141)
