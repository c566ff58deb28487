"""The commands that run a model on the user's files."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, repeat, starmap
from pathlib import Path
from typing import Any

from learnerfix_nn.console import BAD_INPUT, complain
from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import output
from learnerfix_nn.files.conllu import format_conllu
from learnerfix_nn.files.inputs import Essay, Inputs, is_same_file
from learnerfix_nn.loading import load, task_of
from learnerfix_nn.predictor import regroup
from learnerfix_nn.reports import page, plain
from learnerfix_nn.reports import terminal as report
from learnerfix_nn.tasks.slash import worksheet
from learnerfix_nn.text.document import Document, to_rows
from learnerfix_nn.text.language import WrongLanguageWarning, could_be

Results = Iterator[tuple[Essay, Any]]

_OPTIONS = (
    "device",
    "precision",
    "analyzer",
    "threshold",
    "dictionary",
    "variety",
    "style",
    "group_length",
    "cases",
    "top",
    "combine",
)


def correct(arguments: Namespace) -> None:
    japanese, terminal = arguments.command == "proofread", output.to_terminal(arguments.output)
    if arguments.format == "docx" and not arguments.output:
        raise InputError("--format docx needs --output FILE")

    def write(results: Results) -> Iterable[str | bytes]:
        match arguments.format:
            case "report":
                return (report.as_report(essay, result, terminal) for essay, result in results)
            case "text":
                return output.as_lines((result.corrected for _, result in results), terminal)
            case "m2":
                return output.as_lines(starmap(plain.as_japanese_m2 if japanese else plain.as_m2, results), terminal)
            case "html":
                return page.as_page(results, "Japanese" if japanese else "English")
            case "docx":
                from learnerfix_nn.reports.word import as_docx

                return as_docx(results)
            case "diff":
                return starmap(plain.as_diff, results)
        return starmap(plain.as_jsonl, results)

    _run(arguments, write)


def slash(arguments: Namespace) -> None:
    def write(results: Results) -> Iterable[str]:
        if arguments.format == "jsonl":
            records = ({"id": e.id, "text": r.text, "slashed": r.slashed, "breaks": r.breaks} for e, r in results)
            return map(plain.json_line, records)
        texts = (result.slashed for _, result in results)
        if arguments.format == "html":
            openings = chain([worksheet.OPENING], repeat(""))
            texts = (next(openings) + worksheet.section(essay, result, arguments.layout) for essay, result in results)
        return output.as_lines(texts, output.to_terminal(arguments.output))

    _run(arguments, write)


def analyse(arguments: Namespace) -> None:
    def parse(model: Any, essays: list[Essay]) -> Iterable[Any]:
        words = [essay.sentences or split_sentences(essay.text) for essay in essays]
        known = [own if could_be(model.language, essay.text) else [] for essay, own in zip(essays, words, strict=True)]
        parsed = regroup(model.parse([sentence for own in known for sentence in own]), known)
        return (trees or own for trees, own in zip(parsed, words, strict=True))

    def write(results: Results) -> Iterable[str]:
        if arguments.format == "jsonl":
            return (plain.json_line({"id": e.id, "text": e.text, "sentences": to_rows(trees)}) for e, trees in results)
        tables = (format_conllu(Document(essay.id, essay.text), trees) for essay, trees in results)
        return output.as_lines(tables, output.to_terminal(arguments.output))

    _run(arguments, write, parse)


def _call(model: Any, essays: list[Essay]) -> Iterable[Any]:
    return model([essay.text for essay in essays])


def _run(
    arguments: Namespace,
    write: Callable[[Results], Iterable[str | bytes]],
    predict: Callable[[Any, list[Essay]], Iterable[Any]] = _call,
) -> None:
    require_new_output(arguments.output, [*arguments.files, getattr(arguments, "cases", None)])
    inputs, model = Inputs(arguments), cache(lambda: load_model(arguments))  # A bad file is refused first.

    def results() -> Results:
        with output.progress("documents", arguments.output) as bar:
            for essays in inputs:
                for essay in essays:
                    if not could_be(model().language, essay.text):
                        complain(f"{essay.id} does not look like {model().language}, and is left alone")
                with warnings.catch_warnings(action="ignore", category=WrongLanguageWarning):
                    found = predict(model(), essays)
                yield from zip(essays, found, strict=True)
                bar.update(len(essays))

    output.write(write(results()), arguments.output)
    if inputs.failed:
        sys.exit(BAD_INPUT)


def require_new_output(target: Path | None, inputs: Iterable[str | Path | None]) -> None:
    if target and (target.is_dir() or (target.exists() and not target.is_file())):
        raise InputError(f"--output {target} must be the name of a file")
    if any(name and is_same_file(Path(name), target) for name in inputs):
        raise InputError(f"--output {target} is one of the inputs, which would be lost")


def load_model(arguments: Namespace) -> Any:
    from learnerfix_nn.layers.runtime import keep_freed_memory

    keep_freed_memory()
    names = (*_OPTIONS, "encoding") if arguments.command == "proofread" else _OPTIONS
    options = {name: value for name in names if (value := getattr(arguments, name, None)) is not None}
    chosen = {task_of(name): name for name in arguments.checkpoint}
    wanted = ["spell", "tense"] if arguments.command == "check" else [arguments.command]
    for task, name in chosen.items():
        if task not in wanted:
            raise InputError(f"{name} is a {task} checkpoint, not a {' or '.join(wanted)} one")
    if arguments.command == "check":
        return load("check", **options, **chosen)
    return load(chosen.get(arguments.command, arguments.command), **options)
