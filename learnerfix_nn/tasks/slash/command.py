"""`learnerfix slash`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from learnerfix_nn.commands.base import Option, require_new_output
from learnerfix_nn.commands.text import Results, TextCommand
from learnerfix_nn.errors import InputError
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
        parser.add_argument(
            "--gloss", choices=["A1", "A2", "B1", "B2"], help="in html, list the words above this level"
        )
        parser.add_argument(
            "--word-list", type=Path, metavar="FILE", help="in html, list these words and their meanings"
        )

    def deliver(self, results: Results, arguments: Namespace) -> None:
        if (arguments.gloss or arguments.word_list) and arguments.format != "html":
            raise InputError("--gloss and --word-list are for a worksheet: add --format html")
        require_new_output(arguments.output, [arguments.word_list])
        super().deliver(results, arguments)

    def record(self, essay: Essay, result: Any) -> dict[str, Any]:
        return {"id": essay.id, "text": essay.text, "slashed": result.slashed, "breaks": result.breaks}

    def write(self, results: Results, arguments: Namespace) -> Iterable[str]:
        if arguments.format == "html":
            from learnerfix_nn.tasks.slash.glosses import Glossary
            from learnerfix_nn.tasks.slash.worksheet import as_worksheet

            return as_worksheet(results, arguments.layout, Glossary(arguments.gloss, arguments.word_list))
        return output.as_lines((found.slashed for _, found in results), output.to_terminal(arguments.output))


COMMANDS = [Slash()]
