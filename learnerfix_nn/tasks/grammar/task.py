"""What the harness needs to train, load and measure a grammar model."""

from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.tasks.grammar.predictor import GrammarCorrector
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=GrammarCorrector,
    train=late(f"{__package__}.learning.training:GrammarTraining"),
    evaluate=late(f"{__package__}.learning.evaluation:evaluate"),
    credits=late(f"{__package__}.data.drills:credits"),
    tune=late(f"{__package__}.learning.tuning:retune"),
    sample="She have two sister, and they lives in small village.",
)
