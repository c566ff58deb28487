"""`learnerfix correct`."""

from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.pipelines.correct import STAGES
from learnerfix_nn.tasks.grammar.command import Grammar


class Correct(CorrectionCommand):
    name = "correct"
    summary = "correct a whole English essay: spelling, grammar and tense"
    stages = STAGES
    options = Grammar.options


COMMANDS = [Correct()]
