"""A subcommand of `learnerfix`, and the flags that several share."""

import os
from abc import ABC, abstractmethod
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.folders import is_same_file
from learnerfix_nn.predictor import Loader


class Command(ABC):
    """The `command.py` of a task or a pipeline lists its commands as `COMMANDS`."""

    name: str
    summary: str
    stages: Collection[str] = ()  # Of a pipeline.

    @abstractmethod
    def add_arguments(self, parser: ArgumentParser) -> None:
        """Declare the command's flags."""

    @abstractmethod
    def run(self, arguments: Namespace, load: Loader) -> None:
        """Do the command's work, with `load` to open its models."""

    def chosen_model(self, arguments: Namespace) -> tuple[str, Collection[str]]:
        """Name the task or the pipeline that the command runs under some flags, and a pipeline's tasks."""
        return self.name, self.stages


class Option:
    """A flag whose value goes to `load`, under the same name. It takes the arguments of `add_argument`."""

    def __init__(self, flag: str, **settings: Any) -> None:
        self.flag, self.settings = flag, settings
        self.name = settings.get("dest", flag.removeprefix("--").replace("-", "_"))


ANALYZER = Option("--analyzer", metavar="NAME", help="stanza, stanza:MODEL_FOLDER, or a syntax checkpoint")
DICTIONARY = Option("--dictionary", metavar="FILE", help="your own words, one a line")
VARIETY = Option("--variety", choices=["british", "american"], help="default: both spellings pass")


class _Output(Action):
    def __call__(self, parser: ArgumentParser, arguments: Namespace, value: Any, flag: str | None = None) -> None:
        arguments.output = Path(value)
        arguments.output_is_folder = value.endswith(("/", os.sep)) or arguments.output.is_dir()  # Path drops the slash.


def add_subcommand(subcommands: Any, name: str, summary: str) -> ArgumentParser:
    """Add a subcommand whose help and description are both its summary."""
    return subcommands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")


def add_checkpoint(parser: ArgumentParser, usage: str) -> None:
    """Add `--checkpoint`, which may be given several times."""
    parser.add_argument(
        "--checkpoint", action="append", default=[], metavar="DIR", help=f"a folder or a shipped name ({usage})"
    )


def add_format(parser: ArgumentParser, formats: Collection[str]) -> None:
    """Add `--format`, whose default is the first of the formats."""
    parser.add_argument("--format", choices=list(formats), default=next(iter(formats)), help="default: %(default)s")


def add_encoding(parser: ArgumentParser) -> None:
    """Add `--encoding`, for files that do not show theirs."""
    parser.add_argument("--encoding", help="of the files, where it cannot be told from them")


def add_run_flags(parser: ArgumentParser) -> None:
    """Add the flags of every command that runs a model on files."""
    parser.add_argument("--output", action=_Output, metavar="FILE", help="default: standard output")
    parser.set_defaults(output_is_folder=False)
    add_encoding(parser)
    add_device_flags(parser)


def add_device_flags(parser: ArgumentParser) -> None:
    """Add `--device` and `--precision`."""
    parser.add_argument("--device", help="such as cpu or cuda:1 (default: a GPU if there is one)")
    parser.add_argument(
        "--precision", default="auto", help="fp32, bf16, fp16, int8, or auto (default): the fastest here"
    )


def require_new_output(target: Path | None, inputs: Iterable[str | Path | None]) -> None:
    """Refuse an output that is no file, or that would overwrite an input."""
    if target and target.exists() and not target.is_file():
        raise InputError(f"--output {target} must be the name of a file")
    if any(name and is_same_file(Path(name), target) for name in inputs):
        raise InputError(f"--output {target} is one of the inputs, which would be lost")


def load_model(load: Loader, name: str, arguments: Namespace, stages: Collection[str] = (), **options: Any) -> Any:
    """The task's model, or the pipeline of `stages`, with `--checkpoint`, `--device` and `--precision` applied."""
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    checkpoints = one_for_each_task(arguments.checkpoint, stages or [name])
    options |= {"device": arguments.device, "precision": arguments.precision}
    return load(name, **options, **checkpoints) if stages else load(checkpoints.get(name, name), **options)


def one_for_each_task(names: Iterable[str], tasks: Collection[str], ensembles: bool = True) -> dict[str, Any]:
    """Give each task's checkpoint, or for `grammar` a list of several, and refuse those of other tasks."""
    from learnerfix_nn.checkpoint.pipeline import by_task

    chosen: dict[str, Any] = {}
    for task, found in by_task(names).items():
        if task not in tasks:
            raise InputError(f"{found[0]} is a {task} checkpoint, not a {' or '.join(tasks)} one")
        if len(found) > 1 and not (ensembles and task == "grammar"):
            raise InputError(f"{found[0]} and {found[1]} are both {task} checkpoints: give one of them")
        chosen[task] = found if len(found) > 1 else found[0]
    return chosen
