"""The tagger's input pipeline alone: sentences a second at each step, for corpora of several sizes."""

import argparse
import os
import tempfile
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import chain, cycle, islice
from pathlib import Path
from typing import TypeVar

import numpy as np
from datasets import Dataset, concatenate_datasets

from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.corpora.load import Data, fingerprint, load_path
from learnerfix_nn.files import output
from learnerfix_nn.layers.batching import batches_by_length
from learnerfix_nn.layers.runtime import Runtime, keep_freed_memory
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.grammar.data.curriculum import essay_pairs
from learnerfix_nn.tasks.grammar.learning.training import tagged_examples
from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.training.examples import EXAMPLE
from learnerfix_nn.training.loop import step_batches
from learnerfix_nn.training.workers import in_workers

Result = TypeVar("Result")

_BATCH_TOKENS = 8192
_SHARE = 512
_MOST_TAGGED = 100_000  # A larger corpus repeats these, as tagging costs the same for each sentence.


def timed(step: str, sentences: int, work: Callable[[], Result]) -> Result:
    began = time.perf_counter()
    result = work()
    print(f"| {sentences:,} | {step} | {sentences / (time.perf_counter() - began):,.0f} |", flush=True)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--workers", type=int, default=0)
    arguments = parser.parse_args()
    keep_freed_memory()
    pairs = essay_pairs(Data(data_root(), ["fce", "wi"]).load("train"))
    model = Checkpoint.read(locate("grammar")).model(build_model, Runtime.choose("cpu", "fp32"))

    def tag() -> Dataset:
        chosen = list(islice(cycle(pairs), min(max(arguments.sizes), _MOST_TAGGED)))
        shares = [chosen[start : start + _SHARE] for start in range(0, len(chosen), _SHARE)]
        with in_workers(partial(tagged_examples, model, {}), shares, arguments.workers) as tagged:
            return cached("examples", "timed", EXAMPLE, lambda: chain.from_iterable(tagged))

    def batch(examples: Dataset) -> None:
        batches = batches_by_length(examples.data["length"].to_pylist(), _BATCH_TOKENS, np.random.default_rng(0))
        with in_workers(partial(step_batches, examples), [[batch] for batch in batches], arguments.workers) as steps:
            deque(steps, maxlen=0)

    print("| Sentences | Step | A second |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LEARNERFIX_CACHE"] = scratch
        examples = timed("Tagging and storing", min(max(arguments.sizes), _MOST_TAGGED), tag)
        for size in arguments.sizes:
            path = Path(scratch, f"{size}.jsonl")
            output.write((output.json_line({"text": " ".join(p.source)}) for p in islice(cycle(pairs), size)), path)
            documents = timed("Reading the corpus", size, partial(load_path, path))
            timed("A pass over it, from the cache", size, partial(fingerprint, documents))
            repeated = concatenate_datasets([examples] * -(-size // len(examples))).select(range(size))
            timed("Making batches", size, partial(batch, repeated))


if __name__ == "__main__":
    main()
