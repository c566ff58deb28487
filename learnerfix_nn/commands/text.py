"""The commands that run a model on the user's documents."""

import sys
import warnings
from abc import abstractmethod
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from typing import Any

from learnerfix_nn.commands import base
from learnerfix_nn.console import BAD_INPUT, complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import output
from learnerfix_nn.files.inputs import Essay, Inputs
from learnerfix_nn.predictor import Loader
from learnerfix_nn.text.language import WrongLanguageWarning, could_be

Results = Iterator[tuple[Essay, Any]]


class TextCommand(base.Command):
    """Reads files, runs the model of its own name on them in batches, and writes the results as they come."""

    formats: Sequence[str]  # The default first.
    options: Sequence[base.Option] = ()
    stages: Sequence[str] = ()  # Of a pipeline.
    reads_conllu = False

    @abstractmethod
    def write(self, results: Results, arguments: Namespace) -> Iterable[str | bytes]:
        """The output in `arguments.format`, piece by piece."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = "text, .docx, .jsonl, a table or a folder"
        parser.add_argument("files", nargs="*", metavar="FILE", help=f"{kinds} (default: standard input)")
        parser.add_argument("--column", metavar="HEADING", help="the column of a table that holds the texts")
        base.add_checkpoint(parser, "once for each model to replace" if self.stages else f"default: {self.name}")
        base.add_format(parser, self.formats)
        base.add_run_flags(parser)
        for option in self.options:
            parser.add_argument(option.flag, **option.settings)

    def model_options(self, arguments: Namespace) -> dict[str, Any]:
        given = {option.name: getattr(arguments, option.name) for option in self.options}
        return {name: value for name, value in given.items() if value is not None}

    def predict(self, model: Any, essays: list[Essay]) -> Iterable[Any]:
        return model([essay.text for essay in essays])

    def run(self, arguments: Namespace, load: Loader) -> None:
        option_files = [value for value in self.model_options(arguments).values() if isinstance(value, str)]
        base.require_new_output(arguments.output, [*arguments.files, *option_files])
        inputs = Inputs(arguments.files, arguments.encoding, arguments.column, self.reads_conllu, arguments.output)
        output.write(self.write(self._results(inputs, arguments, load), arguments), arguments.output)
        if inputs.failed:
            sys.exit(BAD_INPUT)

    def _results(self, inputs: Inputs, arguments: Namespace, load: Loader) -> Results:
        model = None
        with output.progress("documents", arguments.output) as bar:
            for essays in inputs:
                if model is None:  # Only now, so that a bad file is refused at once.
                    model = base.load_model(load, self.name, arguments, self.stages, **self.model_options(arguments))
                for essay in essays:
                    if not could_be(model.language, essay.text):
                        complain(f"{essay.id} does not look like {model.language}, and is left alone")
                with warnings.catch_warnings(action="ignore", category=WrongLanguageWarning):
                    found = self.predict(model, essays)
                yield from zip(essays, found, strict=True)
                bar.update(len(essays))


class CorrectionCommand(TextCommand):
    """For a model that gives a `Correction`."""

    formats: Sequence[str] = ("report", "text", "jsonl", "diff", "m2", "html", "docx")
    language = "English"
    template = "reports/templates/corrections.html"

    def write(self, results: Results, arguments: Namespace) -> Iterable[str | bytes]:
        from learnerfix_nn.reports import m2, page, plain, terminal

        to_terminal = output.to_terminal(arguments.output)
        match arguments.format:
            case "report":
                return (terminal.as_report(essay, result, to_terminal) for essay, result in results)
            case "text":
                return output.as_lines((result.corrected for _, result in results), to_terminal)
            case "m2":
                return output.as_lines((m2.as_m2(result, self.language) for _, result in results), to_terminal)
            case "html":
                return page.as_page(results, self.language, self.template)
            case "diff":
                return starmap(plain.as_diff, results)
            case "docx":
                from learnerfix_nn.reports.word import as_docx

                if not arguments.output:
                    raise InputError("--format docx needs --output FILE")
                return as_docx(results)
        return starmap(plain.as_jsonl, results)
