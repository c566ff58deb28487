"""Running the model over sentences, for prediction, tuning and measuring alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.spell.candidates import Proposer
from learnerfix_nn.tasks.spell.features import Featuriser
from learnerfix_nn.tasks.spell.graph import Graph, build_graph
from learnerfix_nn.tasks.spell.model import SpellModel
from learnerfix_nn.tasks.spell.results import Decision
from learnerfix_nn.text.document import Sentence

_BATCH_SUBWORDS = 2048


class Lattice(NamedTuple):
    graph: Graph
    tensors: Tensors


class Weights(NamedTuple):
    """Added to a correction's score. `non_word` is the paper's λ, on the candidates for unknown words."""

    non_word: float = 0.0
    real_word: float = 0.0


class Speller:
    def __init__(self, model: SpellModel, runtime: Runtime) -> None:
        self.model, self._runtime = model, runtime
        self._featuriser = Featuriser(model.encoder.subwords)

    def lattices(
        self, text: str, sentences: Sequence[Sentence], proposer: Proposer, chosen: Sequence[Sentence] | None = None
    ) -> Iterator[Lattice]:
        """For a document's `sentences`, or only for the `chosen` among them."""
        in_document = Counter(token.text.lower() for sentence in sentences for token in sentence)
        for sentence in sentences if chosen is None else chosen:
            graph = build_graph(text, sentence, None if self.model.mode == "tagging" else proposer)
            yield Lattice(graph, self._featuriser.tensors(graph, proposer, in_document))

    def decide(self, lattices: Sequence[Lattice], weights: Weights) -> list[Decision]:
        return self.decide_each(lattices, [weights])[0]

    @torch.no_grad()
    def decide_each(self, lattices: Sequence[Lattice], trials: Sequence[Weights]) -> list[list[Decision]]:
        """The decisions under each of several weights, from one pass of the network."""
        found: list[dict[int, Decision]] = [{} for _ in trials]
        for indices in batches_by_length([len(lattice.tensors["ids"]) for lattice in lattices], _BATCH_SUBWORDS):
            batch = collate([lattices[index].tensors for index in indices], self._runtime.device)
            with self._runtime.autocast():
                word_scores, tag_scores = self.model.score(batch)
            confidences = self.model.confidence(word_scores, tag_scores, batch).tolist()
            for decisions, weights in zip(found, trials, strict=True):
                tags = self.model.decode(word_scores + _bonus(batch, weights), tag_scores, batch).tolist()
                for row, index in enumerate(indices):
                    decisions[index] = Decision(lattices[index].graph, tags[row], confidences[row])
        return [[decisions[index] for index in range(len(lattices))] for decisions in found]


def _bonus(batch: Tensors, weights: Weights) -> Tensor:
    """Once for each correction, however many words it has."""
    by_kind = torch.tensor([0.0, *weights], device=batch["kind"].device)
    return (by_kind[batch["kind"]] * batch["opens"])[..., None]
