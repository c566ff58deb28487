"""What the harness needs to train, load and measure a spell model."""

from learnerfix_nn.tasks.spell.predictor import SpellCorrector, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=SpellCorrector,
    train=late(f"{__package__}.learning.training:SpellTraining"),
    evaluate=late(f"{__package__}.learning.evaluation:evaluate"),
    tune=late(f"{__package__}.learning.tuning:retune"),
    sample="I recieved your leter last week, and I was very happy to read it.",
    credits=late(f"{__package__}.data.drills:credits"),
)
