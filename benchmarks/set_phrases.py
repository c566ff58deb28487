"""How many set phrases a slasher cuts."""

import argparse
import re
from pathlib import Path

import learnerfix_nn


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", default="slash")
    arguments = parser.parse_args()
    lines = (Path(__file__).with_name("cases") / "set_phrases.txt").read_text(encoding="utf-8").splitlines()[1:]
    results = learnerfix_nn.load(arguments.checkpoint)([re.sub(r"[][]", "", line) for line in lines])
    cut = [
        result.slashed
        for line, result in zip(lines, results, strict=True)
        if any(line.index("[") < start < line.index("]") - 1 for start in result.breaks)
    ]
    print(*cut, f"Cut: {len(cut)} of {len(lines)}", sep="\n")


if __name__ == "__main__":
    main()
