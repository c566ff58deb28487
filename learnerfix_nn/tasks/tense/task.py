"""What the harness needs to train, load and measure a tense model."""

from learnerfix_nn.tasks.tense.predictor import TenseCorrector, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=TenseCorrector,
    train=late(f"{__package__}.learning.training:TenseTraining"),
    evaluate=late(f"{__package__}.learning.evaluation:evaluate"),
    tune=late(f"{__package__}.learning.tuning:retune"),
    sample="Last year I go to Kyoto with my sister. We visited many temples, and I take a lot of photos.",
)
