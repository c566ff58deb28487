"""The `learnerfix` command. Each subcommand imports what it needs when it runs, so that `--help` is instant."""

import importlib
import io
import sys
from collections.abc import Sequence

from learnerfix_nn.cli.arguments import HYDRA_COMMANDS, parser
from learnerfix_nn.console import show_log, tidy_exit
from learnerfix_nn.loading import load


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the subcommand that the arguments name."""
    arguments = sys.argv[1:] if arguments is None else arguments
    with tidy_exit():
        if arguments and arguments[0] in HYDRA_COMMANDS:
            importlib.import_module(f"learnerfix_nn.cli.{arguments[0]}").main(arguments[1:])
            return
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        show_log()
        parsed = parser().parse_args(arguments or ["--help"])
        parsed.run(parsed, load)
