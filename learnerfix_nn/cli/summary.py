"""`learnerfix summary`: a sweep's runs in one table."""

import json
import logging
from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import mean, stdev
from typing import Any, NamedTuple

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.scoring.significance import paired_t_test
from learnerfix_nn.training.config import FREE_ON_RESUME, Config, leaves

log = logging.getLogger(__name__)

_USUAL_MONITORS = ("f0.5_mean", "f0.5", "wide_f1", "f1", "las")  # For runs that do not record theirs.


class Run(NamedTuple):
    settings: dict[str, Any]
    figures: dict[str, float]
    monitor: str  # The task's main figure.
    scored_on: str  # Tells whether two runs' figures are of the same documents.


def run(arguments: Namespace) -> None:
    """Print a table of the runs below some folders."""
    trained, evaluated = (_find(arguments.folders, name) for name in ("run.json", "evaluation.json"))
    finished = [folder for folder in trained if (folder / "metrics.json").exists()]
    # A run's own folder may hold an evaluation too, and the two kinds have no settings to compare.
    runs = [_read(folder, _training) for folder in finished] or [_read(folder, _evaluation) for folder in evaluated]
    if not runs:
        raise InputError(f"found no finished run in {', '.join(map(str, arguments.folders))}")
    if unfinished := [str(folder) for folder in trained if folder not in finished]:
        log.warning(printable(f"These runs have not finished, and are left out: {', '.join(unfinished)}"))
    if finished and (apart := [str(folder) for folder in evaluated if folder not in trained]):
        log.warning(printable(f"These are evaluations, to be summed up apart from training runs: {', '.join(apart)}"))
    if len({run.scored_on for run in runs}) > 1:
        log.warning("The runs were scored on different data, and a gain is given only between those on the same.")
    rows = _table(runs)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        print(printable("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"))


def _find(roots: list[Path], name: str) -> list[Path]:
    return list(dict.fromkeys(path.parent for root in roots for path in sorted(root.rglob(name), key=_job_order)))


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
    """The mean gain over the seeds that both have on the same data, and its p."""
    base, other = (
        {(run.settings.get("seed"), run.scored_on): run.figures[name] for run in runs if name in run.figures}
        for runs in (first, group)
    )
    gains = [other[trial] - base[trial] for trial in base if trial in other]
    return [f"{mean(gains):+.3g}" if gains else "", f"{paired_t_test(gains):.2g}" if len(gains) > 1 else ""]


def _read(folder: Path, parts: Callable[[Path], tuple[Config, Config]]) -> Run:
    try:
        settings, report = parts(folder)
        figures = {name: float(value) for name, value in report["dev"].items()}
        usual = [name for name in (*_USUAL_MONITORS, *figures) if name in figures]
        # Earlier releases recorded no fingerprint, so their settings must tell.
        scored_on = report.get("scored_on") or json.dumps([settings["data"], settings.get("split")])
        return Run(leaves(settings), figures, report.get("monitor") or usual[0], scored_on)
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{folder}: not a run of learnerfix ({first_line(error)})") from None


def _training(folder: Path) -> tuple[Config, Config]:
    return json.loads((folder / "run.json").read_bytes()), json.loads((folder / "metrics.json").read_bytes())


def _evaluation(folder: Path) -> tuple[Config, Config]:
    settings = json.loads((folder / "evaluation.json").read_bytes())
    return settings, {"dev": settings.pop("metrics"), "scored_on": settings.pop("scored_on", None)}


def _spread(values: list[float]) -> str:
    return f"{mean(values):.4g} ± {stdev(values):.2g}" if len(values) > 1 else "".join(f"{v:g}" for v in values)
