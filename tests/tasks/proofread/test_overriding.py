"""A case's own sentence, later cases against earlier ones, and several histories."""

import json

import pytest

import learnerfix_nn
from learnerfix_nn import Case
from learnerfix_nn.tasks.proofread.overriding import standing

LONG, SHORT = ("サーバを起動する。", "サーバーを起動する。"), ("古いサーバーを止める。", "古いサーバを止める。")
OWN = [
    ("この値は省略する事が可能です。", "この値は省略できます。"),
    ("結果を見て、それから判断します。", "結果を見ます。それから判断します。"),
    ("設定します。そして保存します。", "設定して保存します。"),
    ("画面に「接続出来ません」と出ます。", "画面に「接続できません」と出ます。"),
    ("ﾒｰﾙを３通送ります。", "メールを3通送ります。"),
]


@pytest.fixture(scope="module")
def load(trained):
    """At this threshold the model makes no edit, so any that is made comes of the history alone."""
    return lambda cases, threshold=1: learnerfix_nn.load(trained("proofread"), cases=cases, threshold=threshold)


@pytest.mark.parametrize(("before", "after"), OWN)
def test_a_case_corrects_its_own_sentence(load, before, after):
    result = load(OWN)(f"# 概要\n\n- 前の文です。{before}後の文です。\n")
    assert result.corrected == f"# 概要\n\n- 前の文です。{after}後の文です。\n"
    assert {edit.case.before for edit in result.edits} == {before}


def test_its_own_sentence_keeps_its_hard_wrap(load):
    assert load([LONG])("サー\nバを起動する。").corrected == "サー\nバーを起動する。"


@pytest.mark.parametrize(
    ("pairs", "kept"),
    [
        ([LONG, (LONG[0], "サーバを立ち上げる。")], [1]),
        ([LONG, LONG[::-1]], [1]),
        ([LONG, LONG[::-1], LONG], [0, 2]),
        ([LONG, SHORT], [1]),
        ([LONG, ("サーバー", "サーバ")], [1]),
        ([("ログイン", "サインイン"), ("サインイン", "ログイン")], [1]),
        ([("本が読む。", "本を読む。"), ("雨を降る。", "雨が降る。")], [0, 1]),
    ],
)
def test_a_later_case_overrides_those_that_it_contradicts(pairs, kept):
    cases = [Case(*pair, str(number)) for number, pair in enumerate(pairs)]
    assert [int(case.source) for case in standing(cases)] == kept


def test_two_corrections_of_one_sentence_are_both_precedents_for_others(load):
    cases = [LONG, (LONG[0], "サーバを立ち上げる。")]
    assert load(cases)(LONG[0]).corrected == "サーバを立ち上げる。"
    assert "サーバー" in load(cases, threshold=0)("サーバを止める。").corrected


def test_in_a_cases_own_sentence_the_later_of_it_and_a_term_wins(load):
    term = ("サーバ", "ホスト")
    assert [load(cases)(LONG[0]).corrected for cases in ([term, LONG], [LONG, term])] == [LONG[1], "ホストを起動する。"]


def test_adding_a_case_again_changes_a_term_back(cli, load, tmp_path):
    base, there, back = tmp_path / "team.cases", ("ログイン", "サインイン"), ("サインイン", "ログイン")
    for pair in (there, back, there):
        assert "Added it" in cli("cases", "add", base, *pair)[2]
    assert "has that case already" in cli("cases", "add", base, *there)[2]
    model = load(base)
    assert model("ログインとサインインです。").corrected == "サインインとサインインです。"
    assert model.add_case(*back) == [Case(*back, "team.cases:4")]
    assert model("ログインとサインインです。").corrected == "ログインとログインです。"


@pytest.fixture
def histories(tmp_path):
    files = {
        "long.tsv": "\t".join(LONG) + "\n全て読む。\tすべて読む。",
        "short.tsv": "\t".join(SHORT) + "\n確認して下さい。\t確認してください。",
        "short.yml": "rules:\n- {expected: サーバ, pattern: サーバー}\n- {expected: ください, pattern: 下さい}",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize("short", ["short.tsv", "short.yml"])
def test_histories_combine_and_the_earlier_wins(cli, trained, histories, short):
    (histories / "a.txt").write_text(
        "サーバを起動する。古いサーバーを止める。全て読む。確認して下さい。", encoding="utf-8"
    )
    options = [histories / "a.txt", "--checkpoint", trained("proofread"), "--threshold=1", "--format=jsonl"]
    for first, second, word in (("long.tsv", short, "サーバー"), (short, "long.tsv", "サーバ")):
        output = cli("proofread", *options, "--cases", histories / first, "--cases", histories / second)[1]
        assert (
            json.loads(output)["corrected"] == f"{word}を起動する。古い{word}を止める。すべて読む。確認してください。"
        )


def test_a_case_is_added_to_the_case_base_among_several_histories(cli, load, histories):
    cli("cases", "add", histories / "team.cases", "出来る。", "できる。")
    model = load([histories / "long.tsv", histories / "team.cases"])
    model.add_case("使う事。", "使うこと。")
    assert model(f"使う事。{LONG[0]}").corrected == f"使うこと。{LONG[1]}"
    assert "使うこと。" in cli("cases", "list", histories / "team.cases")[1]
