"""The commands that run a model on the user's documents."""

import logging
import sys
import warnings
from abc import abstractmethod
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import starmap
from pathlib import Path
from typing import Any

from learnerfix_nn.commands import base
from learnerfix_nn.console import BAD_INPUT, SUGGESTIONS, complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.catalogue import LANGUAGES
from learnerfix_nn.feedback.choosing import as_hints
from learnerfix_nn.files import output
from learnerfix_nn.files.documents import Reader
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.inputs import Inputs
from learnerfix_nn.predictor import Loader
from learnerfix_nn.reports import plain
from learnerfix_nn.reports.wording import usual_notes
from learnerfix_nn.text.language import WrongLanguageWarning, could_be

log = logging.getLogger(__name__)

_FORMATS_OF_HINTS = ("report", "lint", "html", "docx")
_FORMATS_WITHOUT_NOTES = ("text", "diff")


class Results:
    """Each document with its result, computed as it is asked for, and counts of what has gone by."""

    def __init__(
        self,
        inputs: Inputs,
        model: Callable[[], Any],
        predict: Callable[[Any, list[Essay]], Iterable[Any]],
        target: Path | None,
    ) -> None:
        self.inputs, self._model, self._predict, self._target = inputs, model, predict, target
        self.done = self.left_alone = self.edits = 0

    def __iter__(self) -> Iterator[tuple[Essay, Any]]:
        with output.progress("documents", self._target) as bar:
            for essays in self.inputs:
                model = self._model()  # Only now, so that a bad file is refused at once.
                foreign = [essay for essay in essays if not could_be(model.language, essay.text)]
                for essay in foreign:
                    complain(f"{essay.id} does not look like {model.language}, and is left alone")
                with warnings.catch_warnings(action="ignore", category=WrongLanguageWarning):
                    found = list(self._predict(model, essays))
                self.done += len(essays) - len(foreign)
                self.left_alone += len(foreign)
                self.edits += sum(len(getattr(result, "edits", ())) for result in found)
                yield from zip(essays, found, strict=True)
                bar.update(len(essays))

    def show_count(self) -> None:
        """Say how many documents have gone by, unless there was only one."""
        skipped = len(self.inputs.skips)
        if self.done + self.left_alone + skipped > 1 or (self.inputs.has_folder and self.done):
            foreign = f", {self.left_alone} left alone in another language" if self.left_alone else ""
            log.info("%d document%s done, %d skipped%s.", self.done, "" if self.done == 1 else "s", skipped, foreign)


class TextCommand(base.Command):
    """Reads files, runs the model of its own name on them in batches, and writes the results as they come."""

    formats: Sequence[str]  # The default first.
    options: Sequence[base.Option] = ()
    reads_conllu = False

    @abstractmethod
    def record(self, essay: Essay, result: Any) -> dict[str, Any]:
        """A result as JSON, for `--format jsonl`."""

    @abstractmethod
    def write(self, results: Results, arguments: Namespace) -> Iterable[str | bytes]:
        """The output in any other `arguments.format`, piece by piece."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = "text, .docx, .odt, .rtf, PDF, .jsonl, a table or a folder"
        parser.add_argument("files", nargs="*", metavar="FILE", help=f"{kinds} (default: standard input)")
        parser.add_argument("--column", metavar="HEADING", help="the column of a table that holds the texts")
        base.add_checkpoint(parser, "once for each model to replace" if self.stages else f"default: {self.name}")
        base.add_format(parser, self.formats)
        base.add_run_flags(parser)
        for option in self.options:
            parser.add_argument(option.flag, **option.settings)

    def model_options(self, arguments: Namespace) -> dict[str, Any]:
        """Gather the flags that go to `load`."""
        given = {option.name: getattr(arguments, option.name) for option in self.options}
        return {name: value for name, value in given.items() if value is not None}

    def predict(self, model: Any, essays: list[Essay]) -> Iterable[Any]:
        """Run the model on a batch of documents."""
        return model([essay.text for essay in essays])

    def prediction_for(self, arguments: Namespace) -> Callable[[Any, list[Essay]], Iterable[Any]]:
        """Choose how the model is run under some flags."""
        return self.predict

    def run(self, arguments: Namespace, load: Loader) -> None:
        options = self.model_options(arguments)
        reader = Reader(arguments.column, arguments.encoding, self.reads_conllu)

        @cache
        def model() -> Any:
            name, stages = self.chosen_model(arguments)
            return base.load_model(load, name, arguments, stages, **options)

        own_files = [Path(name) for name in (arguments.output, *self._option_files(arguments)) if name]
        inputs = Inputs(arguments.files, reader, own_files)
        results = Results(inputs, model, self.prediction_for(arguments), arguments.output)
        self.deliver(results, arguments)
        results.show_count()
        if status := self.exit_status(results, arguments):
            sys.exit(status)

    def deliver(self, results: Results, arguments: Namespace) -> None:
        """Send the results to the output, in the chosen format."""
        base.require_new_output(arguments.output, [*arguments.files, *self._option_files(arguments)])
        if arguments.format == "jsonl":
            output.write(map(output.json_line, starmap(self.record, results)), arguments.output)
        else:
            output.write(self.write(results, arguments), arguments.output)

    def _option_files(self, arguments: Namespace) -> list[str]:
        given = (value if isinstance(value, list) else [value] for value in self.model_options(arguments).values())
        return [value for values in given for value in values if isinstance(value, str)]

    def exit_status(self, results: Results, arguments: Namespace) -> int:
        """Choose the status that the run ends with."""
        return BAD_INPUT if results.inputs.skips else 0


class CorrectionCommand(TextCommand):
    """For a model that gives a `Correction`."""

    formats: Sequence[str] = ("report", "text", "jsonl", "lint", "rdjsonl", "diff", "m2", "html", "docx", "csv", "xlsx")
    language = "English"
    template = "reports/templates/corrections.html"

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--exit-code", action="store_true", help="exit with 1 if there are suggestions")
        parser.add_argument("--min-confidence", type=float, metavar="P", help="leave out edits below this, 0 to 1")
        usual = usual_notes(self.language)
        parser.add_argument("--notes", choices=LANGUAGES, help=f"the language of notes and reports (default: {usual})")
        parser.set_defaults(tokenised=False, max_edits=None, hints=False)
        if self.language == "English":
            parser.add_argument("--tokenised", action="store_true", help="a sentence a line; tokens in, and tokens out")
            parser.add_argument("--max-edits", type=int, metavar="N", help="keep each essay's N most useful edits")
            parser.add_argument("--hints", action="store_true", help="mark each error and its kind, without the answer")

    def model_options(self, arguments: Namespace) -> dict[str, Any]:
        given = {name: getattr(arguments, name) for name in ("min_confidence", "max_edits", "notes")}
        return super().model_options(arguments) | {name: value for name, value in given.items() if value is not None}

    def prediction_for(self, arguments: Namespace) -> Callable[[Any, list[Essay]], Iterable[Any]]:
        from learnerfix_nn.english.reading.tokenised import correct_tokenised, is_tokenised

        def predict(model: Any, essays: list[Essay]) -> Iterable[Any]:
            if arguments.tokenised:
                return [correct_tokenised(model, essay.text) for essay in essays]
            if self.language != "English":
                return self.predict(model, essays)
            for essay in essays:
                if is_tokenised(essay.text):
                    complain(f"{essay.id} looks tokenised: give --tokenised, or its corrections will not be")
            return self.predict(model.for_text_alone() if arguments.format in _FORMATS_WITHOUT_NOTES else model, essays)

        return (lambda model, essays: map(as_hints, predict(model, essays))) if arguments.hints else predict

    def record(self, essay: Essay, result: Any) -> dict[str, Any]:
        return plain.as_record(essay, result)

    def exit_status(self, results: Results, arguments: Namespace) -> int:
        return super().exit_status(results, arguments) or (SUGGESTIONS if arguments.exit_code and results.edits else 0)

    def deliver(self, results: Results, arguments: Namespace) -> None:
        if arguments.hints and arguments.format not in _FORMATS_OF_HINTS:
            raise InputError(f"--hints needs one of these formats: {', '.join(_FORMATS_OF_HINTS)}")
        if arguments.format in ("docx", "xlsx") and not arguments.output:
            raise InputError(f"--format {arguments.format} needs --output FILE")
        if arguments.format == "docx" and arguments.output_is_folder:
            from learnerfix_nn.reports.word import tracked_changes

            folder = output.Folder(arguments.output, arguments.files)
            for essay, result in results:
                try:
                    output.write([tracked_changes(essay, result)], folder.path_for(essay, ".docx"))
                except InputError as error:
                    results.done -= 1
                    results.inputs.skip(str(error))
        else:
            super().deliver(results, arguments)

    def write(self, results: Results, arguments: Namespace) -> Iterable[str | bytes]:
        from learnerfix_nn.reports import m2, page, table, terminal, word

        to_terminal, notes = output.to_terminal(arguments.output), arguments.notes or usual_notes(self.language)
        match arguments.format:
            case "text":
                return output.as_lines((result.corrected for _, result in results), to_terminal)
            case "lint":
                return starmap(terminal.as_lint, results)
            case "rdjsonl":
                return starmap(terminal.as_rdjsonl, results)
            case "diff":
                return starmap(plain.as_diff, results)
            case "m2" if arguments.tokenised:
                return output.as_lines((m2.tokenised_as_m2(result) for _, result in results), to_terminal)
            case "m2":
                return output.as_lines((m2.as_m2(result, self.language) for _, result in results), to_terminal)
            case "html":
                return page.as_page(results, self.language, self.template, results.inputs.skips, notes)
            case "docx":
                return word.as_docx(results)
            case "xlsx":
                return table.as_xlsx(results, self.language)
            case "csv":
                return output.as_lines(table.as_csv(results, self.language, arguments.output), to_terminal)
        return (terminal.as_report(essay, result, to_terminal, self.language, notes) for essay, result in results)
