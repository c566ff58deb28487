"""Spelling correction and part-of-speech tagging as one decision, on a lattice over the text's characters."""

from learnerfix_nn.tasks.spell.evaluation import evaluate
from learnerfix_nn.tasks.spell.predictor import SpellCorrector
from learnerfix_nn.tasks.spell.training import SpellTraining
from learnerfix_nn.training.contract import Task

TASK = Task(SpellTraining, SpellCorrector, evaluate)
