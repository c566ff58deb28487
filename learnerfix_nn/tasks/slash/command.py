"""`learnerfix slash`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import Any

from learnerfix_nn.commands.base import Option
from learnerfix_nn.commands.text import Results, TextCommand
from learnerfix_nn.files import output
from learnerfix_nn.files.essay import Essay


class Slash(TextCommand):
    name = "slash"
    summary = "mark the sense groups of English text"
    formats = ("text", "jsonl", "html")
    options = (
        Option("--style", help="of the shipped model: phrase (default) or clause"),
        Option("--group-length", type=float, metavar="WORDS", help="make groups about this long on average"),
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--layout", choices=["inline", "lines"], default="inline", help="of html (default: inline)")

    def record(self, essay: Essay, result: Any) -> dict[str, Any]:
        return {"id": essay.id, "text": essay.text, "slashed": result.slashed, "breaks": result.breaks}

    def write(self, results: Results, arguments: Namespace) -> Iterable[str]:
        if arguments.format == "html":
            from learnerfix_nn.tasks.slash.worksheet import as_worksheet

            return as_worksheet(results, arguments.layout)
        return output.as_lines((found.slashed for _, found in results), output.to_terminal(arguments.output))


COMMANDS = [Slash()]
