"""The commands that the README and the manual show are accepted, and run on tiny data."""

import io
import json
import re
import shlex
import shutil
import textwrap
from pathlib import Path

import docx
import openpyxl
import pytest
from datasets import Dataset
from paths import ROOT

from learnerfix_nn.cli.arguments import HYDRA_COMMANDS, parser
from learnerfix_nn.training.config import compose

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These need a network, a scheduler, a real encoder or a process that never ends. Each has tests of its own.
NOT_RUN = re.compile(r"learnerfix (?:download|serve|fetch experiment)|stanza|launcher=slurm|teachers=")
SOURCE, RIGHT = "She have a cat .\nWe is here .\n", "She has a cat .\nWe are here .\n"
EDIT = "A 1 2|||R:VERB:SVA|||{}|||REQUIRED|||-NONE-|||0"
GOLD = f"S She have a cat .\n{EDIT.format('has')}\n\nS We is here .\n{EDIT.format('are')}\n"
ESSAY = "Yesterday I go to the park. She have two sister."


def commands(page):
    """Each indented line that runs the package, or writes a file for the next one."""
    text = re.sub(r"\\\n +", "", page.read_text(encoding="utf-8"))
    lines = re.findall(r"^    (?:\$ )?((?:echo|learnerfix|python (?:train|evaluate)\.py) .*)", text, re.MULTILINE)
    return [re.sub(r"python (\w+)\.py", r"learnerfix \1", line) for line in lines]


def parts(command):
    """What is piped in, the arguments of `learnerfix`, and the file that gets the output."""
    words, piped, target = shlex.split(command, comments=True), "", None
    if ">" in words:
        *words, _, target = words
    if words[0] == "echo":
        piped, words = words[1] + "\n", words[3:]
    return piped, words[1:], target


def settings_of(arguments):
    """A Hydra command's settings, with the first value of any sweep."""
    name, *words = arguments
    words = [f"checkpoint={word}" if "=" not in word else word for word in words if word != "--multirun"]
    if "--multirun" in arguments:
        words = [word.replace("range(10)", "0").partition(",")[0] for word in words if not word.startswith("hydra/")]
    return compose(name, words)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_command_is_accepted(page):
    for _, arguments, _ in map(parts, commands(page)):
        if arguments and arguments[0] in HYDRA_COMMANDS:
            assert settings_of(arguments)["output_dir"]
        elif arguments:
            assert parser().parse_args(arguments).command == arguments[0]


def test_the_readme_shows_what_correct_prints(cli, monkeypatch):
    """But for the confidences, which differ by a few points between processors."""
    example = re.search(r"^    \$ (.*)\n((?:    .*\n)+)", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    piped, arguments, _ = parts(example[1])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
    shown, printed = (re.split(r"(\d+)% sure", text) for text in (textwrap.dedent(example[2]), cli(*arguments)[1]))
    assert printed[::2] == shown[::2]
    assert list(map(int, printed[1::2])) == pytest.approx(list(map(int, shown[1::2])), abs=8)


@pytest.fixture
def desk(essays, book, history, tmp_path, monkeypatch):
    """A folder with every file that the manual names."""
    monkeypatch.chdir(tmp_path)
    pairs = [
        {"id": n, "before": f"I went home. Then I eat {n}.", "after": f"I went home. Then I ate the {n}."}
        for n in range(9)
    ]
    texts = dict.fromkeys(["essay.txt", "hand-in/a.txt", "docs/a.md"], ESSAY)
    texts |= dict.fromkeys(["source.txt", "src.txt", "sentences.txt", "other.txt", "c.txt"], SOURCE)
    texts |= dict.fromkeys(["output.txt", "one.txt", "two.txt", "a.txt", "b.txt"], RIGHT)
    texts |= {"gold.m2": GOLD, "dev.m2": GOLD, "class.csv": f"Name,Essay\nKen,{ESSAY}\n"}
    texts["dev.nbest"] = "".join(f"{n} ||| {line} ||| 0 ||| -1\n" for n, line in enumerate(RIGHT.splitlines()))
    texts["essays.jsonl"] = "".join(
        json.dumps({"text": f"{pair['before']} I listen music."} | pair) + "\n" for pair in pairs
    )
    texts["prh.yml"] = "version: 1\nrules:\n  - expected: ユーザー\n    pattern: 利用者\n"
    texts |= dict.fromkeys(["manual.md", "path/to/repository/a.md"], "設定を保存します。")
    texts["unit3.csv"] = "word,meaning\nriver,川\n"
    for name, text in texts.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
    shutil.copy(book, "book.txt")
    Dataset.from_list(pairs).to_parquet("pairs.parquet")
    Dataset.from_list([{"src": p["before"], "tgt": p["after"]} for p in pairs]).to_parquet("OWNER/NAME/train.parquet")
    sheets = {"class.xlsx": [("Name", "Essay"), ("Ken", ESSAY)], "history.xlsx": [("見て下さい。", "見てください。")]}
    for name, rows in sheets.items():
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(name)
    for name, text in {"essay.docx": ESSAY, "reviewed.docx": "設定を保存します。"}.items():
        document = docx.Document()
        document.add_paragraph(text)
        document.save(name)
    return {"slash": book, "proofread": history, None: essays}


def shrunk(arguments, data, tiny, trained):
    """The same command with tiny data in place of any corpus, and a tiny model in place of one that is slow to make."""
    if arguments[0] == "export":
        stages = [f"--checkpoint={trained(task)}" for task in ("spell", "grammar", "tense")]
        return [*arguments, *stages] if arguments[1] == "correct" else ["export", trained(arguments[1]), *arguments[2:]]
    if arguments[0] not in HYDRA_COMMANDS:
        return [{"grammar-large": "grammar", "best": "default"}.get(word, word) for word in arguments]
    config = settings_of(arguments)
    recipe = compose("train", config["recipe"].split()) if config.get("recipe") else config
    task = recipe["task"]["name"] if "task" in recipe else config["checkpoint"]
    more = []
    if config["data"]["corpora"]:
        corpus = data.get(task, data[None])
        more += ["data.corpora=[]", "data.limit=20", *(f"data.{split}={corpus}" for split in ("train", "dev", "test"))]
    if "trainer" in config:
        more += ["trainer.epochs=1", *(word for word in tiny(task, "") if word.startswith("task."))]
        if config["task"]["start_from"]:
            more = [word for word in more if not word.startswith("task.model")]
        if config["task"]["start_from"] and config["task"]["start_from"].startswith("runs/"):
            more.append("task.start_from=null")
        if (config.get("encoder") and not config["task"]["start_from"]) or task == "grammar":
            more += ["encoder=scratch", "encoder.width=32", "encoder.vocabulary_size=200", "precision=fp32"]
        more += ["task.mix.each_kind=0", "task.mix.drills=0", "task.pretraining=[]"] if task == "grammar" else []
    more += ["folds=2"] if config.get("folds") else []
    more += ["sizes=[5,10]"] if config.get("sizes") else []
    keys = {word.partition("=")[0] for word in more}
    return [*(word for word in arguments if word.partition("=")[0] not in keys), *more]


@pytest.fixture
def follow(desk, cli, tiny, trained, monkeypatch):
    def run(command):
        piped, arguments, target = parts(command)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
        status, output, errors = cli(*shrunk(arguments, desk, tiny, trained)) if arguments else (0, piped, "")
        assert status == ("--exit-code" in arguments), f"{command}: {errors}"
        if target:
            Path(target).write_text(output, encoding="utf-8")
        return output

    return run


@pytest.mark.slow
def test_a_recipe_is_cross_validated_and_gets_a_learning_curve(follow):
    folds, sizes = (follow(command) for command in commands(ROOT / "docs/training.md") if "recipe=" in command)
    assert "f1_deviation" in folds
    assert "f1_at_10" in sizes


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_command_runs(page, follow):
    for command in commands(page):
        if not NOT_RUN.search(command):
            follow(command)
