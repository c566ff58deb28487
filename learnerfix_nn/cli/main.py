"""The `learnerfix` command. Each subcommand imports what it needs when it runs, so that `--help` is instant."""

import importlib
import io
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from learnerfix_nn import __version__
from learnerfix_nn.cli.console import show_log, tidy_exit
from learnerfix_nn.cli.formats import FORMATS
from learnerfix_nn.errors import InputError

_ENCODING_HELP = "of the files, if it is not UTF-8, Windows-1252 or marked in them"
_HYDRA_COMMANDS = {
    "train": "train a model, as in: learnerfix train task=tense",
    "evaluate": "measure a model, as in: learnerfix evaluate checkpoint=tense data=fce split=test",
}


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # A new flag must not break someone's abbreviation.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] in _HYDRA_COMMANDS:
        importlib.import_module(f"learnerfix_nn.cli.{arguments[0]}").main(arguments[1:])
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")  # Line ends are the user's.
    show_log()
    with tidy_exit():
        parsed = _parser().parse_args(arguments or ["--help"])
        module, function = parsed.run
        getattr(importlib.import_module(f"learnerfix_nn.cli.{module}"), function)(parsed)


def _parser() -> ArgumentParser:
    parser = _Parser(prog="learnerfix", description="Neural help for language learners and their teachers.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    tense = _model_command(commands, "tense", "correct verb tenses in English essays", list(FORMATS))
    spell = _model_command(commands, "spell", "correct English spelling, and tag the words", list(FORMATS))
    check = _model_command(commands, "check", "correct spelling and then tense", list(FORMATS))
    for command in (tense, check):
        command.add_argument("--threshold", type=float, help="0 to 1; higher finds more tense errors, and errs more")
        command.add_argument("--analyzer", metavar="NAME", help="stanza, stanza:MODEL_FOLDER, or a syntax checkpoint")
    for command in (spell, check):
        command.add_argument("--dictionary", metavar="FILE", help="your own words, one a line")
        command.add_argument("--variety", choices=["british", "american"], help="default: both spellings pass")
    for command in (tense, spell, check):
        command.set_defaults(run=("predict", "correct"))

    slash = _model_command(commands, "slash", "mark the sense groups of English text", ["text", "jsonl", "html"])
    slash.add_argument("--style", help="of the shipped model: phrase (default) or clause")
    slash.add_argument("--group-length", type=float, metavar="WORDS", help="make groups about this long on average")
    slash.add_argument("--layout", choices=["inline", "lines"], default="inline", help="of html (default: %(default)s)")
    slash.set_defaults(run=("predict", "slash"))

    syntax = _model_command(commands, "syntax", "tag and parse English text", ["conllu", "jsonl"])
    syntax.set_defaults(run=("predict", "analyse"))

    _score_command(commands)

    download = commands.add_parser("download", help="fetch corpora", description="Fetch corpora.")
    download.add_argument("corpora", nargs="+", metavar="CORPUS", help="fce, wi or ewt")
    download.add_argument("--yes", action="store_true", help="accept the corpora's terms without being asked")
    download.add_argument("--data-root", metavar="DIR", help="default: $LEARNERFIX_DATA, else the user's cache folder")
    download.set_defaults(run=("download", "run"))

    for name, summary in _HYDRA_COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _score_command(commands: Any) -> None:
    summary = "MaxMatch (M2) and GLEU scores of a grammar corrector's output"
    parser = commands.add_parser("score", help=summary, description=f"{summary}.")
    parser.add_argument("hypothesis", type=Path, metavar="HYPOTHESIS", help="the output: a tokenised sentence a line")
    parser.add_argument("--m2", type=Path, metavar="GOLD", help="gold edits, for MaxMatch")
    parser.add_argument("--by-type", action="store_true", help="add recall by error type")
    parser.add_argument("--compare", type=Path, metavar="OTHER", help="add a paired bootstrap test against this output")
    parser.add_argument("--source", type=Path, metavar="FILE", help="the uncorrected sentences, for GLEU")
    parser.add_argument("--reference", type=Path, action="append", metavar="FILE", help="for GLEU; give it once a file")
    parser.add_argument("--format", choices=["report", "jsonl"], default="report", help="default: %(default)s")
    parser.add_argument("--encoding", help=_ENCODING_HELP)
    parser.set_defaults(run=("score", "run"))


def _model_command(commands: Any, name: str, summary: str, formats: list[str]) -> ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help='a document, or a .jsonl file of {"id", "text"} lines (default: standard input)',
    )
    usage = "once for each of the two models that you want to replace" if name == "check" else f"default: {name}"
    parser.add_argument(
        "--checkpoint", action="append", default=[], metavar="DIR", help=f"a folder or a shipped name ({usage})"
    )
    parser.add_argument("--format", choices=formats, default=formats[0], help="default: %(default)s")
    parser.add_argument("--encoding", help=_ENCODING_HELP)
    parser.add_argument("--device", help="such as cpu or cuda:1 (default: a GPU if there is one)")
    parser.add_argument("--precision", default="auto", help="fp32, bf16, or auto (default): bf16 where it is fast")
    return parser
