"""Every command's arguments. Each names the module and function that run it."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from learnerfix_nn import __version__
from learnerfix_nn.errors import InputError

HYDRA_COMMANDS = {
    "train": "train a model, as in: learnerfix train task=tense",
    "evaluate": "measure a model, as in: learnerfix evaluate checkpoint=tense data=fce split=test",
}

_CORRECTION_FORMATS = ("report", "text", "jsonl", "diff", "m2", "html", "docx")
_YES_HELP = "accept the corpora's terms without being asked"


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # A new flag must not break someone's abbreviation.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def parser() -> ArgumentParser:
    root = _Parser(prog="learnerfix", description="Neural help for language learners and their teachers.")
    root.add_argument("--version", action="version", version=__version__)
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for add in (_english, _japanese, _lists, _score, _research):
        add(commands)
    return root


def _english(commands: Any) -> None:
    tense = _text_command(commands, "tense", "correct verb tenses in English essays", "correct", _CORRECTION_FORMATS)
    spell = _text_command(
        commands, "spell", "correct English spelling, and tag the words", "correct", _CORRECTION_FORMATS
    )
    check = _text_command(commands, "check", "correct spelling and then tense", "correct", _CORRECTION_FORMATS)
    for command in (tense, check):
        command.add_argument("--threshold", type=float, help="0 to 1; higher finds more tense errors, and errs more")
        command.add_argument("--analyzer", metavar="NAME", help="stanza, stanza:MODEL_FOLDER, or a syntax checkpoint")
    for command in (spell, check):
        command.add_argument("--dictionary", metavar="FILE", help="your own words, one a line")
        command.add_argument("--variety", choices=["british", "american"], help="default: both spellings pass")

    slash = _text_command(
        commands, "slash", "mark the sense groups of English text", "slash", ["text", "jsonl", "html"]
    )
    slash.add_argument("--style", help="of the shipped model: phrase (default) or clause")
    slash.add_argument("--group-length", type=float, metavar="WORDS", help="make groups about this long on average")
    slash.add_argument("--layout", choices=["inline", "lines"], default="inline", help="of html (default: %(default)s)")

    _text_command(commands, "syntax", "tag and parse English text", "analyse", ["conllu", "jsonl"])


def _japanese(commands: Any) -> None:
    summary = "correct Japanese from a team's past corrections"
    proofread = _text_command(commands, "proofread", summary, "correct", _CORRECTION_FORMATS)
    proofread.add_argument(
        "--cases",
        required=True,
        metavar="HISTORY",
        help="JSONL, TSV, CSV, xlsx, a case base, or `starter` to try it out",
    )
    proofread.add_argument("--top", type=int, metavar="K", help="how many whole rewrites jsonl lists (default: 3)")
    proofread.add_argument(
        "--threshold", type=float, help="the confidence that an edit needs, 0 to 1 (default: tuned on the history)"
    )

    summary = "keep a team's corrections in a case base"
    cases = commands.add_parser("cases", help=summary, description=_sentence(summary))
    actions = cases.add_subparsers(dest="action", required=True, metavar="ACTION")

    def action(name: str, summary: str, function: str) -> ArgumentParser:
        own = _command(actions, name, summary, "cases", function)
        own.add_argument("base", type=Path, metavar="BASE", help="the case base's file")
        return own

    add = action("add", "add one correction", "add")
    add.add_argument("before", metavar="BEFORE")
    add.add_argument("after", metavar="AFTER")
    importing = action("import", "add a history's corrections", "import_cases")
    importing.add_argument(
        "sources",
        nargs="+",
        type=Path,
        metavar="SOURCE",
        help="a history, a .docx with tracked changes, or a git repository",
    )
    _encoding(importing)
    _format(action("list", "list the cases, with their numbers", "show"), ["text", "jsonl"])
    for name, summary in (("disable", "stop using cases, but keep them"), ("enable", "use disabled cases again")):
        action(name, summary, "switch").add_argument("ids", nargs="+", type=int, metavar="NUMBER")


def _lists(commands: Any) -> None:
    rerank = _command(commands, "rerank", "pick the best of a grammar corrector's candidates", "rerank", "rerank")
    rerank.add_argument(
        "nbest",
        nargs="?",
        metavar="NBEST",
        help="JSONL, a Moses list or a fairseq-generate log (default: standard input)",
    )
    rerank.add_argument("--source", type=Path, metavar="SRC", help="the uncorrected sentences, one a line")
    rerank.add_argument("--systems", type=Path, nargs="+", metavar="FILE", help="each corrector's output for SRC")
    rerank.add_argument("--combine", action="store_true", help="merge the best edits of all the candidates")
    _checkpoint(rerank, "default: rerank")
    _format(rerank, ["text", "jsonl"])
    _model_options(rerank)

    nbest = _command(commands, "nbest", "make scored lists with a sequence-to-sequence corrector", "rerank", "nbest")
    nbest.add_argument(
        "file", nargs="?", default="-", metavar="FILE", help="a sentence a line (default: standard input)"
    )
    nbest.add_argument("--model", required=True, metavar="NAME", help="a Hugging Face name or a folder")
    nbest.add_argument("--prefix", default="", help="what the model expects before each sentence, such as 'grammar: '")
    nbest.add_argument("--top", type=int, default=5, metavar="K", help="candidates a sentence (default: %(default)s)")
    _model_options(nbest)


def _score(commands: Any) -> None:
    score = _command(commands, "score", "MaxMatch (M2) and GLEU scores of a grammar corrector's output", "score")
    score.add_argument("hypothesis", type=Path, metavar="HYPOTHESIS", help="the output: a tokenised sentence a line")
    score.add_argument("--m2", type=Path, metavar="GOLD", help="gold edits, for MaxMatch")
    score.add_argument("--by-type", action="store_true", help="add recall by error type")
    score.add_argument("--compare", type=Path, metavar="OTHER", help="add a paired bootstrap test against this output")
    score.add_argument("--source", type=Path, metavar="FILE", help="the uncorrected sentences, for GLEU")
    score.add_argument("--reference", type=Path, action="append", metavar="FILE", help="for GLEU; give it once a file")
    _format(score, ["report", "jsonl"])
    _encoding(score)


def _research(commands: Any) -> None:
    for name, summary in HYDRA_COMMANDS.items():
        commands.add_parser(name, help=summary)

    table = _command(commands, "summary", "sum up a sweep: mean and spread over seeds", "summary")
    table.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="a folder with runs in it")

    export = _command(commands, "export", "write a checkpoint as a folder that needs nothing else", "export")
    export.add_argument("checkpoint", metavar="CHECKPOINT", help="a folder or a shipped name")
    export.add_argument("out", type=Path, metavar="OUT", help="a folder that is new or empty")
    export.add_argument("--onnx", action="store_true", help="write the encoders for ONNX Runtime")
    export.add_argument("--precision", choices=["int8", "fp32"], help="of --onnx (default: int8)")

    download = _command(commands, "download", "fetch corpora", "download")
    download.add_argument("corpora", nargs="+", metavar="CORPUS", help="fce, wi or ewt")
    download.add_argument("--yes", action="store_true", help=_YES_HELP)
    download.add_argument("--data-root", metavar="DIR", help="default: $LEARNERFIX_DATA, else the user's cache folder")

    fetch = _command(commands, "fetch", "download all that a run or a checkpoint needs, for use offline", "fetch")
    fetch.add_argument("wanted", nargs="+", metavar="WHAT", help="checkpoints, or a run's settings: experiment=tense")
    fetch.add_argument("--yes", action="store_true", help=_YES_HELP)


def _command(commands: Any, name: str, summary: str, module: str, function: str = "run") -> ArgumentParser:
    command = commands.add_parser(name, help=summary, description=_sentence(summary))
    command.set_defaults(run=(module, function))
    return command


def _sentence(summary: str) -> str:
    return f"{summary[0].upper()}{summary[1:]}."


def _text_command(commands: Any, name: str, summary: str, function: str, formats: Sequence[str]) -> ArgumentParser:
    command = _command(commands, name, summary, "predict", function)
    command.add_argument(
        "files", nargs="*", metavar="FILE", help="text, .docx, .jsonl, a table or a folder (default: standard input)"
    )
    command.add_argument(
        "--column", metavar="HEADING", help="the column of a CSV, TSV or xlsx file that holds the texts"
    )
    _checkpoint(
        command, "once for each of the two models that you want to replace" if name == "check" else f"default: {name}"
    )
    _format(command, formats)
    _model_options(command)
    return command


def _checkpoint(command: ArgumentParser, usage: str) -> None:
    command.add_argument(
        "--checkpoint", action="append", default=[], metavar="DIR", help=f"a folder or a shipped name ({usage})"
    )


def _format(command: ArgumentParser, formats: Sequence[str]) -> None:
    command.add_argument("--format", choices=formats, default=formats[0], help="default: %(default)s")


def _encoding(command: ArgumentParser) -> None:
    command.add_argument("--encoding", help="of the files, where it cannot be told from them")


def _model_options(command: ArgumentParser) -> None:
    command.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    _encoding(command)
    command.add_argument("--device", help="such as cpu or cuda:1 (default: a GPU if there is one)")
    command.add_argument("--precision", default="auto", help="fp32, bf16, or auto (default): bf16 where it is fast")
