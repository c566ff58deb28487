import io
import re
import subprocess
from html.parser import HTMLParser

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from learnerfix_nn import Correction, Edit
from learnerfix_nn.files.docx import WordFile, tracked_paragraphs
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.reports.m2 import as_m2
from learnerfix_nn.reports.page import as_page
from learnerfix_nn.reports.plain import as_diff
from learnerfix_nn.reports.terminal import as_report
from learnerfix_nn.reports.word import as_docx
from learnerfix_nn.scoring.maxmatch import match_corpus, summarise
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit
from learnerfix_nn.text.edits import RunnerUp

TEXT = "Café: I go there alot.\r\nIt dont matter. Fine."
RESULT = Correction(
    TEXT,
    [
        Edit(8, 10, "go", "went", "tense", 0.8, "Use the past."),
        Edit(17, 21, "alot", "a lot", "spell"),
        Edit(27, 31, "dont", "doesn't", "spell"),
    ],
)


@st.composite
def corrections(draw):
    text = "".join(
        draw(st.lists(st.sampled_from(["a", "bc", " ", "\t", "😀", "<&", "x\ny", "x\r\n\r\ny"]), min_size=1))
    )
    places = [i for i in range(len(text) + 1) if not {*text[max(i - 1, 0) : i + 1]} & {"\r", "\n"}]
    cuts = sorted(draw(st.lists(st.sampled_from(places), max_size=6)))
    spans = dict(zip(cuts[::2], cuts[1::2], strict=False)).items()
    return Correction(text, [Edit(a, b, text[a:b], draw(st.sampled_from(["", "Z", " Q "]))) for a, b in spans])


@settings(max_examples=60)
@given(corrections())
def test_rejecting_the_changes_gives_the_text_and_accepting_them_the_correction(result):
    rejected, accepted = zip(*tracked_paragraphs(next(as_docx([(Essay("a", result.text), result)])), "a"), strict=True)
    assert list(rejected) == re.split("\r?\n", result.text)
    assert "".join(accepted) == re.sub("[\r\n]", "", result.corrected)


def test_a_word_file_keeps_its_layout_and_gains_comments():
    document, saved = docx.Document(), io.BytesIO()
    paragraph = document.add_paragraph("My fr", style="Quote")
    paragraph.add_run("eind\tcame.").bold = True
    document.save(saved)
    text = WordFile(saved.getvalue(), "a").text
    result = Correction(text, [Edit(3, 9, "freind", "friend", note="A note.")])
    data = next(as_docx([(Essay("a", text, word_file=saved.getvalue()), result)]))
    assert tracked_paragraphs(data, "a") == [("My freind\tcame.", "My friend\tcame.")]
    document = docx.Document(io.BytesIO(data))
    assert document.paragraphs[0].style.name == "Quote"
    assert "".join(run.text for run in document.paragraphs[0].runs if run.bold) == "\tcame."
    assert [comment.text for comment in document.comments] == ["A note. (100% sure)"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_a_patch_applies(tmp_path, encoding):
    (tmp_path / "my essay.txt").write_bytes(TEXT.encode(encoding))
    subprocess.run(
        ["git", "apply"], input=as_diff(Essay("my essay.txt", TEXT, encoding), RESULT), cwd=tmp_path, check=True
    )
    assert (tmp_path / "my essay.txt").read_bytes() == RESULT.corrected.encode(encoding)


def test_our_scorer_reads_our_m2():
    gold = list(parse_m2(as_m2(RESULT), "a"))
    corrected = ["Café : I went there a lot .", "It does n't matter .", "Fine ."]
    assert [len(sentence.annotators[0]) for sentence in gold] == [2, 1, 0]
    assert summarise(match_corpus(gold, map(str.split, corrected))) == {"precision": 1, "recall": 1, "f": 1}


def test_a_page_escapes_everything_and_sums_up_a_class():
    attack, tags = '<img src="x">', []
    edit = CaseEdit(0, 13, attack, attack, attack, 1, attack, (RunnerUp(attack, 0.5),), Case(attack, attack, attack))
    hostile = Correction(attack * 3, [edit, Edit(13, 26, attack, attack, note=attack)])
    page = "".join(as_page([(Essay(attack, hostile.text), hostile), (Essay("Ann", TEXT), RESULT)], "English"))
    reader = HTMLParser()
    reader.handle_starttag = lambda tag, _: tags.append(tag)
    reader.feed(page)
    assert "img" not in tags
    assert 'Ann</a></th>\n<td class="number">3</td>' in page


def test_colour_is_for_terminals_that_want_it(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert ["\x1b" in as_report(Essay("a", TEXT), RESULT, terminal) for terminal in (True, False)] == [True, False]
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in as_report(Essay("a", TEXT), RESULT, True)


def test_output_to_a_file_never_costs_a_file(cli, tmp_path):
    essay, output = tmp_path / "a.txt", tmp_path / "out.docx"
    essay.write_text("My freind came.")
    assert cli("spell", essay, "--format=docx")[0] == cli("spell", essay, "--output", essay)[0] == 2
    assert cli("spell", essay, "--format=docx", "--output", output) == (0, "", "")
    assert cli("spell", tmp_path / "absent.txt", "--format=docx", "--output", output)[0] == 2
    assert tracked_paragraphs(output.read_bytes(), "a") == [(essay.read_text(), "My friend came.")]
