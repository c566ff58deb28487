"""Tags, lemmas and dependency trees: the default analyzer of the English tasks."""

from learnerfix_nn.tasks.syntax.predictor import SyntaxPredictor, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=SyntaxPredictor.restore,
    train=late(f"{__name__}.training:SyntaxTraining"),
    evaluate=late(f"{__name__}.training:evaluate"),
    sample="The children who live next door have lost their cat.",
)
