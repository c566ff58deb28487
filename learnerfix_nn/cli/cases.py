"""`learnerfix cases`."""

import logging
from argparse import Namespace

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import require_text
from learnerfix_nn.reports.plain import json_line
from learnerfix_nn.tasks.proofread import casebase
from learnerfix_nn.tasks.proofread.history import read_history, sentence_cases

log = logging.getLogger(__name__)


def add(arguments: Namespace) -> None:
    require_text(arguments.before + arguments.after, "the case")
    if not (cases := list(sentence_cases(arguments.before, arguments.after, "added by hand"))):
        raise InputError("BEFORE and AFTER must be two different versions of a Japanese sentence")
    log.info("Added it." if casebase.add_cases(arguments.base, cases) else "The base has that case already.")


def import_cases(arguments: Namespace) -> None:
    cases = [case for path in arguments.sources for case in read_history(path, arguments.encoding)]
    if not cases:
        raise InputError(f"found no corrections of Japanese in {', '.join(map(str, arguments.sources))}")
    log.info("Added %d new cases, of %d found.", casebase.add_cases(arguments.base, cases), len(cases))


def show(arguments: Namespace) -> None:
    for case in casebase.list_cases(arguments.base):
        if arguments.format == "jsonl":
            print(json_line(case._asdict()), end="")
        else:
            print(
                printable(f"{case.id}\t{'on' if case.enabled else 'off'}\t{case.before} → {case.after}\t{case.source}")
            )


def switch(arguments: Namespace) -> None:
    casebase.set_enabled(arguments.base, arguments.ids, arguments.action == "enable")
