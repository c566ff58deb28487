"""Neural models that help language learners and the people who correct their writing."""

from learnerfix_nn.errors import InputError
from learnerfix_nn.loading import load
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.slashing import Slashing

__version__ = "0.1.0"
__all__ = ["Correction", "Edit", "InputError", "Slashing", "Token", "load"]
