"""One pass of the tagger: the edits that it finds likely in each sentence, with their probabilities."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from learnerfix_nn.english.words.capitals import capitalised, cased_like, is_only_name
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.tasks.grammar.model import EditTagger
from learnerfix_nn.tasks.grammar.spellings import spellings
from learnerfix_nn.tasks.grammar.tags import UNKNOWN, TagVocabulary
from learnerfix_nn.tasks.grammar.transforms import Operation, transform
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words

_BATCH_SUBWORDS = 1024
_LEAST_PROB = 0.01
_PHRASES_KEPT = 4
_KEEP_THE_LETTERS = (Operation.CAPITALISE, Operation.LOWER, Operation.SPLIT, Operation.MERGE)


class LikelyTags(NamedTuple):
    """Of one sentence. Each is the index of a word or a gap, an operation or a phrase, and a probability."""

    states: np.ndarray  # Of the words. They are kept with the tags, so that other models can read the same pass.
    transforms: list[tuple[int, int, float]]
    replacements: list[tuple[int, int, float]]
    insertions: list[tuple[int, int, float]]
    spellings: dict[int, list[float]]  # For each word that has candidates, their probabilities.


class Proposer:
    """For a model as it is now: one that goes on learning needs a new proposer."""

    @torch.no_grad()
    def __init__(self, model: EditTagger, runtime: Runtime) -> None:
        self._model, self._budget = model, runtime.budget(_BATCH_SUBWORDS)
        self.respells = model.spelling is not None
        self._run_batch = partial(_likely_tags, model, model.phrase_embeddings(), runtime)

    def __call__(self, sentences: Sequence[Words]) -> list[ScoredEdits]:
        """Give each sentence's edits that have any likelihood."""
        tagged = zip(self._tags(sentences), sentences, strict=True)
        return [_as_edits(tags, words, self._model.vocabulary) for tags, words in tagged]

    def states(self, sentences: Sequence[Words]) -> list[np.ndarray]:
        """Give the states of each sentence's words, in half precision."""
        return [tags.states for tags in self._tags(sentences)]

    @torch.no_grad()
    def _tags(self, sentences: Sequence[Words]) -> Sequence[LikelyTags]:
        return map_batches(self._model, list(map(self._model.inputs, sentences)), "ids", self._budget, self._run_batch)


def _as_edits(tags: LikelyTags, words: Words, vocabulary: TagVocabulary) -> ScoredEdits:
    """Tags that give the same words pool their probability. An unknown word becomes only one of its candidates."""
    edits: ScoredEdits = defaultdict(float)
    for index, operation, prob in tags.transforms:
        is_open = index not in tags.spellings or operation in _KEEP_THE_LETTERS
        if is_open and (edit := transform(Operation(operation), words, index)):
            edits[edit] += prob
    for index, phrase, prob in tags.replacements:
        if index not in tags.spellings:
            edits[TokenEdit(index, index + 1, cased_like(words[index], vocabulary.phrases[phrase]))] += prob
    for index, phrase, prob in tags.insertions:
        edits[TokenEdit(index, index, cased_like("", vocabulary.phrases[phrase]))] += prob
    return dict(edits) | (dict(_respellings(tags, words)) if tags.spellings else {})


def _respellings(tags: LikelyTags, words: Words) -> Iterator[tuple[TokenEdit, float]]:
    for index, candidates in spellings(words).items():
        for word, prob in zip(candidates, tags.spellings[index], strict=False):
            if prob >= _LEAST_PROB:
                cased = cased_like(words[index], (capitalised(word) if is_only_name(word) else word,))
                yield TokenEdit(index, index + 1, cased), prob


def _likely_tags(
    model: EditTagger, embeddings: Tensor, runtime: Runtime, examples: Sequence[Tensors]
) -> list[LikelyTags]:
    """Phrases are scored only where the detection head suspects an error."""
    batch = collate(examples, runtime.device)
    with runtime.autocast():
        reading = model.read(batch)
    states = reading.word_states.to("cpu", torch.float16).numpy()
    lengths = [len(example["written"]) for example in examples]
    found = [LikelyTags(states[row, :length].copy(), [], [], [], {}) for row, length in enumerate(lengths)]

    word_errors = reading.word_errors.sigmoid() * batch["positions_mask"][:, 2:]
    suspect = word_errors >= _LEAST_PROB
    operations = word_errors[suspect][:, None] * reading.operations[suspect].exp()
    for (row, index), probs in zip(suspect.nonzero().tolist(), operations.tolist(), strict=True):
        likely = ((op, prob) for op, prob in enumerate(probs) if op != Operation.REPLACE and prob >= _LEAST_PROB)
        found[row].transforms.extend((index, op, prob) for op, prob in likely)

    replaced = word_errors * reading.operations[..., Operation.REPLACE].exp()
    suspect = replaced >= _LEAST_PROB
    logits = model.replacement_logits(reading.word_states[suspect], batch["written"][suspect], embeddings)
    replacements = _likely_phrases(logits, replaced[suspect])
    for (row, index), phrases in zip(suspect.nonzero().tolist(), replacements, strict=True):
        found[row].replacements.extend((index, phrase, prob) for phrase, prob in phrases)

    gap_errors = reading.gap_errors.sigmoid() * batch["positions_mask"][:, 1:]
    suspect = gap_errors >= _LEAST_PROB
    insertions = _likely_phrases(model.insertion(reading.gap_states[suspect], embeddings), gap_errors[suspect])
    for (row, index), phrases in zip(suspect.nonzero().tolist(), insertions, strict=True):
        found[row].insertions.extend((index, phrase, prob) for phrase, prob in phrases)

    if model.spelling:
        choices = model.spelling(reading.word_states.float(), batch, model.encoder).softmax(-1)[..., 1:]
        for tags, example, rows in zip(found, examples, choices.tolist(), strict=True):
            tags.spellings.update(zip(example["spelling_places"].tolist(), rows, strict=False))
    return found


def _likely_phrases(logits: Tensor, priors: Tensor) -> Iterator[list[tuple[int, float]]]:
    best = (logits.softmax(-1) * priors[:, None]).topk(min(_PHRASES_KEPT, logits.size(1)))
    for phrases, probs in zip(best.indices.tolist(), best.values.tolist(), strict=True):
        scored = zip(phrases, probs, strict=True)
        yield [(phrase, prob) for phrase, prob in scored if phrase != UNKNOWN and prob >= _LEAST_PROB]
