"""`learnerfix summary`: a sweep's runs in one table."""

import json
import logging
from argparse import Namespace
from collections import defaultdict
from pathlib import Path
from statistics import mean, stdev
from typing import Any, NamedTuple

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.scoring.significance import paired_t_test
from learnerfix_nn.training.config import FREE_ON_RESUME, leaves

log = logging.getLogger(__name__)

_USUAL_MONITORS = ("f0.5_mean", "f0.5", "wide_f1", "f1", "las")  # For runs that do not record theirs.


class Run(NamedTuple):
    settings: dict[str, Any]
    figures: dict[str, float]
    monitor: str  # The figure that chose its best epoch.


def run(arguments: Namespace) -> None:
    """Print a table of the runs below some folders."""
    found = (path.parent for root in arguments.folders for path in sorted(root.rglob("run.json"), key=_job_order))
    folders = list(dict.fromkeys(found))
    runs = [_read(folder) for folder in folders if (folder / "metrics.json").exists()]
    if not runs:
        raise InputError(f"found no finished run in {', '.join(map(str, arguments.folders))}")
    if unfinished := [str(folder) for folder in folders if not (folder / "metrics.json").exists()]:
        log.warning(printable(f"These runs have not finished, and are left out: {', '.join(unfinished)}"))
    rows = _table(runs)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        print(printable("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"))


def _job_order(path: Path) -> list[tuple[int, str]]:
    """Job 10 comes after job 9."""
    return [(len(part) if part.isdigit() else 0, part) for part in path.parts]


def _table(runs: list[Run]) -> list[list[str]]:
    keys = dict.fromkeys(key for run in runs for key in run.settings if key not in ("seed", *FREE_ON_RESUME))
    varied = [key for key in keys if len({str(run.settings.get(key)) for run in runs}) > 1]
    names = list(dict.fromkeys(name for run in runs for name in run.figures))
    groups = defaultdict(list)
    for run in runs:
        groups[tuple(str(run.settings.get(key)) for key in varied)].append(run)
    first, monitor = next(iter(groups.values())), runs[0].monitor
    rows = [[*varied, "runs", *names, *([f"{monitor} gain", "p"] if varied else [])]]
    for values, group in groups.items():
        spreads = [_spread([run.figures[name] for run in group if name in run.figures]) for name in names]
        comparison = ["", ""] if group is first else _against(first, group, monitor)
        rows.append([*values, str(len(group)), *spreads, *(comparison if varied else [])])
    return rows


def _against(first: list[Run], group: list[Run], name: str) -> list[str]:
    """The mean gain over the seeds that both have, and its p."""
    base, other = ({r.settings.get("seed"): r.figures[name] for r in rs if name in r.figures} for rs in (first, group))
    gains = [other[seed] - base[seed] for seed in base if seed in other]
    return [f"{mean(gains):+.3g}" if gains else "", f"{paired_t_test(gains):.2g}" if len(gains) > 1 else ""]


def _read(folder: Path) -> Run:
    try:
        settings, metrics = (json.loads((folder / name).read_bytes()) for name in ("run.json", "metrics.json"))
        figures = {name: float(value) for name, value in metrics["dev"].items()}
        usual = [name for name in (*_USUAL_MONITORS, *figures) if name in figures]
        return Run(leaves(settings), figures, metrics.get("monitor") or usual[0])
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{folder}: not a run of learnerfix ({first_line(error)})") from None


def _spread(values: list[float]) -> str:
    return f"{mean(values):.4g} ± {stdev(values):.2g}" if len(values) > 1 else "".join(f"{v:g}" for v in values)
