"""Slash-reading material: English text cut into sense groups, in the style of a given book."""

from learnerfix_nn.tasks.slash.predictor import Slasher, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=Slasher,
    train=late(f"{__name__}.training:SlashTraining"),
    evaluate=late(f"{__name__}.training:evaluate"),
    sample="When the rain had stopped, we walked along the river to the old bridge.",
)
