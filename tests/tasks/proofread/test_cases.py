import json
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from paths import TESTS

from learnerfix_nn import Correction, Edit, InputError
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.reports.word import as_docx
from learnerfix_nn.tasks.proofread.data.history import read_history

PAIR = ("サーバを使う。", "サーバーを使う。")
WRITER = """
import os, signal, sys
from pathlib import Path
from learnerfix_nn.tasks.proofread.data import casebase
from learnerfix_nn.tasks.proofread.cases import Case, History

path, name = Path(sys.argv[1]), sys.argv[2]
if name == "crash":
    with casebase._transaction(path, "rw") as base:
        base.execute("PRAGMA cache_size = 1")  # So that the damage reaches the file.
        base.execute("DELETE FROM cases")
        base.executemany("INSERT INTO cases VALUES (NULL, ?, '', '', 1)", ((str(n) * 99,) for n in range(9999)))
        os.kill(os.getpid(), signal.SIGKILL)
for number in range(30):
    casebase.add(path, History([Case(f"{name} {number}", "後")]))
"""


def pairs(path):
    return [(case.before, case.after) for case in read_history(path).cases]


def test_adding_listing_and_disabling(cli, tmp_path):
    base = tmp_path / "team #1.cases"
    for before, after in (PAIR, ("出来る。", "できる。"), PAIR):
        assert cli("cases", "add", base, before, after)[0] == 0
    assert cli("cases", "disable", base, 2, 7)[0] == 2
    (tmp_path / "again.tsv").write_text("\t".join(PAIR), encoding="utf-8")
    assert cli("cases", "disable", base, 1)[0] == cli("cases", "import", base, tmp_path / "again.tsv")[0] == 0
    listed = map(json.loads, cli("cases", "list", base, "--format=jsonl")[1].splitlines())
    assert [(case["id"], case["enabled"]) for case in listed] == [(1, False), (2, True)]
    assert pairs(base) == [("出来る。", "できる。")]
    cli("cases", "enable", base, 1)
    assert len(pairs(base)) == 2
    assert cli("cases", "disable", base, 1)[0] == cli("cases", "add", base, *PAIR)[0] == 0
    assert pairs(base) == [("出来る。", "できる。"), PAIR]


def test_two_writers_and_a_crash_lose_nothing(tmp_path):
    def start(name):
        return subprocess.Popen([sys.executable, "-c", WRITER, tmp_path / "base", name])

    assert [process.wait() for process in [start("one"), start("two")]] == [0, 0]
    assert start("crash").wait() == -signal.SIGKILL
    assert len(pairs(tmp_path / "base")) == 60


def test_a_base_of_format_1_opens_and_a_newer_one_is_refused(tmp_path):
    base = Path(shutil.copy(TESTS / "formats/1/team.cases", tmp_path))
    assert pairs(base) == [PAIR]  # Its second case is disabled.
    with closing(sqlite3.connect(base)) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="upgrade"):
        pairs(base)


def test_a_base_of_format_2_opens_whole(tmp_path):
    history = read_history(Path(shutil.copy(TESTS / "formats/2/team.cases", tmp_path)))
    assert [(case.before, case.after) for case in history.cases] == [("サーバを起動する。", "サーバーを起動する。")]
    assert (len(history.patterns), history.finished) == (1, ["完成した文です。"])


def test_another_file_is_not_made_a_base(cli, tmp_path):
    (tmp_path / "history.csv").write_text("before,after\n")
    assert cli("cases", "add", tmp_path / "history.csv", *PAIR)[0] == 2
    assert (tmp_path / "history.csv").read_text() == "before,after\n"


def test_importing_tracked_changes(cli, tmp_path):
    result = Correction(f"前書きです。{PAIR[0]}\n終わりです。", [Edit(6, 9, "サーバ", "サーバー")])
    (tmp_path / "a.docx").write_bytes(next(as_docx([(Essay("a", result.text), result)])))
    assert cli("cases", "import", tmp_path / "base", tmp_path / "a.docx")[0] == 0
    assert pairs(tmp_path / "base") == [PAIR]


def test_importing_a_git_history(tmp_path):
    def git(*arguments):
        identity = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
        subprocess.run(["git", "-C", tmp_path, *identity, *arguments], check=True, capture_output=True)

    git("init")
    for text in (
        f"- {PAIR[0]}同じ文です。\n\n消える話。\n",
        f"- 新しい文を足した。{PAIR[1]}同じ文です。\n\n全く別の内容になった。",
    ):
        (tmp_path / "本.md").write_text(text, encoding="utf-8")
        git("add", ".")
        git("commit", "-m", "Edit")
    (tmp_path / "本.md").write_text("下書きです。", encoding="utf-8")
    assert pairs(tmp_path) == [PAIR]
    assert read_history(tmp_path).finished == ["新しい文を足した。", PAIR[1], "同じ文です。", "全く別の内容になった。"]


@pytest.mark.parametrize(
    ("name", "count"), [("dropped-rows.csv", 3), ("two-sheets.xlsx", 2), ("longer-headings.csv", 1)]
)
def test_an_import_drops_no_correction(cli, tmp_path, name, count):
    status, _, errors = cli("cases", "import", tmp_path / "base", TESTS / "faults/japanese" / name)
    assert (status, len(pairs(tmp_path / "base"))) == (0, count)
    assert f"read {count} rows, took {count}, left out 0" in errors


def test_an_import_says_what_it_left_out(cli, tmp_path):
    rows = ["before,after", ",".join(PAIR), "同じ。,同じ。", "消す。,", "He go.,He goes.", "多い,列が,ある"]
    (tmp_path / "a.csv").write_text("\n".join(rows), encoding="utf-8")
    status, _, errors = cli("cases", "import", tmp_path / "base", tmp_path / "a.csv")
    assert (status, pairs(tmp_path / "base")) == (2, [PAIR])
    for said in (
        "read 5 rows, took 1, left out 4",
        ":3: left out: before and",
        "is empty",
        "neither",
        ":6: left out: has 3",
    ):
        assert said in errors


def test_finished_pages_upgrade_a_base_of_format_1(cli, tmp_path):
    base = Path(shutil.copy(TESTS / "formats/1/team.cases", tmp_path))
    listed = cli("cases", "list", base)[1]
    (tmp_path / "pages").mkdir()
    (tmp_path / "pages/a.md").write_text("# 概要\n\n完成した文です。\n\n```\nコード。\n```", encoding="utf-8")
    assert cli("cases", "import", base, tmp_path / "pages")[0] == 0
    assert read_history(base).finished == ["概要", "完成した文です。"]
    assert (cli("cases", "list", base)[1], pairs(base)) == (listed, [PAIR])


def test_a_footnote_is_prose(tmp_path):
    (tmp_path / "a.tsv").write_text("\t".join(f"[^1]: {side}" for side in PAIR), encoding="utf-8")
    assert pairs(tmp_path / "a.tsv") == [PAIR]
