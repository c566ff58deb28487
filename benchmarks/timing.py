"""The seconds that a model takes over the JSON list on standard input. It runs on any release, for `speed.py`."""

import json
import sys
import time

import learnerfix_nn
from learnerfix_nn.layers.runtime import keep_freed_memory

if __name__ == "__main__":
    keep_freed_memory()
    warm_up, items = json.load(sys.stdin)
    model = learnerfix_nn.load(sys.argv[1])
    model(warm_up)
    began = time.perf_counter()
    model(items)
    print(time.perf_counter() - began)
