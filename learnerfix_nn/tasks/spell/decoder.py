"""Running the model over sentences, for prediction, tuning and measuring alike."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.features import Featuriser
from learnerfix_nn.tasks.spell.lattice import Lattice, build_lattice
from learnerfix_nn.tasks.spell.model import SpellModel
from learnerfix_nn.tasks.spell.results import Decoding
from learnerfix_nn.text.document import Sentence, plain_words
from learnerfix_nn.text.token_edits import Tagger

_BATCH_SUBWORDS = 2048


class Example(NamedTuple):
    lattice: Lattice
    tensors: Tensors


class CorrectionBias(NamedTuple):
    """Added to a correction's score. `non_word` is the paper's λ, on the candidates for unknown words."""

    non_word: float = 0.0
    real_word: float = 0.0


class LatticeDecoder:
    def __init__(self, model: SpellModel, runtime: Runtime, tagger: Tagger | None) -> None:
        self.model, self._runtime = model, runtime
        self._states_from = tagger if model.reads_tagger_states else None
        self._featuriser = Featuriser(model.encoder.subwords if model.encoder else None)
        self.length_of = "ids" if model.encoder else "positions_mask"  # The tensor that measures an example.

    def examples(
        self,
        text: str,
        sentences: Sequence[Sentence],
        generator: CandidateGenerator,
        chosen: Sequence[Sentence] | None = None,
        verbatim: Callable[[Sentence], Sequence[bool]] = lambda _: (),
    ) -> Iterator[Example]:
        """Build the lattices of a document's `sentences`, or only of the `chosen` among them."""
        in_document = Counter(token.text.lower() for sentence in sentences for token in sentence)
        offering = None if self.model.mode == "tagging" else generator
        for sentence in sentences if chosen is None else chosen:
            lattice = build_lattice(text, sentence, offering, verbatim(sentence), self.model.weighs_forms)
            yield Example(lattice, self._featuriser.tensors(lattice, generator, in_document))

    def with_tagger_states(self, examples: Iterable[Example]) -> list[Example]:
        """Add the tagger's states, if the model reads them. Many documents at once fill its batches better."""
        examples = list(examples)
        if not self._states_from:
            return examples
        states = self._states_from.states([plain_words(lattice.sentence) for lattice, _ in examples])
        return [
            Example(lattice, tensors | {"tagger_states": torch.from_numpy(of_words)})
            for (lattice, tensors), of_words in zip(examples, states, strict=True)
        ]

    def decode(self, examples: Sequence[Example], bias: CorrectionBias) -> list[Decoding]:
        """Find each lattice's best path, and its nodes' marginals."""
        return self.decode_each(examples, [bias])[0]

    def decode_each(self, examples: Sequence[Example], biases: Sequence[CorrectionBias]) -> list[list[Decoding]]:
        """The decodings under each of several biases, from one pass of the network."""
        tensors = [example.tensors for example in examples]
        budget = self._runtime.budget(_BATCH_SUBWORDS)
        found = map_batches(self, tensors, self.length_of, budget, partial(self._decode_batch, biases))
        return [
            [
                Decoding(e.lattice, tags[number], marginals)
                for e, (marginals, *tags) in zip(examples, found, strict=True)
            ]
            for number in range(len(biases))
        ]

    @torch.no_grad()
    def _decode_batch(self, biases: Sequence[CorrectionBias], examples: Sequence[Tensors]) -> list[tuple[list, ...]]:
        """For each example, its nodes' marginals, and then their tags under each bias."""
        batch = collate(examples, self._runtime.device)
        with self._runtime.autocast():
            word_scores, tag_scores = self.model.score(batch)
        if "shift" in batch:  # From stacking.
            word_scores = word_scores + (batch["shift"] * batch["opens"])[..., None]
        marginals = self.model.confidence(word_scores, tag_scores, batch).tolist()
        tags = [self.model.decode(word_scores + _bonus(batch, bias), tag_scores, batch).tolist() for bias in biases]
        return list(zip(marginals, *tags, strict=True))


def _bonus(batch: Tensors, bias: CorrectionBias) -> Tensor:
    """Once for each correction, however many words it has."""
    by_kind = torch.tensor([0.0, *bias], device=batch["kind"].device)
    return (by_kind[batch["kind"]] * batch["opens"])[..., None]
