"""What the harness needs to train, load and measure a slash model."""

from learnerfix_nn.tasks.slash.corpus import SLASHED_TEXT
from learnerfix_nn.tasks.slash.predictor import Slasher, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=Slasher,
    train=late(f"{__package__}.training:SlashTraining"),
    evaluate=late(f"{__package__}.training:evaluate"),
    tune=late(f"{__package__}.training:retune"),
    sample="When the rain had stopped, we walked along the river to the old bridge.",
    formats=[SLASHED_TEXT],
)
