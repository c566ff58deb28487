"""`learnerfix spell`."""

from learnerfix_nn.commands.base import DICTIONARY, VARIETY
from learnerfix_nn.commands.text import CorrectionCommand


class Spell(CorrectionCommand):
    name = "spell"
    summary = "correct English spelling, and tag the words"
    options = (DICTIONARY, VARIETY)


COMMANDS = [Spell()]
