"""The command line: the commands that tasks and pipelines bring, and those of the harness."""

import importlib
import pkgutil
from argparse import ArgumentParser
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NoReturn

from learnerfix_nn import __version__, pipelines, tasks
from learnerfix_nn.commands.base import (
    Command,
    add_checkpoint,
    add_device_flags,
    add_encoding,
    add_format,
    add_subcommand,
)
from learnerfix_nn.errors import InputError
from learnerfix_nn.server.command import Serve

HYDRA_COMMANDS = {
    "train": "train a model, as in: learnerfix train task=tense",
    "evaluate": "measure a model, as in: learnerfix evaluate checkpoint=tense data=fce split=test",
    "tune": "fit a model's thresholds to your dev data, as in: learnerfix tune tense data=fce",
    "jackknife": "make n-best lists to train a reranker on, as in: learnerfix jackknife data=fce",
}

_YES_HELP = "accept the corpora's terms without being asked"


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # A new flag must not break someone's abbreviation.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def parser() -> ArgumentParser:
    """Build the parser of the whole command line."""
    root = _Parser(prog="learnerfix", description="Neural help for language learners and their teachers.")
    root.add_argument("--version", action="version", version=__version__)
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")
    discovered = list(_discover())
    for command in [*discovered, Serve(discovered)]:
        subcommand = add_subcommand(commands, command.name, command.summary)
        subcommand.set_defaults(run=command.run)
        command.add_arguments(subcommand)
    _score(commands)
    _research(commands)
    return root


def _discover() -> Iterator[Command]:
    for parent in (pipelines, tasks):
        for package in pkgutil.iter_modules(parent.__path__, f"{parent.__name__}."):
            if package.ispkg and find_spec(f"{package.name}.command"):
                yield from importlib.import_module(f"{package.name}.command").COMMANDS


def _score(commands: Any) -> None:
    score = _command(
        commands, "score", "MaxMatch (M2), ERRANT and GLEU scores of a grammar corrector's output", "score"
    )
    score.add_argument("hypothesis", type=Path, metavar="HYPOTHESIS", help="the output: a tokenised sentence a line")
    score.add_argument("--m2", type=Path, metavar="GOLD", help="gold edits, for MaxMatch")
    score.add_argument("--errant", action="store_true", help="count exact edits as ERRANT does; the output may be M2")
    score.add_argument("--by-type", action="store_true", help="add recall by error type")
    score.add_argument("--compare", type=Path, metavar="OTHER", help="add a paired bootstrap test against this output")
    score.add_argument("--source", type=Path, metavar="FILE", help="the uncorrected sentences, for GLEU")
    score.add_argument("--reference", type=Path, action="append", metavar="FILE", help="for GLEU; give it once a file")
    add_format(score, ["report", "jsonl"])
    add_encoding(score)


def _research(commands: Any) -> None:
    for name, summary in HYDRA_COMMANDS.items():
        commands.add_parser(name, help=summary)

    table = _command(commands, "summary", "sum up a sweep: mean, spread and a paired test over seeds", "summary")
    table.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="a folder with runs in it")

    export = _command(commands, "export", "write a model as a folder that needs nothing else", "export")
    export.add_argument("model", metavar="MODEL", help="a folder, a shipped name, or a pipeline such as correct")
    export.add_argument("out", type=Path, metavar="OUT", help="a folder that is new or empty")
    add_checkpoint(export, "once for each model of the pipeline to replace")
    export.add_argument("--onnx", action="store_true", help="write the encoders for ONNX Runtime")
    export.add_argument("--precision", choices=["int8", "fp32"], help="of --onnx (default: int8)")

    label = _command(commands, "label", "correct a large corpus into training data", "label")
    label.add_argument("files", nargs="+", metavar="FILE", help="essays in any form that `correct` reads")
    label.add_argument("--output", type=Path, required=True, metavar="DIR", help="the same command goes on there")
    label.add_argument("--column", metavar="HEADING", help="the column of a table that holds the texts")
    label.add_argument("--keep-edits", action="store_true", help="of a corrected corpus: add only what it misses")
    label.add_argument("--one-pass", action="store_true", help="only spelling and the tagger's first pass: quicker")
    add_checkpoint(label, "once for each model of `correct` to replace")
    add_encoding(label)
    add_device_flags(label)

    download = _command(commands, "download", "fetch corpora", "download")
    download.add_argument("corpora", nargs="+", metavar="CORPUS", help="such as fce, wi, realec, tatoeba or ewt")
    download.add_argument("--yes", action="store_true", help=_YES_HELP)
    download.add_argument("--data-root", metavar="DIR", help="default: $LEARNERFIX_DATA, else the user's cache folder")

    fetch = _command(commands, "fetch", "download all that a run or a checkpoint needs, for use offline", "fetch")
    fetch.add_argument("wanted", nargs="+", metavar="WHAT", help="checkpoints, or a run's settings: experiment=tense")
    fetch.add_argument("--yes", action="store_true", help=_YES_HELP)


def _command(commands: Any, name: str, summary: str, module: str) -> ArgumentParser:
    """`module` is imported only when the command runs."""
    command = add_subcommand(commands, name, summary)
    command.set_defaults(run=lambda arguments, _: importlib.import_module(f"{__package__}.{module}").run(arguments))
    return command
