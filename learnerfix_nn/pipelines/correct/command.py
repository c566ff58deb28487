"""`learnerfix correct`."""

from argparse import ArgumentParser, Namespace

from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.tasks.grammar.command import Grammar

_QUALITIES = {"fast": "correct-fast", "default": "correct", "best": "correct-best"}


class Correct(CorrectionCommand):
    name = "correct"
    summary = "correct a whole English essay: spelling, grammar and tense"
    options = Grammar.options

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add_quality(parser)

    def model_name(self, arguments: Namespace) -> str:
        """Without `--quality`, an exported pipeline among the checkpoints keeps its own."""
        from learnerfix_nn.checkpoint.folder import locate
        from learnerfix_nn.checkpoint.pipeline import ExportedPipeline

        if arguments.quality:
            return _QUALITIES[arguments.quality]
        exports = filter(None, (ExportedPipeline.read(locate(name)) for name in arguments.checkpoint))
        return next((export.name for export in exports if export.name in _QUALITIES.values()), self.name)


def add_quality(parser: ArgumentParser) -> None:
    """Add `--quality`, which chooses among the pipelines of `correct`."""
    parser.add_argument("--quality", choices=list(_QUALITIES), help="fast finds fewer errors, and best takes longer")


COMMANDS = [Correct()]
