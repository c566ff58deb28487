"""`learnerfix proofread` and `learnerfix cases`."""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from learnerfix_nn.commands.base import Command, Option, add_encoding, add_format, add_subcommand
from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.output import json_line
from learnerfix_nn.predictor import Loader
from learnerfix_nn.tasks.proofread import casebase

log = logging.getLogger(__name__)


class Proofread(CorrectionCommand):
    name = "proofread"
    summary = "correct Japanese from a team's past corrections"
    language = "Japanese"
    template = "tasks/proofread/templates/proofreading.html"
    options = (
        Option("--cases", required=True, metavar="HISTORY", help="JSONL, a table, a case base, or `starter` to try it"),
        Option("--top", type=int, metavar="K", help="how many whole rewrites jsonl lists (default: 3)"),
        Option("--threshold", type=float, help="the confidence that an edit needs, 0 to 1 (default: tuned on HISTORY)"),
    )

    def model_options(self, arguments: Namespace) -> dict[str, Any]:
        return super().model_options(arguments) | {"encoding": arguments.encoding}


class Cases(Command):
    name = "cases"
    summary = "keep a team's corrections in a case base"

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")

        def action(name: str, summary: str, function: Callable[[Namespace], None]) -> ArgumentParser:
            subcommand = add_subcommand(actions, name, summary)
            subcommand.add_argument("base", type=Path, metavar="BASE", help="the case base's file")
            subcommand.set_defaults(run_action=function)
            return subcommand

        adding = action("add", "add one correction", _add)
        adding.add_argument("before", metavar="BEFORE")
        adding.add_argument("after", metavar="AFTER")
        importing = action("import", "add a history's corrections", _import)
        sources = "a history, a .docx with tracked changes, or a git repository"
        importing.add_argument("sources", nargs="+", type=Path, metavar="SOURCE", help=sources)
        add_encoding(importing)
        add_format(action("list", "list the cases, with their numbers", _list), ["text", "jsonl"])
        for name, summary in (("disable", "stop using cases, but keep them"), ("enable", "use disabled cases again")):
            action(name, summary, _switch).add_argument("ids", nargs="+", type=int, metavar="NUMBER")

    def run(self, arguments: Namespace, load: Loader) -> None:
        arguments.run_action(arguments)


def _add(arguments: Namespace) -> None:
    from learnerfix_nn.tasks.proofread.history import typed_cases

    cases = typed_cases(arguments.before, arguments.after)
    log.info("Added it." if casebase.add_cases(arguments.base, cases) else "The base has that case already.")


def _import(arguments: Namespace) -> None:
    from learnerfix_nn.tasks.proofread.history import read_history

    cases = [case for path in arguments.sources for case in read_history(path, arguments.encoding)]
    if not cases:
        raise InputError(f"found no corrections of Japanese in {', '.join(map(str, arguments.sources))}")
    log.info("Added %d new cases, of %d found.", casebase.add_cases(arguments.base, cases), len(cases))


def _list(arguments: Namespace) -> None:
    for case in casebase.list_cases(arguments.base):
        if arguments.format == "jsonl":
            print(json_line(case._asdict()), end="")
        else:
            state = "on" if case.enabled else "off"
            print(printable(f"{case.id}\t{state}\t{case.before} → {case.after}\t{case.source}"))


def _switch(arguments: Namespace) -> None:
    casebase.set_enabled(arguments.base, arguments.ids, arguments.action == "enable")


COMMANDS = [Proofread(), Cases()]
