"""Words a second, time to the first result and peak memory of each model beside its peers, each in a new process.

A model's peers are itself in fp32, in bf16 and as an int8 export. The analyzer has Stanza too.
"""

import argparse
import json
import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from measuring import essays, peak_megabytes, untrained_stanza

import learnerfix_nn
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.proofread.history import read_history

MODELS = ("syntax", "syntax-fast", "tense", "tense-fast", "spell", "slash", "rerank", "proofread")

_COMMAND = [sys.executable, "-c", "from learnerfix_nn.cli.main import main; main()"]


def inputs(task: str, root: Path) -> list[Any]:
    if task == "rerank":
        lines = (root / "candidates/t5-5best/conll13.jsonl").read_text(encoding="utf-8").splitlines()
        return [json.loads(line) for line in lines[:60]]
    if task == "proofread":
        return [case.before for case in read_history(root / "ja/jsprimer/dev.jsonl").cases]
    return essays(root)[:24]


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


def first_result(task: str, name: str, precision: str, item: Any) -> float:
    """Of the whole command, with the start of Python."""
    command = [
        *_COMMAND,
        task,
        "--checkpoint",
        name,
        "--precision",
        precision,
        *["--cases=starter"] * (task == "proofread"),
    ]
    began = time.perf_counter()
    subprocess.run(
        command, input=(item if isinstance(item, str) else json.dumps(item)).encode(), capture_output=True, check=True
    )
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS, help="shipped names (default: all)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the exports here, and reuse those that are")
    arguments = parser.parse_args()
    from learnerfix_nn.layers.runtime import Runtime

    print(
        "| Model | Form | Words a second | Outside the encoders | Seconds to first result | Peak MB |\n"
        + "|---" * 6
        + "|"
    )
    with TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        for name in arguments.models:
            task, export = name.partition("-")[0], folder / name
            items = inputs(task, data_root())
            if not export.exists():
                subprocess.run([*_COMMAND, "export", name, export, "--onnx"], check=True)
            forms = {"fp32": (name, "fp32"), "bf16": (name, "bf16"), "int8": (str(export), "auto")}
            if not Runtime.choose().bf16:  # Emulated, it would take hours.
                del forms["bf16"]
            if name == "syntax":
                forms["Stanza"] = (f"stanza:{untrained_stanza(folder / 'stanza', data_root())}", "fp32")
            for form, (model, precision) in forms.items():
                with multiprocessing.get_context("spawn").Pool(1) as pool:
                    speed, outside, peak = pool.apply(measure, (model, precision, items))
                ours = (
                    "|" if form == "Stanza" else f"{outside:.0%} | {first_result(task, model, precision, items[0]):.1f}"
                )
                print(f"| {name} | {form} | {speed:,.0f} | {ours} | {peak:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
