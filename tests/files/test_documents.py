"""Nothing is lost from Word files, folders and tables. The files of faults/ are model-written."""

import csv
import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from lxml import etree
from paths import TESTS

from learnerfix_nn import Correction, Edit
from learnerfix_nn.files.documents import read_upload
from learnerfix_nn.files.docx import WordFile, tracked_paragraphs
from learnerfix_nn.reports.word import tracked_changes

FAULTS = TESTS / "faults"
WORD_FILES = sorted((FAULTS / "word").glob("*.docx"))


def opened(path, column=None):
    return read_upload(path.name, path.read_bytes(), column)


def shouted(essay):
    """Every third word in capitals."""
    words = list(re.finditer(r"[a-z]{2,}", essay.text))[::3]
    return Correction(essay.text, [Edit(*m.span(), m[0], m[0].upper(), note="Louder.") for m in words])


def count(data, *names):
    root = etree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml"))
    return [len(root.findall(f".//{{*}}{name}")) for name in names]


@pytest.mark.parametrize("path", WORD_FILES, ids=lambda path: path.stem)
def test_our_changes_are_added_to_a_word_file_twice_over(path):
    original = data = path.read_bytes()
    for _ in range(2):
        (essay,) = read_upload("a.docx", data).essays
        data = tracked_changes(essay, result := shouted(essay))
        assert WordFile(data, "a").text == result.corrected != essay.text
    rejected = [[before for before, _ in tracked_paragraphs(version, "a")] for version in (original, data)]
    assert rejected[0] == rejected[1]
    assert count(data, "drawing", "tbl", "sectPr") == count(original, "drawing", "tbl", "sectPr")
    old, new = WordFile(original, "a"), WordFile(data, "a")
    assert all(new.parts[part] == content for part, content in old.parts.items() if "media" in part)
    for part in old.related(old.main, "comments"):
        assert "".join(old.xml(part).itertext()) in "".join(new.xml(part).itertext())


@pytest.mark.parametrize(("name", "story"), [("typo-in-header", "header"), ("typo-in-footnote", "footnote")])
def test_a_typo_outside_the_body_is_corrected(cli, tmp_path, name, story):
    assert cli("spell", FAULTS / f"word/{name}.docx", "--format=docx", "--output", tmp_path / "a.docx")[0] == 0
    marked = WordFile((tmp_path / "a.docx").read_bytes(), "a")
    assert story in {found.kind for found in marked.stories if found.root.find(".//{*}ins") is not None}


def test_every_file_of_a_folder_is_read_or_named(cli):
    status, output, errors = cli("spell", FAULTS / "hand-in", "--format=jsonl")
    records = [json.loads(line) for line in output.splitlines()]
    assert [Path(record["id"]).name for record in records if record["edits"]] == ["1.docx", "2.pdf", "4.odt", "5.rtf"]
    assert "3.doc: is a Word 97-2003 file; save it as .docx" in errors
    assert (status, errors.splitlines()[-1]) == (2, "4 documents done, 1 skipped.")


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("two-sheets.xlsx", ["Yuki", "Ken"]),
        ("id-and-name.xlsx", ["Yuki Tanaka"]),
        ("first-and-last-name.csv", ["Yuki Tanaka"]),
        ("shift-jis-names.csv", ["田中太郎", "佐藤花子"]),
    ],
)
def test_rows_are_known_by_their_writers(name, ids):
    essays, omissions = opened(FAULTS / "tables" / name, "Essay")
    assert ([essay.id for essay in essays], omissions) == (ids, [])


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("Timestamp,Email Address,Your name,Write your essay\n2026/01/02,a@b.org,Ann Lee,One_x000D_Two", "essay"),
        ('ID,Email,Name,Name2,My essay,Points - My essay\n1,anonymous,,Ann Lee,"One\nTwo",3', "essay"),
        ("Surname,First name,Email address,Response 1\nLee,Ann,a@b.org,<p>One<br>Two</p>", "Response 1"),
    ],
    ids=["Google Forms", "Microsoft Forms", "Moodle"],
)
def test_the_exports_of_forms(table, column):
    (essay,) = read_upload("a.csv", table.encode(), column).essays
    assert (essay.id, essay.text.split()) == ("Ann Lee", ["One", "Two"])


def test_one_bad_line_is_named_and_the_rest_are_done():
    essays, omissions = opened(FAULTS / "tables/one-null.jsonl")
    assert (len(essays), omissions) == (2, ['one-null.jsonl:2: needs a string under "text"'])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_class_goes_back_as_a_table_with_no_formulas(cli, tmp_path, suffix):
    (tmp_path / "a.csv").write_text("Name,Mark,Essay\n=1+1,7,=I live with my freind.\n")
    target = tmp_path / f"out.{suffix}"
    assert cli("spell", tmp_path / "a.csv", "--column=Essay", "--format", suffix, "--output", target)[0] == 0
    if suffix == "csv":
        header, row = csv.reader(target.read_text(encoding="utf-8-sig").splitlines())
        assert not any(cell.startswith("=") for cell in row)
    else:
        cells = list(openpyxl.load_workbook(target).active.rows)
        header, row = ([str(cell.value) for cell in line] for line in cells)
        assert not any(cell.data_type == "f" for cell in cells[1])
    assert (header[:3], row[1]) == (["Name", "Mark", "Essay"], "7")
    assert row[3].endswith("=I live with my friend.")


def test_lint_lines_and_an_exit_code_for_ci(cli, tmp_path):
    (tmp_path / "a.md").write_text("# Home\n\nI live with my freind.\n")
    status, output, _ = cli("spell", tmp_path / "a.md", "--format=lint", "--exit-code")
    assert (status, output.startswith(f"{tmp_path / 'a.md'}:3:16: ")) == (1, True)
    (tmp_path / "a.md").write_text("I live with my friend.\n")
    assert cli("spell", tmp_path / "a.md", "--format=lint", "--exit-code")[:2] == (0, "")
