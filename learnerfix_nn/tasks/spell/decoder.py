"""Running the model over sentences, for prediction, tuning and measuring alike."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.features import Featuriser
from learnerfix_nn.tasks.spell.lattice import Lattice, build_lattice
from learnerfix_nn.tasks.spell.model import SpellModel
from learnerfix_nn.tasks.spell.results import Decoding
from learnerfix_nn.text.document import Sentence

_BATCH_SUBWORDS = 2048


class Example(NamedTuple):
    lattice: Lattice
    tensors: Tensors


class CorrectionBias(NamedTuple):
    """Added to a correction's score. `non_word` is the paper's λ, on the candidates for unknown words."""

    non_word: float = 0.0
    real_word: float = 0.0


class LatticeDecoder:
    def __init__(self, model: SpellModel, runtime: Runtime) -> None:
        self.model, self._runtime = model, runtime
        self._featuriser = Featuriser(model.encoder.subwords)

    def examples(
        self,
        text: str,
        sentences: Sequence[Sentence],
        generator: CandidateGenerator,
        chosen: Sequence[Sentence] | None = None,
        verbatim: Callable[[Sentence], Sequence[bool]] = lambda _: (),
    ) -> Iterator[Example]:
        """For a document's `sentences`, or only for the `chosen` among them."""
        in_document = Counter(token.text.lower() for sentence in sentences for token in sentence)
        for sentence in sentences if chosen is None else chosen:
            corrects = self.model.mode != "tagging"
            lattice = build_lattice(text, sentence, generator if corrects else None, verbatim(sentence))
            yield Example(lattice, self._featuriser.tensors(lattice, generator, in_document))

    def decode(self, examples: Sequence[Example], bias: CorrectionBias) -> list[Decoding]:
        return self.decode_each(examples, [bias])[0]

    @torch.no_grad()
    def decode_each(self, examples: Sequence[Example], biases: Sequence[CorrectionBias]) -> list[list[Decoding]]:
        """The decodings under each of several biases, from one pass of the network."""
        found: list[dict[int, Decoding]] = [{} for _ in biases]
        for indices in batches_by_length([len(example.tensors["ids"]) for example in examples], _BATCH_SUBWORDS):
            batch = collate([examples[index].tensors for index in indices], self._runtime.device)
            with self._runtime.autocast():
                word_scores, tag_scores = self.model.score(batch)
            marginals = self.model.confidence(word_scores, tag_scores, batch).tolist()
            for decodings, bias in zip(found, biases, strict=True):
                tags = self.model.decode(word_scores + _bonus(batch, bias), tag_scores, batch).tolist()
                for row, index in enumerate(indices):
                    decodings[index] = Decoding(examples[index].lattice, tags[row], marginals[row])
        return [[decodings[index] for index in range(len(examples))] for decodings in found]


def _bonus(batch: Tensors, bias: CorrectionBias) -> Tensor:
    """Once for each correction, however many words it has."""
    by_kind = torch.tensor([0.0, *bias], device=batch["kind"].device)
    return (by_kind[batch["kind"]] * batch["opens"])[..., None]
