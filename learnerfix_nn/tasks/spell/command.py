"""`learnerfix spell`."""

from learnerfix_nn.commands.base import Option
from learnerfix_nn.commands.text import CorrectionCommand


class Spell(CorrectionCommand):
    name = "spell"
    summary = "correct English spelling, and tag the words"
    options = (
        Option("--dictionary", metavar="FILE", help="your own words, one a line"),
        Option("--variety", choices=["british", "american"], help="default: both spellings pass"),
    )


COMMANDS = [Spell()]
