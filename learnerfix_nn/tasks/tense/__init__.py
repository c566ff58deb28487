"""Verb tense correction, as sequence labelling over an essay's verb phrases."""

from learnerfix_nn.tasks.tense.evaluation import evaluate
from learnerfix_nn.tasks.tense.predictor import TenseCorrector
from learnerfix_nn.tasks.tense.training import TenseTraining
from learnerfix_nn.training.contract import Task

TASK = Task(TenseTraining, TenseCorrector.restore, evaluate)
