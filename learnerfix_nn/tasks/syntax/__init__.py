"""Tags, lemmas and dependency trees: the default analyzer of the English tasks."""

from learnerfix_nn.tasks.syntax.predictor import SyntaxPredictor
from learnerfix_nn.tasks.syntax.training import SyntaxTraining, evaluate
from learnerfix_nn.training.contract import Task

TASK = Task(SyntaxTraining, SyntaxPredictor.restore, evaluate)
