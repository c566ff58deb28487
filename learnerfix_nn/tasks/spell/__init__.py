"""Spelling correction and part-of-speech tagging as one decision, on a lattice over the text's characters."""

from learnerfix_nn.tasks.spell.predictor import SpellCorrector, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=SpellCorrector,
    train=late(f"{__name__}.training:SpellTraining"),
    evaluate=late(f"{__name__}.evaluation:evaluate"),
    sample="I recieved your leter last week, and I was very happy to read it.",
)
