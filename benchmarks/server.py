"""A classroom's essays sent to `learnerfix serve` at once, against one batch from Python; and its memory over time."""

import argparse
import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from urllib.request import Request, urlopen

from measuring import essays

import learnerfix_nn
from learnerfix_nn.layers.runtime import keep_freed_memory
from learnerfix_nn.storage import data_root

_ESSAY_WORDS = 300


def ask(address: str, text: str) -> str:
    request = Request(
        f"{address}api/correct", json.dumps({"text": text}).encode(), {"Content-Type": "application/json"}
    )
    with urlopen(request) as response:
        return json.load(response)["corrected"]


def classroom(address: str, texts: list[str]) -> None:
    began = time.perf_counter()
    with ThreadPoolExecutor(len(texts)) as pool:
        answers = list(pool.map(partial(ask, address), texts))
    served = time.perf_counter() - began

    keep_freed_memory()
    model = learnerfix_nn.load("correct")
    model("Yesterday I go to my freind.")
    began = time.perf_counter()
    results = model(texts)
    direct = time.perf_counter() - began
    same = sum(answer == result.corrected for answer, result in zip(answers, results, strict=True))
    print(f"{len(texts)} clients: {served:.1f} s, one batch {direct:.1f} s, ratio {served / direct:.2f}, {same} alike")


def memory(address: str, process: int, requests: int) -> None:
    """Each text is new, so the cache fills. Linux only."""
    step = max(1, requests // 5)
    for start in range(0, requests, step):
        with ThreadPoolExecutor(20) as pool:
            list(
                pool.map(partial(ask, address), (f"I have {number} freinds." for number in range(start, start + step)))
            )
        resident = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0]
        print(f"{start + step} requests: {int(resident) / 1024:,.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=30)
    parser.add_argument("--requests", type=int, default=1000)
    arguments = parser.parse_args()
    words = re.findall(r"\S+\s*", "\n\n".join(essays(data_root())))
    texts = ["".join(words[n * _ESSAY_WORDS : (n + 1) * _ESSAY_WORDS]) for n in range(arguments.clients)]
    command = [sys.executable, "-c", "from learnerfix_nn.cli.main import main; main()", "serve", "--port=0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(found[0] for line in server.stderr or () if (found := re.search(r"http://\S+/", line)))
            if texts:
                classroom(address, texts)
            memory(address, server.pid, arguments.requests)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
