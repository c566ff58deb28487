"""`learnerfix grammar`."""

from learnerfix_nn.commands.base import ANALYZER, DICTIONARY, VARIETY, Option
from learnerfix_nn.commands.text import CorrectionCommand


class Grammar(CorrectionCommand):
    name = "grammar"
    summary = "correct English grammar and punctuation, without the spelling and tense models"
    options = (
        Option("--threshold", type=float, help="the least confidence of an edit, 0 to 1; higher is more precise"),
        Option("--only", action="append", metavar="CATEGORIES", help="such as DET,PREP,VERB:SVA"),
        Option("--ignore", action="append", metavar="CATEGORIES", help="such as PUNCT,ORTH"),
        DICTIONARY,
        VARIETY,
        ANALYZER,
    )


COMMANDS = [Grammar()]
