"""Japanese that must stay as it is, and corrections that must not be missed. The texts are model-written."""

import json
from functools import cache

import pytest
from paths import TESTS

import learnerfix_nn

FAULTS = TESTS / "faults"
LINES = (FAULTS / "texts.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [case for case in map(json.loads, LINES) if case["command"].startswith("proofread")]


@cache
def proofreader(history):
    return learnerfix_nn.load("proofread", cases=history if history == "starter" else FAULTS / history)


MISSED = {
    "カーテンを閉めてもいいですか。": "the language model likes カーテンを切って as well",
    "階段を上がってください。": "the language model hardly minds 階段を上げて",
    "設定を変えれば直ります。": "直り, which the training text hardly has, is taken for 治り",
    "以外と簡単でした。": "意外 is offered, under the threshold",
    "製品の保障期間は一年です。": "保証 is offered, under the threshold",
    "画面に错误が表示されます。": "only the characters' forms are changed, and not the word",
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_a_reported_fault(case, request):
    if case["text"] in MISSED:
        request.applymarker(pytest.mark.xfail(reason=MISSED[case["text"]]))
    assert proofreader(case["command"].split()[-1])(case["text"]).corrected in case["right"]


@pytest.mark.parametrize(
    "text",
    [
        "検索結果を表示します。",
        "エラーを表示しません。",
        "更新処理を始めています。",
        "音量が上がらないときは再起動します。",
        "表はCSV形式で保存されます。",
        "別名で保存しました。",
        "管理者権限でログインしてください。",
        "保存ボタンがクリックされると通知します。",
        "株式会社サーバ工房に連絡します。",
        "[ユーザの設定] を開きます。",
        "『ユーザの心得』を読みます。",
        "彼は「まず読む。\n次に書く。」と言いました。",
        "｜出来《でき》を見ます。",
    ],
)
def test_a_correct_sentence_stays(text):
    assert proofreader("starter")(text).corrected == text


@pytest.mark.parametrize("text", ["エラーログを出力します。", "ホワイトボードを使います。", "モニタリングを始めます。"])
def test_one_case_is_no_rule_for_its_parts(text):
    assert proofreader("japanese/history.csv")(text).corrected == text


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("画像が表示しません。", "画像が表示されません。"),
        ("写真は共有フォルダーで保存されます。", "写真は共有フォルダーに保存されます。"),
        ("**ユーザ**は「はい」を選んで下さい。", "**ユーザー**は「はい」を選んでください。"),
        ("ﾕｰｻﾞを追加します。", "ﾕｰｻﾞｰを追加します。"),
    ],
)
def test_the_guards_let_real_corrections_through(text, right):
    assert proofreader("starter")(text).corrected == right


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("作業を行なう事が出来ます。", "作業を行うことができます。"),
        ("試験を行なう事を確認します。", "試験を行うことを確認します。"),
    ],
)
def test_neighbouring_corrections_both_apply(text, right):
    assert proofreader("starter")(text).corrected == right


@pytest.fixture(scope="module")
def starter():
    """Every test of the starter history is in this file, so that only one worker embeds it."""
    return learnerfix_nn.load("proofread")


def test_the_starter_history_applies_several_cases_and_shows_them(starter):
    result = starter("ユーザが設定を変更出来ます。画面を閉じてください。")
    assert result.corrected == result.alternatives[0] == "ユーザーが設定を変更できます。画面を閉じてください。"
    assert "ユーザ" in result.edits[0].case.before
    assert result.edits[0].case.source.startswith("history.tsv:")
