"""Glossaries and prh dictionaries."""

import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn import Case, InputError
from learnerfix_nn.tasks.proofread import patterns
from learnerfix_nn.tasks.proofread.data.history import read_history
from learnerfix_nn.tasks.proofread.data.js_regex import compile_js
from learnerfix_nn.tasks.proofread.dictionary import Dictionary
from learnerfix_nn.tasks.proofread.terms import is_term
from learnerfix_nn.text.edits import splice

TERMS = [
    ("ログイン", "サインイン"),
    ("Github", "GitHub"),
    ("サーバ", "サーバー"),
    ("ユーザ", "ユーザー"),
    ("京都", "京都市"),
    ("出来る", "できる"),
    ("ログオン", "ログイン"),
    ("ﾒｰﾙ", "メール"),
]
GLOSSARY = Dictionary([Case(*pair) for pair in TERMS], [])
PRH = r"""
version: 1
imports:
  - {path: more.yml, ignoreRules: [{expected: 無視}]}
rules:
  - jQuery
  - expected: js
    pattern: JS
    options: {wordBoundary: true}
  - expected: $1か月
    patterns: ['/(\d+)[ヶカ]月/']
    prh: 公用文に合わせます
    specs: [{from: 3ヶ月, to: 3か月}]
  - expected: ソフトウェア
    pattern: /(日経)?ソフトウエア/
    regexpMustEmpty: $1
  - {expected: 悪い, pattern: '/\Aあ/'}
  - {expected: 違う, pattern: ちがう, specs: [{from: ちがう, to: 異なる}]}
"""


def applied(dictionary, text):
    return splice(text, dictionary(text).edits)


@pytest.fixture
def prh(tmp_path):
    more = "rules:\n- {expected: 無視, pattern: むし}\n- {expected: no, pattern: いいえ}"
    more += "\n- {expected: js, pattern: ジェイ}"
    (tmp_path / "more.yml").write_text(more, encoding="utf-8")
    (tmp_path / "prh.yml").write_text(PRH, encoding="utf-8")
    return tmp_path / "prh.yml"


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("ログイン画面とソーシャルログイン", "サインイン画面とソーシャルサインイン"),
        ("エラーログとブログインタビュー", None),
        ("# Github\nGithubberと`Github`", "# GitHub\nGithubberと`Github`"),
        ("メールサーバとサーバーとサーバ－", "メールサーバーとサーバーとサーバ－"),
        ("ユーザビリティとオブザーバ", None),
        ("東京都と京都市と京都", "東京都と京都市と京都市"),
        ("出来ますが、出来が悪い。", "できますが、出来が悪い。"),
        ("ログオンします。", "サインインします。"),
        ("ﾛｸﾞｲﾝとﾒｰﾙとメール", "サインインとメールとメール"),
        ("「ログイン」とサーバ株式会社\n\n> ログイン", None),
    ],
)
def test_a_term_is_a_whole_term(text, right):
    assert applied(GLOSSARY, text) == (right or text)


@given(st.lists(st.sampled_from([word for pair in TERMS for word in pair] + ["画面", "「", "」", "。\n"]), max_size=8))
def test_a_second_run_changes_nothing(words):
    once = applied(GLOSSARY, "と".join(words))
    assert applied(GLOSSARY, once) == once


def test_what_is_a_term():
    texts = ["ホワイトリスト", "Visual Studio", "下さい", "ことが出来る。", "サーバを使う"]
    assert [is_term(Case(text, "")) for text in texts] == [True, True, True, False, False]


@pytest.mark.parametrize(
    ("pattern", "text", "found"),
    [
        (r"\bJS\b", "はJSでJSON", ["JS"]),
        (r"[^\w\d]+", "a１あ", ["１あ"]),
        (r"(?<=あ+)い", "ああいい", ["い"]),
        (r"(?<x>.)\k<x>$", "ああ\r\nいい", ["ああ", "いい"]),
        (r"\u{20BB7}|\uD83D\uDE00|\u3042", "𠮷😀あ", ["𠮷", "😀", "あ"]),
        (r"[[a&&|]+|\/", "[a&|/", ["[a&|", "/"]),
        (r"a[^]b", "a\nb", ["a\nb"]),
    ],
)
def test_patterns_mean_what_they_do_in_javascript(pattern, text, found):
    assert [match[0] for match in compile_js(pattern, False).finditer(text)] == found


@pytest.mark.slow
def test_importing_a_prh_dictionary(cli, trained, prh, tmp_path):
    status, _, errors = cli("cases", "import", tmp_path / "base", prh)
    assert status == 2
    assert "read 9 rules, took 5, left out 4" in errors
    assert r"prh.yml:17: left out: cannot use the pattern /\Aあ/" in errors
    assert "its spec wants 異なる" in errors

    model = learnerfix_nn.load(trained("proofread"), cases=tmp_path / "base")
    result = model("ＪＱＵＥＲＹとJSとJSONを12カ月使う。日経ソフトウエアとソフトウエア。むし、いいえ、ジェイ。`JS`")
    assert result.corrected == "jQueryとjsとJSONを12か月使う。日経ソフトウエアとソフトウェア。むし、no、ジェイ。`JS`"
    assert "公用文に合わせます" in result.edits[2].note
    assert model("<!-- prh:disable -->\nJSです。\n\nJSです。").corrected.endswith("JSです。\n\njsです。")

    cli("cases", "disable", tmp_path / "base", 1)
    assert len(read_history(tmp_path / "base").patterns) == 4
    assert json.loads(cli("cases", "list", tmp_path / "base", "--format=jsonl")[1].splitlines()[1])["after"] == "js"


def test_a_pattern_that_runs_away_is_stopped(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(patterns, "SECONDS_A_PARAGRAPH", 0.05)
    monkeypatch.setattr(patterns.log, "handlers", [caplog.handler])
    (tmp_path / "a.yml").write_text("rules:\n- {expected: x, pattern: '/(あ|ああ)+$/'}\n- Git", encoding="utf-8")
    text = "あ" * 80 + "git"
    assert applied(Dictionary([], read_history(tmp_path / "a.yml").patterns), text).endswith("あGit")
    assert "a.yml:2: the pattern /(あ|ああ)+$/ runs away" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [("rules: [", "not valid YAML"), ("- a", "not a prh"), ("imports: a.yml", "itself"), ("imports: b.yml", "b.yml")],
)
def test_a_bad_dictionary_is_refused(tmp_path, content, message):
    (tmp_path / "a.yml").write_text(content)
    with pytest.raises(InputError, match=message):
        read_history(tmp_path / "a.yml")


@pytest.mark.parametrize("name", ["icsmedia/prh.yml", "jsprimer/prh.yml", "webdb/WEB+DB_PRESS.yml"])
def test_real_dictionaries_translate_and_pass_their_specs(name):
    path = Path(os.environ.get("LEARNERFIX_DATA", "no-data"), "ja/prh", name)
    if not path.exists():
        pytest.skip("needs the real dictionaries under $LEARNERFIX_DATA")
    history = read_history(path)
    assert len(history.patterns) > 200
    assert [row for row in history.left_out if row.is_fault] == []


def test_null_values_and_merge_keys_are_read_as_prh_reads_them(tmp_path):
    rules = """
common: &word {options: {wordBoundary: true}, prh: null}
rules:
  - {expected: GitHub, pattern: ~, regexpMustEmpty: ~, specs: ~}
  - {<<: *word, expected: js, pattern: JS}
  - {expected: 〜, pattern: '~~'}
  - {expected: ~, pattern: 消える}
"""
    (tmp_path / "a.yml").write_text(rules, encoding="utf-8")
    history = read_history(tmp_path / "a.yml")
    assert (
        applied(Dictionary([], history.patterns), "1~3はgithubのJSとJSONで消える。")
        == "1~3はGitHubのjsとJSONで消える。"
    )
    assert [row.reason for row in history.left_out] == ["the rule has no `expected`"]
    assert [rule.note for rule in history.patterns] == ["", "", ""]


@pytest.mark.parametrize(
    ("pragma", "right"),
    [
        ("", "良いと悪い"),
        (":良.", "良いとわるい"),
        (":(良|悪)い", "良いと悪い"),
        (":^い", "よいとわるい"),
        (":良|(", "良いとわるい"),
    ],
)
def test_prh_disable_takes_a_pattern(tmp_path, pragma, right):
    rules = "rules:\n- {expected: よい, pattern: 良い}\n- {expected: わるい, pattern: 悪い}"
    (tmp_path / "a.yml").write_text(rules, encoding="utf-8")
    dictionary = Dictionary([], read_history(tmp_path / "a.yml").patterns)
    assert applied(dictionary, f"prh:disable{pragma}\n良いと悪い") == f"prh:disable{pragma}\n{right}"


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("誰でも表わせます。表わせば分かる。", "誰でも表せます。表せば分かる。"),
        ("窓を開けます。本を開きます。", "窓を開けます。本をひらきます。"),
        ("次のユー\nザを選び、ユーザ\nーを消す。", "次のユー\nザーを選び、ユーザ\nーを消す。"),
        ("対象のユーザ\n名前を選ぶ。", "対象のユーザー\n名前を選ぶ。"),
    ],
)
def test_a_term_in_its_potential_form_or_across_a_wrap(text, right):
    terms = [Case("表わす", "表す"), Case("開く", "ひらく"), Case("ユーザ", "ユーザー")]
    assert applied(Dictionary(terms, []), text) == right


@pytest.mark.parametrize(
    "template",
    [
        "[ユーザ]と[ユーザ][]と[{0}][ユーザ]を見る。\n\n[ユーザ]: ./a.md",
        "@<b>{{{0}}}は@<tt>{{ユーザ}}と@<code>$ユーザ{{}}$と@<img>{{ユーザ}}を見る。",
        "=={{ユーザ}} {0}\n\n//list[ユーザ][例]{{\nユーザ\n\n// ユーザ\n//}}\n\n#@# ユーザ\n{0}です。",
        ".. _ユーザ:\n\n{0}は ユーザ_ を見る。\n\n.. image:: ユーザ\n",
        ".. code-block:: text\n   :name: ユーザ\n\n   ユーザです。\n\n{0}です。\n\n.. note::\n\n   {0}です。",
        "{0}の例::\n\n  ユーザです。\n\n  ユーザです。\n\n{0}です。",
    ],
)
def test_labels_and_code_of_markdown_review_and_rest_stay(template):
    assert applied(GLOSSARY, template.format("ユーザ")) == template.format("ユーザー")
