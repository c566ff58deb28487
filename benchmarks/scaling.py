"""Time and peak memory with ten times the input: in prediction, as many files and as one document, and in training."""

import argparse
import json
import multiprocessing
import os
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from measuring import essays, peak_megabytes

from learnerfix_nn.cli.main import main as learnerfix
from learnerfix_nn.storage import data_root

_ESSAYS = 50


def predict(folder: Path, texts: list[str], checkpoint: str) -> float:
    """Less the time to start, which a run on one word gives."""
    folder.mkdir()
    for number, text in enumerate(texts):
        (folder / f"{number}.txt").write_text(text, encoding="utf-8")
    (word := folder.with_suffix(".txt")).write_text("Hello.")
    seconds = []
    for path in (word, word, folder):
        began = time.perf_counter()
        learnerfix(["tense", str(path), "--checkpoint", checkpoint, "--output", str(folder.with_suffix(".out"))])
        seconds.append(time.perf_counter() - began)
    return seconds[2] - seconds[1]


def train(folder: Path, copies: int) -> float:
    """From an empty cache, so that reading and parsing count. Each copy differs, or the cache would serve it."""

    os.environ["LEARNERFIX_CACHE"] = str(folder / "cache")
    lines = (data_root() / "fce/json/fce.dev.json").read_text(encoding="utf-8").splitlines()
    records = [own | {"text": f"{own['text']} {copy}"} for copy in range(copies) for own in map(json.loads, lines)]
    for name, chosen in (("train", records), ("dev", records[:5])):
        folder.with_suffix(f".{name}.json").write_text("\n".join(map(json.dumps, chosen)), encoding="utf-8")
    data = [f"data.{name}={folder.with_suffix(f'.{name}.json')}" for name in ("train", "dev")]
    began = time.perf_counter()
    small = ["encoder=none", "analyzer=syntax-fast", "task.generated.epochs=0", "trainer.epochs=1"]
    learnerfix(["train", "task=tense", "data=files", *data, *small, f"output_dir={folder / 'run'}"])
    return time.perf_counter() - began


def with_peak(function: Callable[..., float], *arguments: Any) -> tuple[float, float]:
    return function(*arguments), peak_megabytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", default="tense-fast")
    checkpoint, texts = parser.parse_args().checkpoint, essays(data_root())[:_ESSAYS]
    trials: dict[str, Callable[[Path, int], tuple[Any, ...]]] = {
        "Many files": lambda folder, times: (predict, folder, texts * times, checkpoint),
        "One document": lambda folder, times: (predict, folder, ["\n\n".join(texts * times)], checkpoint),
        "Training": lambda folder, times: (train, folder, times),
    }
    print("| Input | Seconds | Ten times | Peak MB | Ten times |\n|---|---|---|---|---|")
    for name, trial in trials.items():
        results = []
        for times in (1, 10):
            with TemporaryDirectory() as scratch, multiprocessing.get_context("spawn").Pool(1) as pool:
                results.append(pool.apply(with_peak, trial(Path(scratch) / "work", times)))
        (seconds, peak), (more_seconds, more_peak) = results
        print(
            f"| {name} | {seconds:.1f} | ×{more_seconds / seconds:.1f} | {peak:,.0f} | ×{more_peak / peak:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
