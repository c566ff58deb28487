"""What the harness needs to train, load and measure a proofread model."""

from learnerfix_nn.corpora.schema import text_pairs
from learnerfix_nn.tasks.proofread.data.jwtd import JWTD
from learnerfix_nn.tasks.proofread.model import build_model
from learnerfix_nn.tasks.proofread.predictor import Proofreader
from learnerfix_nn.training.contract import Task, late

TASK = Task(
    model=build_model,
    predictor=Proofreader,
    train=late(f"{__package__}.learning.training:ProofreadTraining"),
    evaluate=late(f"{__package__}.learning.training:evaluate"),
    sample="サーバを再起動して下さい。",
    sample_options={"cases": [("確認して下さい。", "確認してください。")]},
    formats=[JWTD],
    options_from_data={"cases": text_pairs},
)
