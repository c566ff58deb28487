"""Neural models that help language learners and the people who correct their writing."""

from learnerfix_nn.errors import InputError
from learnerfix_nn.loading import load
from learnerfix_nn.loading.experiments import evaluate, train
from learnerfix_nn.tasks.proofread.cases import Case, Proofreading
from learnerfix_nn.tasks.rerank.nbest import Candidate, Reranking
from learnerfix_nn.tasks.slash.slashing import Slashing
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.language import WrongLanguageWarning

__version__ = "0.2.0"
__all__ = [
    "Candidate",
    "Case",
    "Correction",
    "Edit",
    "InputError",
    "Proofreading",
    "Reranking",
    "Slashing",
    "Token",
    "WrongLanguageWarning",
    "evaluate",
    "load",
    "train",
]
