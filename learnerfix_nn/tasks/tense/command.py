"""`learnerfix tense`."""

from learnerfix_nn.commands.base import ANALYZER, VARIETY, Option
from learnerfix_nn.commands.text import CorrectionCommand


class Tense(CorrectionCommand):
    name = "tense"
    summary = "correct verb tenses in English essays"
    options = (
        Option("--threshold", type=float, help="0 to 1; higher finds more tense errors, and errs more"),
        ANALYZER,
        VARIETY,
    )


COMMANDS = [Tense()]
