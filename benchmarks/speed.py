"""Words a second, time to the first result and peak memory of each model beside its peers, each in a new process.

A model's peers are itself in another precision or as an ONNX export, and in another release. The analyzer has Stanza
too, and `correct` has one bare fp32 pass of roberta-base.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from measuring import essays, peak_megabytes, untrained_stanza

import learnerfix_nn
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.proofread.data.history import read_history

PIPELINES = ("correct", "check")
MODELS = (
    *PIPELINES,
    "correct-fast",
    "correct-best",
    "grammar",
    "tense",
    "tense-fast",
    "spell",
    "syntax",
    "syntax-fast",
    "slash",
    "rerank",
    "rerank-fast",
    "proofread",
)
FORMS = ("auto", "fp32", "bf16", "int8", "onnx", "peer")

_CHECKOUT = Path(__file__).resolve().parent.parent
_COMMAND = [sys.executable, "-c", "from learnerfix_nn.cli.main import main; main()"]


def inputs(task: str, root: Path) -> list[Any]:
    if task == "rerank":
        lines = (root / "candidates/t5-5best/conll13.jsonl").read_text(encoding="utf-8").splitlines()
        return [json.loads(line) for line in lines[:240]]
    if task == "proofread":
        return [case.before for case in read_history(root / "ja/jsprimer/dev.jsonl").cases]
    return essays(root)[: 120 if task == "correct" else 36]  # A sixth of them warm it up.


def count_words(item: Any) -> int:
    from learnerfix_nn.japanese.sentences import has_japanese
    from learnerfix_nn.japanese.words import analyse

    text = item if isinstance(item, str) else item["source"][0]
    return len(analyse(text).words if has_japanese(text) else text.split())


def measure(name: str, precision: str, items: list[Any]) -> tuple[float, float, float]:
    """Words a second, the share of that time spent outside the encoders, and peak memory."""
    from learnerfix_nn.layers.encoder import Encoder
    from learnerfix_nn.layers.graphs import GraphLanguageModel
    from learnerfix_nn.layers.language_model import LanguageModel
    from learnerfix_nn.layers.runtime import Runtime, keep_freed_memory
    from learnerfix_nn.loading import load_analyzer

    inside = []

    def timed(forward: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            began = time.perf_counter()
            result = forward(*arguments)
            inside.append(time.perf_counter() - began)
            return result

        return call

    network: Any
    for network in (Encoder, LanguageModel, GraphLanguageModel):
        network.forward = timed(network.forward)
    keep_freed_memory()  # As the `learnerfix` command does.
    stanza = name.startswith("stanza:")
    model = (
        load_analyzer(name, Runtime.choose("cpu")).analyze if stanza else learnerfix_nn.load(name, precision=precision)
    )
    warm_up = len(items) // 6
    model(items[:warm_up])
    inside.clear()
    began = time.perf_counter()
    model(items[warm_up:])
    seconds, peak = time.perf_counter() - began, peak_megabytes()
    return sum(map(count_words, items[warm_up:])) / seconds, 1 - sum(inside) / seconds, peak


def bare_pass(items: list[str]) -> float:
    """Words a second of transformers' own roberta-base in fp32, over sentences in batches of like length."""
    import torch

    from learnerfix_nn.english.reading.tokenise import split_sentences
    from learnerfix_nn.layers.backbones import load_pretrained
    from learnerfix_nn.layers.batching import batches_by_length
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    model, tokenizer = load_pretrained("FacebookAI/roberta-base")
    items = items[len(items) // 6 :]
    sentences = [text[tokens[0].start : tokens[-1].end] for text in items for tokens in split_sentences(text)]
    lengths = list(map(len, tokenizer(sentences)["input_ids"]))
    groups = ([sentences[index] for index in indices] for indices in batches_by_length(lengths, 1024))
    batches = [tokenizer(group, padding=True, return_tensors="pt") for group in groups]
    with torch.no_grad():
        model(**batches[0])
        began = time.perf_counter()
        for batch in batches:
            model(**batch)
    return sum(map(count_words, items)) / (time.perf_counter() - began)


def first_result(task: str, flags: list[str], item: Any, checkout: Path = _CHECKOUT) -> float:
    """Of the whole command, with the start of Python: the best of three."""
    command = [*_COMMAND, task, *flags, *(["--cases=starter"] if task == "proofread" else [])]
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        run_in(checkout, command, item if isinstance(item, str) else json.dumps(item))
        seconds.append(time.perf_counter() - began)
    return min(seconds)


def run_in(checkout: Path, command: list[str], given: str) -> bytes:
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    done = subprocess.run(command, input=given.encode(), capture_output=True, check=True, cwd=checkout, env=environment)
    return done.stdout


def row_of_release(name: str, checkout: Path) -> str:
    task = name.partition("-")[0]
    items = inputs(task, data_root())
    warm_up, timed = items[: len(items) // 6], items[len(items) // 6 :]
    command = [sys.executable, str(_CHECKOUT / "benchmarks/timing.py"), name]
    speed = sum(map(count_words, timed)) / float(run_in(checkout, command, json.dumps([warm_up, timed])))
    seconds = first_result(task, _naming(task, name), items[0], checkout)
    return f"| {name} | {checkout.name} | {speed:,.0f} | | {seconds:.1f} | |"


def _naming(task: str, checkpoint: str) -> list[str]:
    if task == "correct" and checkpoint != task:
        return ["--quality", checkpoint.partition("-")[2]]
    return [] if task in PIPELINES else ["--checkpoint", checkpoint]


def in_new_process(function: Callable[..., Any], *arguments: Any) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def rows(name: str, forms: list[str], folder: Path) -> Iterator[str]:
    from learnerfix_nn.layers.runtime import Runtime, has_int8

    task, export = name.partition("-")[0], folder / name
    items = inputs(task, data_root())
    models = {"auto": (name, "auto"), "fp32": (name, "fp32")}
    if Runtime.choose().bf16:  # Emulated, it would take hours.
        models["bf16"] = name, "bf16"
    if has_int8(Runtime.choose().device):
        models["int8"] = name, "int8"
    if "onnx" in forms and task not in PIPELINES:
        if not export.exists():
            subprocess.run([*_COMMAND, "export", name, export, "--onnx"], check=True)
        models["onnx"] = str(export), "auto"
    for form, (model, precision) in models.items():
        if form in forms:
            speed, outside, peak = in_new_process(measure, model, precision, items)
            seconds = first_result(task, [*_naming(task, model), "--precision", precision], items[0])
            yield f"| {name} | {form} | {speed:,.0f} | {outside:.0%} | {seconds:.1f} | {peak:,.0f} |"
    if "peer" in forms and name == "correct":
        yield f"| {name} | A bare pass | {in_new_process(bare_pass, items):,.0f} | | | |"
    if "peer" in forms and name == "syntax":
        stanza = f"stanza:{untrained_stanza(folder / 'stanza', data_root())}"
        speed, _, peak = in_new_process(measure, stanza, "fp32", items)
        yield f"| {name} | Stanza | {speed:,.0f} | | | {peak:,.0f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS, help="shipped names (default: all)")
    parser.add_argument("--forms", nargs="+", default=["auto", "peer"], choices=FORMS, help="default: auto peer")
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="also measure another release")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the exports here, and reuse those that are")
    arguments = parser.parse_args()
    print("| Model | Form | Words a second | Outside the encoders | Seconds to first result | Peak MB |")
    print("|---" * 6 + "|")
    with TemporaryDirectory() as scratch:
        for name in arguments.models:
            for row in rows(name, arguments.forms, arguments.keep or Path(scratch)):
                print(row, flush=True)
            if arguments.beside and (name in PIPELINES or (arguments.beside / "checkpoints" / name).is_dir()):
                print(row_of_release(name, arguments.beside.resolve()), flush=True)


if __name__ == "__main__":
    main()
