"""One pass of the tagger: the edits that it finds likely in each sentence, with their probabilities."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.grammar.model import EditTagger
from learnerfix_nn.tasks.grammar.tags import UNKNOWN
from learnerfix_nn.tasks.grammar.transforms import TRANSFORMS, Operation, cased_like, transform
from learnerfix_nn.text.token_edits import TokenEdit, Words

Proposals = dict[TokenEdit, float]

_BATCH_SUBWORDS = 1024
_LEAST_PROB = 0.02
_PHRASES_KEPT = 4


@torch.no_grad()
def propose(model: EditTagger, sentences: Sequence[Words], runtime: Runtime) -> list[Proposals]:
    examples = [model.inputs(words) for words in sentences]
    embeddings = model.phrase_embeddings()
    proposals: dict[int, Proposals] = {}
    for indices in batches_by_length([len(example["ids"]) for example in examples], _BATCH_SUBWORDS):
        batch = collate([examples[index] for index in indices], runtime.device)
        found = _propose_batch(model, [sentences[index] for index in indices], batch, embeddings, runtime)
        proposals.update(zip(indices, found, strict=True))
    return [proposals[index] for index in range(len(sentences))]


def _propose_batch(
    model: EditTagger, sentences: list[Words], batch: Tensors, embeddings: Tensor, runtime: Runtime
) -> list[Proposals]:
    """Tags that give the same words pool their probability."""
    with runtime.autocast():
        reading = model.read(batch)
    found: list[Proposals] = [defaultdict(float) for _ in sentences]

    word_errors = reading.word_errors.sigmoid() * batch["positions_mask"][:, 2:]
    suspect = word_errors >= _LEAST_PROB
    operations = word_errors[suspect][:, None] * reading.operations[suspect].exp()
    logits = model.replacement_logits(reading.word_states[suspect], batch["written"][suspect], embeddings)
    replacements = _likely_phrases(model, logits, operations[:, Operation.REPLACE])
    for (row, index), probs, phrases in zip(suspect.nonzero().tolist(), operations.tolist(), replacements, strict=True):
        words = sentences[row]
        for operation in TRANSFORMS:
            if probs[operation] >= _LEAST_PROB / 4 and (edit := transform(operation, words, index)):
                found[row][edit] += probs[operation]
        for phrase, prob in phrases:
            found[row][TokenEdit(index, index + 1, cased_like(words[index], phrase))] += prob

    gap_errors = reading.gap_errors.sigmoid() * batch["positions_mask"][:, 1:]
    suspect = gap_errors >= _LEAST_PROB
    insertions = _likely_phrases(model, model.insertion(reading.gap_states[suspect], embeddings), gap_errors[suspect])
    for (row, index), phrases in zip(suspect.nonzero().tolist(), insertions, strict=True):
        for phrase, prob in phrases:
            found[row][TokenEdit(index, index, cased_like("", phrase))] += prob
    return [{edit: prob for edit, prob in edits.items() if prob >= _LEAST_PROB} for edits in found]


def _likely_phrases(model: EditTagger, logits: Tensor, priors: Tensor) -> Iterator[list[tuple[Words, float]]]:
    best = (logits.softmax(-1) * priors[:, None]).topk(min(_PHRASES_KEPT, logits.size(1)))
    for indices, probs in zip(best.indices.tolist(), best.values.tolist(), strict=True):
        yield [
            (model.vocabulary.phrases[index], prob)
            for index, prob in zip(indices, probs, strict=True)
            if index != UNKNOWN
        ]
