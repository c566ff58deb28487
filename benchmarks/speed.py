"""Words a second, time to the first result, and peak memory of each shipped model, each in a process of its own."""

import argparse
import multiprocessing
import resource
import sys
import time
from pathlib import Path

import learnerfix_nn
from learnerfix_nn.cli.inputs import parse_documents
from learnerfix_nn.text.decode import read_text

_WARM_UP = 10  # Documents.


def measure(name: str, precision: str, texts: list[str]) -> str:
    began = time.perf_counter()
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()  # As the `learnerfix` command does.
    model = learnerfix_nn.load(name, precision=precision)
    model(texts[0])
    first = time.perf_counter() - began
    model(texts[:_WARM_UP])
    began = time.perf_counter()
    model(texts[_WARM_UP:])
    speed = sum(len(text.split()) for text in texts[_WARM_UP:]) / (time.perf_counter() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"| {name} | {speed:,.0f} | {first:.1f} | {peak:,.0f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("essays", type=Path, help='a file of {"text"} lines, such as fce.dev.json')
    parser.add_argument("models", nargs="*", default=["syntax", "tense", "tense-fast", "spell", "check"])
    parser.add_argument("--precision", default="auto")
    arguments = parser.parse_args()
    texts = [document.text for document in parse_documents(read_text(arguments.essays), f"{arguments.essays}.jsonl")]
    if len(texts) <= _WARM_UP:
        parser.error(f"needs more than {_WARM_UP} essays")
    print("| Model | Words a second | Seconds to first result | Peak MB |\n|---|---|---|---|")
    for name in arguments.models:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(measure, (name, arguments.precision, texts)), flush=True)


if __name__ == "__main__":
    main()
