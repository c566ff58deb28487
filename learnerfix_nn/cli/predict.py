"""The commands that run a model on the user's files."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from tqdm import tqdm

from learnerfix_nn.cli import worksheet
from learnerfix_nn.cli.console import verbatim
from learnerfix_nn.cli.formats import FORMATS, json_line
from learnerfix_nn.cli.inputs import in_batches, parse_documents, read_files
from learnerfix_nn.errors import InputError
from learnerfix_nn.loading import load
from learnerfix_nn.text.conllu import format_conllu, parse_conllu
from learnerfix_nn.text.document import Document, Sentence
from learnerfix_nn.text.slashing import Slashing
from learnerfix_nn.text.tokenise import split_sentences

_OPTIONS = ("device", "precision", "analyzer", "threshold", "dictionary", "variety", "style", "group_length")


def correct(arguments: Namespace) -> None:
    _run(arguments, FORMATS[arguments.format])


def slash(arguments: Namespace) -> None:
    def write(document: Document, result: Slashing) -> str:
        if arguments.format == "jsonl":
            return json_line(
                {"id": document.id, "text": result.text, "slashed": result.slashed, "breaks": result.breaks}
            )
        if arguments.format == "html":
            return verbatim(worksheet.section(document, result, arguments.layout))
        return verbatim(result.slashed)

    _run(arguments, write, opening=worksheet.OPENING if arguments.format == "html" else "")


def _run(arguments: Namespace, write: Callable[[Document, Any], str], opening: str = "") -> None:
    model = cache(lambda: _load(arguments))  # A bad file is refused first.
    documents = read_files(arguments.files, arguments.encoding, parse_documents)
    before = opening
    with _progress() as bar:
        for batch in in_batches(documents, lambda document: len(document.text)):
            for document, result in zip(batch, model()([document.text for document in batch]), strict=True):
                output = write(document, result)
                bar.write(before + output, end="")
                before = "" if output.endswith("\n") else "\n"
            bar.update(len(batch))


def analyse(arguments: Namespace) -> None:
    model = cache(lambda: _load(arguments))
    documents = read_files(arguments.files, arguments.encoding, _with_words)
    with _progress() as bar:
        for batch in in_batches(documents, lambda item: len(item[0].text)):
            parsed = iter(model().parse([sentence for _, sentences in batch for sentence in sentences]))
            for document, sentences in batch:
                bar.write(_format_trees(document, [next(parsed) for _ in sentences], arguments.format), end="")
            bar.update(len(batch))


def _with_words(content: str, name: str) -> Iterator[tuple[Document, list[Sentence]]]:
    if name.lower().endswith(".conllu"):
        return parse_conllu(content, name)
    return ((document, split_sentences(document.text)) for document in parse_documents(content, name))


def _format_trees(document: Document, sentences: list[Sentence], format_name: str) -> str:
    if format_name == "jsonl":
        rows = [[token._asdict() for token in sentence] for sentence in sentences]
        return json_line({"id": document.id, "text": document.text, "sentences": rows})
    return verbatim(format_conllu(document, sentences))


def _load(arguments: Namespace) -> Any:
    from learnerfix_nn.checkpoint.folder import Checkpoint, locate
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    options = {name: value for name in _OPTIONS if (value := getattr(arguments, name, None)) is not None}
    chosen = {Checkpoint.read(locate(name)).task: name for name in arguments.checkpoint}
    wanted = ["spell", "tense"] if arguments.command == "check" else [arguments.command]
    for task, name in chosen.items():
        if task not in wanted:
            raise InputError(f"{name} is a {task} checkpoint, not a {' or '.join(wanted)} one")
    if arguments.command == "check":
        return load("check", **options, **chosen)
    return load(chosen.get(arguments.command, arguments.command), **options)


def _progress() -> tqdm:
    # Results that scroll by in a terminal are progress enough.
    return tqdm(unit=" documents", leave=False, delay=3, disable=sys.stdout.isatty() or None)
