"""Japanese proofreading from a team's own past corrections: retrieve, check, rewrite."""

from learnerfix_nn.tasks.proofread.predictor import Proofreader, build_model
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=Proofreader,
    train=late(f"{__name__}.training:ProofreadTraining"),
    evaluate=late(f"{__name__}.training:evaluate"),
    sample="サーバを再起動して下さい。",
    sample_options={"cases": [("確認して下さい。", "確認してください。")]},
)
