"""Slash-reading material: English text cut into sense groups, in the style of a given book."""

from learnerfix_nn.tasks.slash.predictor import Slasher
from learnerfix_nn.tasks.slash.training import SlashTraining, evaluate
from learnerfix_nn.training.contract import Task

TASK = Task(SlashTraining, Slasher, evaluate)
