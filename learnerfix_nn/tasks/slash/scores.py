"""A model's scores for whole documents, and the breaks that follow from them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.predictor import regroup
from learnerfix_nn.tasks.slash.features import Boundaries, find_boundaries
from learnerfix_nn.tasks.slash.model import SlashModel
from learnerfix_nn.text.document import Sentence

_BATCH_WORDS = 1024
_BIAS_RANGE = 24.0
_HALVINGS = 9


class SentenceScores(NamedTuple):
    """One sentence."""

    offsets: list[int]
    base: NDArray[np.floating]
    after: NDArray[np.floating]


def document_boundaries(model: SlashModel, sentences: Sequence[Sentence], style: int) -> list[Boundaries]:
    """Describe the boundaries of each sentence of a document, for one style."""
    found = filter(
        None, (find_boundaries(sentence, model.kind, model.subwords, model.sees_set_phrases) for sentence in sentences)
    )
    return [Boundaries(offsets, tensors | {"style": torch.tensor([style])}) for offsets, tensors in found]


@torch.no_grad()
def score_documents(
    model: SlashModel, runtime: Runtime, documents: Sequence[Sequence[Boundaries]]
) -> list[list[SentenceScores]]:
    """Run the model over documents' boundaries, in batches."""

    def score_batch(examples: Sequence[Tensors]) -> list[tuple[NDArray[np.floating], NDArray[np.floating]]]:
        with runtime.autocast():
            base, after = (scores.float().cpu().numpy() for scores in model.scorer(collate(examples, runtime.device)))
        lengths = [len(example["mask"]) for example in examples]
        return [(base[row, :length].copy(), after[row, :length].copy()) for row, length in enumerate(lengths)]

    flat = [boundaries for document in documents for boundaries in document]
    examples = [boundaries.tensors for boundaries in flat]
    scores = map_batches(model, examples, "mask", runtime.budget(_BATCH_WORDS), score_batch)
    return list(regroup((SentenceScores(b.offsets, *found) for b, found in zip(flat, scores, strict=True)), documents))


def breaks(model: SlashModel, document: Sequence[SentenceScores], bias: float) -> list[int]:
    """Choose a document's breaks, with `bias` added to the score of every slash."""
    return [
        offset
        for offsets, base, after in document
        for offset, chosen in zip(offsets, model.choose(base + bias, after), strict=True)
        if chosen
    ]


def breaks_of_length(model: SlashModel, document: Sequence[SentenceScores], length: float) -> list[int]:
    """The breaks under the bias that makes the groups about `length` words long on average."""
    wanted = sum(len(sentence.offsets) + 1 for sentence in document) / length - len(document)
    low, high, tried = -_BIAS_RANGE, _BIAS_RANGE, []
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        tried.append(breaks(model, document, middle))
        low, high = (middle, high) if len(tried[-1]) < wanted else (low, middle)
    return min(tried, key=lambda found: abs(len(found) - wanted))
