"""`learnerfix proofread` and `learnerfix cases`."""

import logging
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from learnerfix_nn.commands.base import Command, Option, add_encoding, add_format, add_subcommand
from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.console import BAD_INPUT, printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.output import json_line
from learnerfix_nn.predictor import Loader
from learnerfix_nn.tasks.proofread.cases import History
from learnerfix_nn.tasks.proofread.data import casebase

log = logging.getLogger(__name__)


class Proofread(CorrectionCommand):
    name = "proofread"
    summary = "correct Japanese from a team's past corrections, and mend slips"
    language = "Japanese"
    template = "tasks/proofread/templates/proofreading.html"
    options = (
        Option(
            "--cases",
            action="append",
            metavar="HISTORY",
            help="a table, JSONL, prh YAML, a case base, or `starter`; of several, the earlier wins a conflict",
        ),
        Option("--no-slips", dest="slips", action="store_false", default=None, help="apply the history alone"),
        Option("--pages", metavar="FOLDER", help="the team's finished pages, as evidence of what is fine"),
        Option("--top", type=int, metavar="K", help="how many whole rewrites jsonl lists (default: 3)"),
        Option("--threshold", type=float, help="the confidence that an edit needs, 0 to 1 (default: tuned on HISTORY)"),
    )

    def model_options(self, arguments: Namespace) -> dict[str, Any]:
        return {"cases": None} | super().model_options(arguments) | {"encoding": arguments.encoding}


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
        sources = "a table, JSONL, a prh dictionary, a .docx with tracked changes, a git repository, or finished pages"
        importing.add_argument("sources", nargs="+", type=Path, metavar="SOURCE", help=sources)
        add_encoding(importing)
        add_format(action("list", "list the cases, with their numbers", _list), ["text", "jsonl"])
        for name, summary in (("disable", "stop using cases, but keep them"), ("enable", "use disabled cases again")):
            action(name, summary, _switch).add_argument("ids", nargs="+", type=int, metavar="NUMBER")

    def run(self, arguments: Namespace, load: Loader) -> None:
        arguments.run_action(arguments)


def _add(arguments: Namespace) -> None:
    from learnerfix_nn.tasks.proofread.data.history import teach, typed_cases

    cases = typed_cases(arguments.before, arguments.after)
    log.info("Added it." if teach(arguments.base, cases) else "The base has that case already.")


def _import(arguments: Namespace) -> None:
    from learnerfix_nn.tasks.proofread.data.history import read_history

    histories = {path: read_history(path, arguments.encoding) for path in arguments.sources}
    whole = History()
    for history in histories.values():
        whole.cases += history.cases
        whole.patterns += history.patterns
        whole.finished += history.finished
    if not whole:
        reason = next(filter(None, (history.first_omission() for history in histories.values())), "")
        raise InputError(f"found no corrections of Japanese in {', '.join(map(str, histories))}{reason}")
    added = casebase.add(arguments.base, whole)
    for path, history in histories.items():
        for line in (_account(path, history), *history.omissions()):
            log.info(printable(line))
    log.info("Added %d new cases, of %d found.", added.cases + added.patterns, len(whole.cases) + len(whole.patterns))
    if whole.finished:
        log.info("Added %d new sentences of finished pages.", added.finished)
    if any(row.is_fault for history in histories.values() for row in history.left_out):
        sys.exit(BAD_INPUT)


def _account(path: Path, history: History) -> str:
    if not history.rows:
        return (
            f"{path}: {len(history.cases) + len(history.patterns)} cases, {len(history.finished)} finished sentences."
        )
    left_out = len(history.left_out)
    unit = "rules" if path.suffix.lower() in (".yml", ".yaml") else "rows"
    return f"{path}: read {history.rows} {unit}, took {history.rows - left_out}, left out {left_out}."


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
