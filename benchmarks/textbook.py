"""How many textbook errors a corrector mends, and how many of their correct look-alikes it leaves alone."""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from measuring import add_model_arguments, load_model

from learnerfix_nn.scoring.spans import percent

_ERROR = re.compile(r"\[([^\]>]*)>([^\]]*)\]")


class Case(NamedTuple):
    kind: str
    text: str
    right: set[str]

    @property
    def group(self) -> str:
        return "Look-alikes left alone" if self.text in self.right else "Errors corrected"


def read_cases(path: Path) -> Iterator[Case]:
    kind = ""
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            kind = line.lstrip("# ")
        elif line and not line.startswith("%"):
            line = line.replace("\\n", "\n")
            frame = _ERROR.sub("{}", line)
            choices = product(*(right.split("|") for _, right in _ERROR.findall(line)))
            yield Case(kind, _ERROR.sub(r"\1", line), {frame.format(*choice) for choice in choices})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("--split", choices=["dev", "test"], default="dev")
    parser.add_argument("--set", choices=["textbook", "slips"], default="textbook", help="slips: Japanese, dev only")
    arguments = parser.parse_args()
    cases = list(read_cases(Path(__file__).with_name("cases") / f"{arguments.set}.{arguments.split}.txt"))
    results = load_model(arguments)([case.text for case in cases])

    passed: Counter[str] = Counter()
    for case, result in zip(cases, results, strict=True):
        if result.corrected in case.right:
            passed[case.group] += 1
        else:
            print(f"{case.kind}: {case.text!r} → {repr(result.corrected) if result.edits else 'no edit'}")
    for group, total in Counter(case.group for case in cases).items():
        print(f"{group}: {passed[group]} of {total}, {percent(passed[group], total)}%")


if __name__ == "__main__":
    main()
