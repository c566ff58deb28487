"""Each file is read as its writer sees it, and goes back whole. The files of faults/ are model-written."""

import io
import zipfile
from itertools import pairwise

import docx
import openpyxl
import pytest
from lxml import etree
from paths import TESTS

from learnerfix_nn import Correction, Edit, InputError
from learnerfix_nn.corpora import readers
from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.files import limits, tables
from learnerfix_nn.files.documents import read_upload
from learnerfix_nn.files.docx import WordFile, tracked_paragraphs
from learnerfix_nn.files.inputs import read_input
from learnerfix_nn.reports.table import as_csv, as_xlsx
from learnerfix_nn.reports.word import tracked_changes

FILES = TESTS / "faults/files"


def essays(name, column=None):
    return read_upload(name, (FILES / name).read_bytes(), column).essays


def changed(essay, *pairs):
    starts = [essay.text.index(old) for old, _ in pairs]
    edits = [Edit(start, start + len(old), old, new) for start, (old, new) in zip(starts, pairs, strict=True)]
    return Correction(essay.text, edits)


def part(data, name):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read(name))


def word_file(*paragraphs):
    """Each paragraph is the XML of its contents."""
    document = docx.Document()
    for content in paragraphs:
        names = docx.oxml.ns.nsdecls("w") + ' xmlns:mc="compatibility" xmlns:e="emoji"'
        document.element.body.insert(-1, docx.oxml.parse_xml(f"<w:p {names}>{content}</w:p>"))
    document.save(saved := io.BytesIO())
    return saved.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def pdf(*pages):
    """Each page is a list of (left, baseline, text)."""
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    with PdfPages(saved := io.BytesIO()) as document:
        for lines in pages:
            figure = Figure(figsize=(8.5, 11))
            for left, baseline, text in lines:
                figure.text(left / 612, baseline / 792, text, size=11)
            document.savefig(figure)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("drop-cap.docx", "Winter is the season that I like best. The streets are quiet.\n"),
        (
            "superscripts.docx",
            "This was shown by our own work and by a later study.\nThe value is shown in the table.\n",
        ),
        ("hidden-text.docx", "We visited the old castle on Sunday.\n"),
        ("ruby.rtf", "設定を変更出来ます。\n"),
    ],
)
def test_the_text_that_the_writer_sees(name, text):
    assert [essay.text for essay in essays(name)] == [text]


def test_symbols_and_emoji_keep_their_place_and_ordinals_their_endings():
    emoji = "<mc:AlternateContent><mc:Choice><e:symEx/></mc:Choice><mc:Fallback><w:t>😊</w:t></mc:Fallback></mc:AlternateContent>"  # noqa: E501
    data = word_file(
        run("I ") + '<w:r><w:sym w:font="Wingdings" w:char="F04A"/></w:r>' + run(" it ") + f"<w:r>{emoji}</w:r>",
        run("My 1") + run("st", '<w:vertAlign w:val="superscript"/>') + run(" old", "<w:strike/>"),
        run("Seen", '<w:vanish w:val="0"/>'),
    )
    text = WordFile(data, "a").text
    assert text == "I ￼ it 😊\nMy 1st\nSeen\n"
    assert not Reading(text).allows(2, 3)


def test_an_equation_is_a_protected_word(cli):
    assert cli("correct", FILES / "equation.docx", "--format=text")[1] == essays("equation.docx")[0].text
    assert "We substitute $t=2$ into" in essays("equation.docx")[0].text


@pytest.mark.parametrize(
    ("name", "pairs", "kept"),
    [
        ("hidden-text.docx", [("visited the", "saw an")], "check spelling of this later "),
        ("superscripts.docx", [("work and", "works or")], "max"),
        ("equation.docx", [(" is", " was"), ("substitute ", "put ")], "E=mc"),
        ("drop-cap.docx", [("Winter", "Wintertime")], "W"),
        ("ruby.docx", [("設", "決"), ("定", "断"), ("出来", "でき")], "へんこう"),
        ("ruby.docx", [("更する", "えた")], "せってい"),
    ],
)
def test_a_word_result_keeps_what_is_not_prose(name, pairs, kept):
    (essay,) = essays(name)
    marked = tracked_changes(essay, result := changed(essay, *pairs))
    assert WordFile(marked, name).text == result.corrected
    rejected = [[before for before, _ in tracked_paragraphs(data, name)] for data in (marked, essay.word_file)]
    assert rejected[0] == rejected[1]
    assert kept in [text.text for text in part(marked, "word/document.xml").iter("{*}t")]


def test_a_corrected_word_loses_its_ruby():
    (essay,) = essays("ruby.docx")
    root = part(tracked_changes(essay, changed(essay, ("出来", "でき"))), "word/document.xml")
    assert [text.text for text in root.iterfind(".//{*}rt//{*}t")] == ["せってい", "へんこう", "こと", "ついか"]


@pytest.mark.parametrize("lines", [["~~~", "I go.", "~~~"], ["", "\tx = I go", ""], ["---", "Title: I go.", "---"]])
def test_a_word_file_and_a_cell_have_no_code_blocks(lines):
    table = 'Name,Essay\nAiko,"' + "\n".join(lines) + '"\n'
    (in_word,) = read_upload("a.docx", word_file(*map(run, lines))).essays
    (in_cell,) = read_upload("a.csv", table.encode(), "Essay").essays
    assert "I go" not in Reading("\n".join(lines)).text
    for essay in (in_word, in_cell):
        assert "I went" in Reading(essay.text).after(changed(essay, ("go", "went"))).text


def test_a_running_header_stands_apart_from_the_sentence_that_crosses_pages():
    body, gap, header = essays("running-header.pdf")[0].text.splitlines()
    assert "from the milk of her own animals" in body
    assert (gap, header) == ("", "Class 2B English essay")


def test_line_numbers_are_not_text():
    text = essays("line-numbers.pdf")[0].text
    assert not any(map(str.isdigit, text)) and "both of them on different days" in text


def test_columns_under_a_wide_paragraph_give_whole_paragraphs():
    paragraphs = essays("two-columns.pdf")[0].text.splitlines()
    assert [paragraph.split()[0] for paragraph in paragraphs] == ["Last", "On", "I"] * 3


def test_numbers_and_short_lines_of_the_text_itself_stay():
    first = [(72, 700, "Dear Ken,"), (72, 686, "20 students came to the party that we gave for our old teacher in")]
    second = [(500, 755, "Sato 2"), (72, 700, "the spring of 2019"), (72, 686, "Yours,"), (72, 672, "Aiko")]
    (essay,) = read_upload("a.pdf", pdf(first, second)).essays
    sentence = "20 students came to the party that we gave for our old teacher in the spring of 2019"
    assert essay.text.splitlines() == ["Dear Ken,", sentence, "Yours,", "Aiko", "", "Sato 2"]


def marked_workbook(name):
    return b"".join(as_xlsx([(essay, Correction(essay.text, [])) for essay in essays(name, "Essay")], "English"))


def test_a_workbook_keeps_its_stored_values_and_its_column_ranges_apart():
    data = marked_workbook("formulas-and-widths.xlsx")
    assert [openpyxl.load_workbook(io.BytesIO(data), data_only=only).active["C2"].value for only in (True, False)] == [
        45,
        "=LEN(B2)",
    ]
    ranges = [(int(c.get("min")), int(c.get("max"))) for c in part(data, "xl/worksheets/sheet1.xml").iter("{*}col")]
    assert (ranges[0], ranges[-1]) == ((1, 3), (8, 9))
    assert all(left[1] < right[0] for left, right in pairwise(ranges))


@pytest.mark.parametrize(("name", "cell"), [("last-column.xlsx", "C1"), ("strict.xlsx", "D1")])
def test_new_columns_follow_the_last_that_holds_anything(name, cell):
    assert openpyxl.load_workbook(io.BytesIO(marked_workbook(name))).active[cell].value == "Corrected"


@pytest.mark.parametrize(
    ("name", "offered", "column", "pupils"),
    [
        ("no-heading.xlsx", "Column B", "Column B", ["Aiko", "Ben", "Chie"]),
        ("no-heading.xlsx", "Column A", "b", ["Aiko", "Ben", "Chie"]),
        ("marks-then-essays.xlsx", "Essay", "Essay", ["Aiko"]),
        ("qualtrics.csv", "Your name", "holiday", ["Mina Sato", "Ravi Lind"]),
        ("qualtrics.csv", "Your name", "Q2", ["Mina Sato", "Ravi Lind"]),
    ],
)
def test_every_pupil_and_only_pupils(name, offered, column, pupils):
    assert offered in tables.headings((FILES / name).read_bytes(), name)
    assert [essay.id for essay in essays(name, column)] == pupils


def test_tables_with_and_without_headings_go_back_as_one():
    both = [*essays("no-heading.xlsx", "B"), *essays("qualtrics.csv", "Q2")]
    written = "".join(as_csv([(essay, Correction(essay.text, [])) for essay in both], "English"))
    assert all(written.count(essay.text) >= 2 for essay in both)


def test_a_blank_correction_and_odd_spaces_are_no_edits(tmp_path):
    path, notes = tmp_path / "pairs.csv", []
    path.write_text((FILES / "blank-after.csv").read_text() + "I am\u00a0here. ,I am here.\n", encoding="utf-8")
    records = readers.read(path, NoiseFilter(), notes)
    assert [len(record["edits"]) for record in records] == [2, 0, 0, 1, 0]
    assert notes == ["rows with nothing under 'after', which are taken as correct: 2"]


@pytest.mark.parametrize(
    ("limit", "name", "unit"),
    [
        ("XML_TAGS", "drop-cap.docx", "XML tags"),
        ("PAGES", "running-header.pdf", "pages"),
        ("ROWS", "strict.xlsx", "rows"),
        ("CELLS", "strict.xlsx", "cells"),
        ("TEXT_BYTES", "tildes.txt", "bytes of text"),
        ("FILE_BYTES", "tildes.txt", "bytes"),
    ],
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, name, unit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=f"{unit}.*the limit is 1$"):
        read_upload(name, read_input(str(FILES / name))[0], "Essay")


@pytest.mark.parametrize("name", ["banner.txt", "tildes.txt"])
def test_ornaments_hide_nothing(cli, name):
    status, corrected, _ = cli("correct", FILES / name, "--format=text")
    assert status == 0 and "went" in corrected
