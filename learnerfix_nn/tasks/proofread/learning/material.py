"""A run's documents, sorted into what each part of the model learns from."""

from collections import defaultdict
from typing import NamedTuple

from datasets import Dataset

from learnerfix_nn.corpora.schema import corrected_text, corrections
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese.sentences import sentences
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.data.jwtd import SLIP
from learnerfix_nn.tasks.proofread.data.pairing import sentence_cases
from learnerfix_nn.text.edits import Edit

Slipped = tuple[str, list[Edit]]  # A sentence, and the edits that mend its slips.


class Material(NamedTuple):
    histories: dict[str, list[Case]]  # The files of one folder are one team's history.
    finished: list[str]  # The sentences of the documents that have no corrections.
    slips: list[Slipped]  # Real ones.

    @classmethod
    def of(cls, documents: Dataset) -> "Material":
        """Sort documents, and refuse those that hold no history."""
        histories, finished, slips = defaultdict(list), [], []
        for document in documents:
            text, edits = document["text"], corrections(document)
            if not edits:
                finished += [sentence.text for sentence in sentences(text)]
            elif edits[0].kind == SLIP:
                slips.append((text, edits))
            else:
                for case in sentence_cases(text, corrected_text(document), document["id"]):
                    histories[document["id"].rpartition("/")[0]].append(case)
        if not histories:
            raise InputError("the data holds no corrections of Japanese: give a file of before and after pairs")
        return cls(dict(histories), list(dict.fromkeys(finished)), slips)
