"""`learnerfix correct`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection

from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.pipelines.correct import STAGES
from learnerfix_nn.tasks.grammar.command import Grammar

_QUALITIES = {"fast": "correct-fast", "default": "correct", "best": "correct-best"}


class Correct(CorrectionCommand):
    name = "correct"
    summary = "correct a whole English essay: spelling, grammar and tense"
    stages = STAGES[name]
    options = Grammar.options

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add_quality(parser)

    def chosen_model(self, arguments: Namespace) -> tuple[str, Collection[str]]:
        name = _QUALITIES[arguments.quality] if arguments.quality else self._exported_quality(arguments.checkpoint)
        return name, STAGES[name]

    def _exported_quality(self, checkpoints: list[str]) -> str:
        """Without `--quality`, an exported pipeline among the checkpoints keeps its own."""
        from learnerfix_nn.checkpoint.folder import locate
        from learnerfix_nn.checkpoint.pipeline import ExportedPipeline

        exports = filter(None, (ExportedPipeline.read(locate(name)) for name in checkpoints))
        return next((export.name for export in exports if export.name in STAGES), self.name)


def add_quality(parser: ArgumentParser) -> None:
    """Add `--quality`, which chooses among the pipelines of `correct`."""
    parser.add_argument("--quality", choices=list(_QUALITIES), help="fast finds fewer errors, and best takes longer")


COMMANDS = [Correct()]
