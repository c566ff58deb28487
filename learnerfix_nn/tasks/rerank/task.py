"""What the harness needs to train, load and measure a rerank model."""

from learnerfix_nn.tasks.rerank.data.corpus import NBEST_LISTS
from learnerfix_nn.tasks.rerank.predictor import Reranker, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=Reranker,
    train=late(f"{__package__}.learning.training:RerankTraining"),
    evaluate=late(f"{__package__}.learning.evaluation:evaluate"),
    tune=late(f"{__package__}.learning.tuning:retune"),
    sample={"source": "He go to school .", "candidates": ["He go to the school .", "He goes to school ."]},
    formats=[NBEST_LISTS],
    verdict=late(f"{__package__}.learning.evaluation:verdict"),
)
