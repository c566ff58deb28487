"""What the harness needs to train, load and measure a syntax model."""

from learnerfix_nn.tasks.syntax.predictor import SyntaxPredictor, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=SyntaxPredictor.restore,
    train=late(f"{__package__}.training:SyntaxTraining"),
    evaluate=late(f"{__package__}.training:evaluate"),
    sample="The children who live next door have lost their cat.",
)
