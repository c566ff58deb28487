"""`learnerfix summary`: a sweep's runs in one table."""

import json
import logging
from argparse import Namespace
from collections import defaultdict
from pathlib import Path
from statistics import mean, stdev
from typing import Any

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.training.config import FREE_ON_RESUME, leaves

log = logging.getLogger(__name__)


def run(arguments: Namespace) -> None:
    folders = sorted({path.parent for root in arguments.folders for path in root.rglob("run.json")})
    runs = [_read(folder) for folder in folders if (folder / "metrics.json").exists()]
    if not runs:
        raise InputError(f"found no finished run in {', '.join(map(str, arguments.folders))}")
    if len(runs) < len(folders):
        log.warning("%d of %d runs have not finished, and are left out.", len(folders) - len(runs), len(folders))
    keys = dict.fromkeys(key for settings, _ in runs for key in settings if key not in ("seed", *FREE_ON_RESUME))
    varied = [key for key in keys if len({str(settings.get(key)) for settings, _ in runs}) > 1]
    names = list(dict.fromkeys(name for _, figures in runs for name in figures))
    groups = defaultdict(list)
    for settings, figures in runs:
        groups[tuple(str(settings.get(key)) for key in varied)].append(figures)
    rows = [[*varied, "runs", *names]]
    for values, group in groups.items():
        rows.append([*values, str(len(group)), *(_spread([f[name] for f in group if name in f]) for name in names)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        print(printable("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"))


def _read(folder: Path) -> tuple[dict[str, Any], dict[str, float]]:
    try:
        settings, metrics = (json.loads((folder / name).read_bytes()) for name in ("run.json", "metrics.json"))
        return leaves(settings), {name: float(value) for name, value in metrics["dev"].items()}
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{folder}: not a run of learnerfix ({first_line(error)})") from None


def _spread(values: list[float]) -> str:
    return f"{mean(values):.4g} ± {stdev(values):.2g}" if len(values) > 1 else "".join(f"{v:g}" for v in values)
