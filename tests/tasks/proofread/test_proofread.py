import itertools
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.bunsetsu import find_bunsetsu
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.sentences import sentences
from learnerfix_nn.japanese.words import analyse
from learnerfix_nn.reports.page import as_page
from learnerfix_nn.tasks.proofread import suggesting
from learnerfix_nn.tasks.proofread.analysed_cases import AnalysedCase
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.command import Proofread
from learnerfix_nn.tasks.proofread.document import proofreading
from learnerfix_nn.tasks.proofread.learning.evaluation import quiet_threshold
from learnerfix_nn.tasks.proofread.proposals import Proposal
from learnerfix_nn.tasks.proofread.rewrite import Suggestion
from learnerfix_nn.tasks.proofread.rules import SiteFinder
from learnerfix_nn.text.edits import Edit, splice

PIECES = [
    "サーバ",
    "ー",
    "を",
    "下さい",
    "出来る",
    "読んで",
    "。",
    "`",
    "X",
    "a.b",
    " ",
    "\n",
    "\r\n",
    "😀",
    "か\u3099",
    "\x01",
    "# ",
    "|",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@pytest.fixture(scope="module")
def eager(trained):
    """It makes every edit that it may, so what it leaves alone is guarded."""
    return learnerfix_nn.load(
        trained("proofread"),
        cases=[("サーバを使う。", "サーバーを使う。"), ("Ａ型を使う。", "A型を使う。")],
        threshold=0,
    )


@given(TEXTS | st.text(st.characters(exclude_categories=["Cs"])))
def test_words_and_bunsetsu_tile_the_text(text):
    words = analyse(text).words
    groups = find_bunsetsu(words)
    assert "".join(word.text for word in words) == text
    assert [index for group in groups for index in range(group.start, group.end)] == list(range(len(words)))
    assert all(number < group.head for number, group in enumerate(groups[:-1]))


def test_bunsetsu_and_their_heads():
    words = analyse("私は新しいサーバーの設定を変更しています。").words
    found = [
        ("".join(w.text for w in words[g.start : g.end]), words[g.content].text, g.head) for g in find_bunsetsu(words)
    ]
    assert found == [
        ("私は", "私", 4),
        ("新しい", "新しい", 2),
        ("サーバーの", "サーバー", 3),
        ("設定を", "設定", 4),
        ("変更しています。", "変更", 4),
    ]


@given(TEXTS, TEXTS)
def test_edits_give_the_corrected_sentence_and_rules_repeat_them(before, after):
    analysed = AnalysedCase.of(Case(before, after))
    before, after = kana.standard(before), kana.standard(after)
    assert splice(before, analysed.edits) == after
    assert {
        splice(before, [site.edit(before, output.at(site))]) for site, output, _ in analysed.rules
    } <= analysed.right_results()


def test_the_papers_case_is_three_edits():
    analysed = AnalysedCase.of(Case("引数のエンコード転換はされていない", "引数がエンコード変換されていない"))
    assert analysed.edits == [Edit(2, 3, "の", "が"), Edit(8, 10, "転換", "変換"), Edit(10, 11, "は", "")]


@pytest.mark.parametrize(
    ("before", "after", "text", "carried"),
    [
        ("値を書く。", "値を書きます。", "本を読む。", "本を読みます。"),
        ("値を書く。", "値を書きます。", "明日来る。", "明日来ます。"),
        ("書くください。", "書いてください。", "泳ぐください。", "泳いでください。"),
        ("書くください。", "書いてください。", "行くください。", "行ってください。"),
        ("作ることができます。", "作れます。", "見ることができます。", "見られます。"),
        ("高いでした。", "高かったです。", "天気がいいでした。", "天気がよかったです。"),
        ("値を消します。", "値を削除します。", "行が消された。", "行が削除された。"),
        ("値を使用する。", "値を使う。", "型を使用して書く。", "型を使って書く。"),
    ],
)
def test_an_edit_carries_over_by_conjugation(before, after, text, carried):
    rules = AnalysedCase.of(Case(before, after)).rules
    sites = SiteFinder(rule.site.pattern for rule in rules)(Parse(text))
    pairs = [(site, rule.output) for site in sites for rule in rules if rule.site.pattern == site.pattern]
    assert carried in {splice(text, [site.edit(text, output.at(site))]) for site, output in pairs}


@given(st.lists(st.lists(st.floats(-4, 4), max_size=3), min_size=1, max_size=3))
def test_the_alternatives_are_the_best_of_all_rewrites(odds):
    text, case = "あいうえお。" * len(odds), Case("", "")
    edits = [Edit(0, 1, "あ", "ア"), Edit(0, 1, "あ", "亜"), Edit(3, 4, "え", "エ")]
    options = [[Suggestion(Proposal(e, e, "", case), n) for e, n in zip(edits, group, strict=False)] for group in odds]
    scores = {}
    for chosen in itertools.product(
        *([s for n in range(3) for s in itertools.combinations(group, n)] for group in options)
    ):
        if not any(a.conflicts(b) for group in chosen for a, b in itertools.combinations(group, 2)):
            texts = [splice("あいうえお。", [s.proposal.edit for s in group]) for group in chosen]
            scores["".join(texts)] = math.fsum(suggestion.logit for group in chosen for suggestion in group)
    result = proofreading(text, list(sentences(text)), options, 0.5, 4)
    assert scores[result.corrected] == pytest.approx(max(scores.values()))
    del scores[text]
    assert [scores[other] for other in result.alternatives] == pytest.approx(sorted(scores.values(), reverse=True)[:4])


def test_markup_width_and_what_is_already_fixed_are_left_alone(eager):
    template = (
        "---\ntitle: サーバ\n---\n# {0}\n\n- **{0}**と`サーバ`と[{0}](./サーバ.md)、"
        "https://example.jp/サーバ を見る。\r\n"
        '<img alt="サーバ">\n\n```\nサーバ\n```\n\nサーバーとＡ型。\n\n    サーバ\n\n| {0} | 値 |\n<!-- サーバ -->'
    )
    assert eager(template.format("サーバ")).corrected == template.format("サーバー")


def test_a_wrapped_line_is_read_whole_and_stays_wrapped(eager):
    opening = "この手順書では、最初に必要となる新しいサー"
    assert eager(f"{opening}\r\nバを使う。").corrected == f"{opening}\r\nバーを使う。"
    assert eager(f"{opening}バ\r\nーを使う。").edits == []


@given(TEXTS)
def test_edits_are_in_order_and_true_to_the_text(eager, text):
    text = f"サーバを使う。\n\n{text}"
    result = eager._predict([text])[0]
    assert result.corrected.startswith("サーバーを使う。")
    assert all(text[edit.start : edit.end] == edit.original for edit in result.edits)
    assert all(a.end <= b.start for a, b in itertools.pairwise(result.edits))


def test_an_added_case_counts_at_once_and_is_saved(cli, trained, tmp_path):
    cli("cases", "add", tmp_path / "team.cases", "サーバを使う。", "サーバーを使う。")
    model = learnerfix_nn.load(trained("proofread"), cases=tmp_path / "team.cases", threshold=0)
    assert model("全て消す。").edits == []
    added = model.add_case("全て読む。", "すべて読む。")
    assert (
        [edit.case for edit in model("全て消す。").edits]
        == added
        == [Case("全て読む。", "すべて読む。", "team.cases:2")]
    )
    assert model.add_case("全て読む。", "すべて読む。") == []
    assert "すべて読む。" in cli("cases", "list", tmp_path / "team.cases")[1]


def test_other_candidates_and_undecided_places_come_with_their_cases():
    edits = [Edit(0, 1, "あ", "ア"), Edit(0, 2, "あい", "愛"), Edit(3, 4, "え", "エ")]
    offered = [
        Suggestion(Proposal(edit, edit, "", Case(edit.original, edit.replacement)), logit)
        for edit, logit in zip(edits, (2, -1, -1), strict=True)
    ]
    result = proofreading("あいうえお。", list(sentences("あいうえお。")), [offered], 0.5, 1)
    assert result.corrected == "アいうえお。"
    assert [other.case.after for other in result.edits[0].candidates] == ["愛"]
    assert [edit.case.after for edit in result.undecided] == ["エ"]


def test_the_page_shows_the_other_candidates():
    edits = [Edit(0, 1, "あ", "ア"), Edit(0, 1, "あ", "亜"), Edit(3, 4, "え", "エ")]
    offered = [
        Suggestion(Proposal(edit, edit, "", Case("<前>", f"{edit.replacement}の例")), logit)
        for edit, logit in zip(edits, (2, -1, -1), strict=True)
    ]
    result = proofreading("あいうえお。", list(sentences("あいうえお。")), [offered], 0.5, 1)
    (page,) = as_page([(Essay("a", result.text), result)], "Japanese", Proofread.template)
    assert all(f"&lt;前&gt; → {letter}の例" in page for letter in "ア亜エ")


def test_finished_pages_raise_the_threshold_until_they_are_left_alone():
    edit = Edit(0, 1, "あ", "ア")
    logits = [0.1] * 10 + [3.0] + [-5.0] * 89
    finished = [("あ。", [Suggestion(Proposal(edit, edit, "", Case("", "")), logit)]) for logit in logits]
    assert [quiet_threshold(finished, least) for least in (0.2, 0.7)] == [0.55, 0.7]


def test_finished_pages_count_against_a_case(tmp_path):
    (tmp_path / "a.md").write_text("".join(f"{number}台のサーバを使う。" for number in range(40)), encoding="utf-8")
    cases = [("サーバを使う。", "サーバーを使う。")]
    plain, informed = (learnerfix_nn.load("proofread", cases=cases, pages=pages) for pages in (None, tmp_path))
    assert [len(model("新しいサーバを使う。").edits) for model in (plain, informed)] == [1, 0]


def test_embeddings_and_the_threshold_are_computed_once(trained, history, monkeypatch):
    first = learnerfix_nn.load(trained("proofread"), cases=history)
    monkeypatch.setattr(suggesting, "embed", lambda *_: pytest.fail("embedded again"))
    assert learnerfix_nn.load(trained("proofread"), cases=history).threshold == first.threshold


def test_the_command(cli, trained, tmp_path):
    (tmp_path / "cases.csv").write_text("修正前,修正後\nサーバを使う。,サーバーを使う。\n", encoding="cp932")
    (tmp_path / "a.txt").write_text("サーバです。", encoding="euc_jp")
    (tmp_path / "b.txt").write_text("This is English.")
    options = ["--cases", tmp_path / "cases.csv", "--checkpoint", trained("proofread"), "--threshold=0", "--top=1"]
    status, output, errors = cli("proofread", tmp_path, *options, "--format=jsonl")
    japanese, english = map(json.loads, output.splitlines())
    assert (status, japanese["alternatives"], english["edits"]) == (0, ["サーバーです。"], [])
    assert japanese["edits"][0]["case"] == {
        "before": "サーバを使う。",
        "after": "サーバーを使う。",
        "source": "cases.csv:2",
    }
    assert "b.txt does not look like Japanese" in errors


@pytest.fixture
def report(cli, trained, tmp_path):
    (tmp_path / "terms.tsv").write_text("サーバ\tサーバー", encoding="utf-8")
    (tmp_path / "a.txt").write_text("はじめに\n\n𠮷とAのサーバです。", encoding="utf-8")
    command = ["proofread", tmp_path / "a.txt", "--cases", tmp_path / "terms.tsv", "--checkpoint", trained("proofread")]
    return lambda *flags: cli(*command, *flags)[1]


@pytest.mark.parametrize("form", ["report", "lint", "html", "csv"])
def test_notes_and_reports_are_in_japanese_unless_english_is_asked_for(report, form):
    japanese, english = report(f"--format={form}"), report(f"--format={form}", "--notes=en")
    assert "修正例 terms.tsv:1：サーバ → サーバー" in japanese
    assert not any(word in japanese for word in ("As in", " sure", "1 correction", "line 3"))
    assert "As in terms.tsv:1: サーバ → サーバー" in english


def test_reviewdog_gets_columns_in_bytes(report):
    (suggestion,) = json.loads(report("--format=rdjsonl"))["suggestions"]
    start, end = suggestion["range"]["start"], suggestion["range"]["end"]
    assert (start["line"], end["line"], suggestion["text"]) == (3, 3, "サーバー")
    assert "𠮷とAのサーバです。".encode()[start["column"] - 1 : end["column"] - 1].decode() == "サーバ"
