"""`learnerfix check`."""

from learnerfix_nn.commands.base import DICTIONARY
from learnerfix_nn.commands.text import CorrectionCommand
from learnerfix_nn.pipelines.check import STAGES
from learnerfix_nn.tasks.tense.command import Tense


class Check(CorrectionCommand):
    name = "check"
    summary = "correct spelling and then tense"
    stages = STAGES[name]
    options = (*Tense.options, DICTIONARY)


COMMANDS = [Check()]
