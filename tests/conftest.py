import json
import logging
import os
import shutil
from functools import cache
from pathlib import Path

import pytest
from paths import ROOT

import learnerfix_nn
from learnerfix_nn.cli.main import main
from learnerfix_nn.layers.runtime import keep_freed_memory

pytest_plugins = ["properties"]


@pytest.fixture(scope="session", autouse=True)
def empty_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LEARNERFIX_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session", autouse=True)
def tuned_like_our_programs():
    keep_freed_memory()


@pytest.fixture(scope="session")
def corpora():
    root = Path(os.environ.get("LEARNERFIX_DATA", "no-data"))
    if not all((root / name).is_dir() for name in ("fce/xml-dev", "wi", "ud/ewt", "conll14")):
        pytest.skip("needs the real corpora under $LEARNERFIX_DATA")
    return root


@pytest.fixture(scope="session")
def analyzer():
    return learnerfix_nn.load("syntax")


@pytest.fixture(scope="session")
def tense():
    return learnerfix_nn.load("tense")


@pytest.fixture(scope="session")
def light_reranker(tmp_path_factory):
    """The fast reranker with the default tagger, which spares the download of the large one."""
    folder = shutil.copytree(ROOT / "checkpoints/rerank-fast", tmp_path_factory.mktemp("light") / "rerank")
    config, of_spell = (json.loads((path / "config.json").read_text()) for path in (folder, ROOT / "checkpoints/spell"))
    config["settings"] |= {name: of_spell["settings"][name] for name in ("tagger", "tagger_fingerprint")}
    (folder / "config.json").write_text(json.dumps(config))
    return folder


@pytest.fixture(scope="session")
def essays(tmp_path_factory):
    """A dozen of the starter essays, as a corpus file."""
    stories = (ROOT / "learnerfix_nn/corpora/starter/stories.essays").read_text(encoding="utf-8")
    path = tmp_path_factory.mktemp("essays") / "few.essays"
    path.write_text("\n\n".join(stories.split("\n\n")[:12]), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    """A hundred of the slashed starter sentences."""
    lines = (ROOT / "learnerfix_nn/corpora/starter/phrase.txt").read_text(encoding="utf-8").splitlines()
    path = tmp_path_factory.mktemp("book") / "book.txt"
    path.write_text("\n".join(lines[:100]), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def history(tmp_path_factory):
    """Eighty of the starter corrections."""
    lines = (ROOT / "learnerfix_nn/corpora/starter/history.tsv").read_text(encoding="utf-8").splitlines()
    path = tmp_path_factory.mktemp("history") / "history.tsv"
    path.write_text("\n".join(lines[:81]), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def language_model(tmp_path_factory):
    """An untrained one, on disk."""
    from transformers import AutoTokenizer, GPT2Config, GPT2LMHeadModel

    folder = tmp_path_factory.mktemp("language_model")
    tokenizer = AutoTokenizer.from_pretrained("distilbert/distilgpt2").train_new_from_iterator(["He is."], 300)
    tokenizer.save_pretrained(folder)
    shape = {"vocab_size": len(tokenizer), "bos_token_id": 0, "eos_token_id": 0, "n_embd": 16, "n_head": 2}
    GPT2LMHeadModel(GPT2Config(n_layer=1, **shape)).save_pretrained(folder)
    return folder


@pytest.fixture(scope="session")
def pretrained(essays, history, tmp_path_factory):
    """A tiny encoder on disk, which stands in for one from the hub."""
    from transformers import PreTrainedTokenizerFast, set_seed

    from learnerfix_nn.layers.backbones import from_scratch
    from learnerfix_nn.layers.subwords import train_pieces

    folder = tmp_path_factory.mktemp("pretrained")
    set_seed(0)
    model, subwords = from_scratch(train_pieces([path.read_text("utf-8") for path in (essays, history)], 700), 2, 32)
    model.save_pretrained(folder)
    subwords.save(folder / "tokenizer.json")
    PreTrainedTokenizerFast(tokenizer_file=str(folder / "tokenizer.json")).save_pretrained(folder)
    return folder


@pytest.fixture(scope="session")
def tiny(essays, book, history, language_model):
    """The settings of a run that takes seconds."""

    def overrides(task, folder, *more):
        of_task = {
            "tense": ["task.generated.epochs=1", "task.model.width=16"],
            "rerank": [f"task.language_model={language_model}", "task.judge_trainer.epochs=1"],
            "proofread": ["task.retriever_trainer.epochs=1", "encoder.vocabulary_size=500"],
        }.get(task, [])
        small = ["encoder=scratch", "encoder.width=32", "encoder.vocabulary_size=300", "trainer.epochs=2"]
        small.append("analyzer=syntax-fast")
        data = {"slash": book, "proofread": history}.get(task, essays)
        return [f"task={task}", "data=files", f"data.train={data}", f"output_dir={folder}", *small, *of_task, *more]

    return overrides


@pytest.fixture(scope="session")
def run():
    return lambda overrides: learnerfix_nn.train(*overrides)


@pytest.fixture(scope="session")
def trained(run, tiny, pretrained, tmp_path_factory):
    """The folder of a task's tiny run, made once. It tunes a pretrained encoder in the task's usual way."""

    def train(task):
        settings = [word for word in tiny(task, tmp_path_factory.mktemp(task)) if not word.startswith("encoder")]
        return run([*settings, f"encoder={pretrained}", "encoder.layers=2", "encoder.tuned_layers=1", "precision=fp32"])

    return cache(train)


@pytest.fixture
def log(caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("learnerfix_nn"), "handlers", [caplog.handler])
    caplog.set_level(logging.INFO, "learnerfix_nn")
    return caplog


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs `learnerfix`, and gives its exit status, output and errors."""
    monkeypatch.setattr("sys.argv", ["learnerfix"])  # Hydra's programs rewrite it.

    def call(*arguments):
        capsys.readouterr()
        status = 0
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    yield call
    logging.getLogger("learnerfix_nn").handlers.clear()  # They write to this test's captured stream.
