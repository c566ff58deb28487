"""What the benchmarks share."""

import contextlib
import json
import logging
import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import learnerfix_nn
from learnerfix_nn.files.decode import json_lines, read_text


def add_model_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", help="a shipped name or a checkpoint folder")
    parser.add_argument("--grammar", metavar="CHECKPOINT", help="another tagger for `correct`")
    parser.add_argument("--precision", default="auto")


def load_model(arguments: Namespace, **options: Any) -> Any:
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    tagger = {"grammar": arguments.grammar} if arguments.grammar else {}
    return learnerfix_nn.load(arguments.model, precision=arguments.precision, **tagger, **options)


def essays(root: Path) -> list[str]:
    path = root / "fce/json/fce.dev.json"
    return [essay["text"] for _, essay in json_lines(read_text(path), str(path))]


def peak_megabytes() -> float:
    """Linux only. `getrusage` would count what the parent process held before this one began."""
    found = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(found[1]) / 1024 if found else 0


def untrained_stanza(folder: Path, root: Path) -> Path:
    """Its tagger and parser at their default sizes, after one step. Real ones add word vectors, and are slower."""
    if (folder / "resources.json").exists():
        return folder
    from stanza.models import lemmatizer, parser, tagger

    logging.getLogger("stanza").setLevel(logging.ERROR)
    folder.mkdir(parents=True, exist_ok=True)
    treebank = folder / "few.conllu"
    sentences = read_text(root / "ud/ewt/en_ewt-ud-dev.conllu").split("\n\n")[:100]
    treebank.write_text("\n\n".join(sentences) + "\n\n", encoding="utf-8")
    one_step = "--no_pretrain --max_steps 1 --eval_interval 1"
    trainers = {"pos": (tagger, one_step), "lemma": (lemmatizer, "--dict_only"), "depparse": (parser, one_step)}
    for name, (trainer, settings) in trainers.items():
        files = ["--train_file", treebank, "--eval_file", treebank, "--output_file", folder / "dev.conllu"]
        saving = ["--save_dir", folder / "en" / name, "--save_name", "new.pt", "--shorthand", "en_new", "--cpu"]
        with contextlib.redirect_stdout(sys.stderr):
            trainer.main([*map(str, files + saving), *settings.split()])
    packages = dict.fromkeys(["tokenize", *trainers], "new")
    english = {"lang_name": "English", "packages": {"default": packages}, **{name: {"new": {}} for name in packages}}
    (folder / "resources.json").write_text(json.dumps({"en": english}))
    return folder
