"""What a teacher chooses: which edits, in which language, and whether with their answers."""

import json
import re
import zipfile

import pytest

import learnerfix_nn
from learnerfix_nn import InputError

ESSAY = "However I have two sister. My freind live in small village.\n"


@pytest.fixture(scope="module")
def correct():
    return learnerfix_nn.load("correct")


@pytest.fixture
def essay(tmp_path):
    (tmp_path / "essay.txt").write_text(ESSAY)
    return tmp_path / "essay.txt"


@pytest.mark.parametrize(
    ("text", "original", "words"),
    [
        ("I can't to swim.", "to", "modal verb"),
        ("She won't goes there.", "goes", "“Won't”"),
        ("He can't speaks French.", "speaks", "“Can't”"),
        ("I need some informations.", "informations", "uncountable"),
        ("I know the man what lives there.", "what", "a person"),
        ("It is the same that mine.", "that", "“the same”"),
        ("I am living here since 2010.", "am", "“Since 2010” is about a time up to now. Use the present perfect"),
        ("I have a good news.", "a", "“News” is uncountable"),
        ("Yesterday I have met him.", "have", "“Yesterday” is a finished time"),
    ],
)
def test_a_note_that_was_false_or_empty_gives_the_reason(correct, text, original, words):
    [edit] = correct(text).edits
    assert edit.original.strip().startswith(original)
    assert words in edit.note


@pytest.mark.parametrize("name", ["correct", "check", "grammar", "spell"])
def test_a_higher_least_confidence_only_leaves_edits_out(name):
    every = learnerfix_nn.load(name)(ESSAY).edits
    assert every
    for least in (0.6, 0.8, 1):
        kept = learnerfix_nn.load(name, min_confidence=least)(ESSAY).edits
        assert kept == [edit for edit in every if edit.confidence >= least]


def test_a_word_whose_edit_is_left_out_is_tagged_as_written():
    result = learnerfix_nn.load("spell", max_edits=1)("My freind has a leter.")
    assert len(result.edits) == 1
    assert " ".join(token.word for token in result.tokens[:-1]) + "." == result.corrected


def test_the_most_useful_edits_are_of_words(correct):
    assert "PUNCT" in {edit.category for edit in correct(ESSAY).edits}
    kept = learnerfix_nn.load("correct", max_edits=2)(ESSAY).edits
    assert len(kept) == 2
    assert kept[0].start < kept[1].start
    assert "PUNCT" not in {edit.category for edit in kept}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("spell", {"notes": "fr"}),
        ("spell", {"max_edits": 0}),
        ("spell", {"min_confidence": 2}),
        ("slash", {"notes": "ja"}),
    ],
)
def test_a_choice_that_cannot_be_met_is_refused(name, options):
    with pytest.raises(InputError):
        learnerfix_nn.load(name, **options)


def test_notes_in_japanese_keep_their_ids(cli, essay):
    english, japanese = (json.loads(cli("correct", essay, "--format=jsonl", f"--notes={n}")[1]) for n in ("en", "ja"))
    assert [edit["note_id"] for edit in japanese["edits"]] == [edit["note_id"] for edit in english["edits"]] != []
    assert all(re.search("[ぁ-ん]", edit["note"]) for edit in japanese["edits"])
    assert "単数と複数: 「two」の後" in cli("correct", essay, "--notes=ja")[1]


@pytest.mark.parametrize("form", ["report", "lint", "html", "docx"])
def test_hints_mark_the_place_and_the_kind_and_give_no_answer(form, cli, essay, tmp_path):
    output = tmp_path / f"out.{form}"
    assert cli("correct", essay, "--hints", f"--format={form}", "--output", output)[0] == 0
    if form == "docx":
        with zipfile.ZipFile(output) as word:
            body, shown = (word.read(f"word/{part}.xml").decode() for part in ("document", "comments"))
        assert not re.search("<w:(ins|del) ", body)
        assert re.sub("<[^>]*>", "", body).strip() == ESSAY.strip()
        assert body.count("<w:commentRangeStart") == shown.count("<w:comment ") >= 4
    else:
        shown = output.read_text()
    assert "Singular and plural" in shown
    assert "Something is missing here." in shown
    assert not re.search("sisters|friend|lives", shown)


def test_hints_are_refused_where_they_would_show_nothing(cli, essay):
    status, _, message = cli("correct", essay, "--hints", "--format=text")
    assert (status, "--hints needs" in message) == (2, True)


def test_the_class_report_groups_errors_by_what_they_teach(cli, tmp_path):
    for name, text in {
        "Ann": "She has many book. I need some informations.",
        "Ben": "We saw three dog & a cat.",
    }.items():
        (tmp_path / f"{name}.txt").write_text(text)
    page = cli("correct", tmp_path, "--format=html")[1]
    first, second = re.findall(r"<tr><th>(.*?)</tr>", page[page.index('id="categories"') :], re.DOTALL)[1:3]
    assert first.startswith("More than one")
    assert "She has many <del>book</del>" in first
    assert "<ins>dogs</ins> &amp; a cat." in first
    assert second.startswith("Uncountable nouns")
