"""The embedding of a place in its context. Places that need the same correction lie close together."""

from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import avg_pool1d, gelu, normalize

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime

PLACE_WIDTH, MEANING_WIDTH = 64, 32
VECTOR_WIDTH = PLACE_WIDTH + 1 + 3 * MEANING_WIDTH  # The place, how wrong it looks, and the paper's three words.

Span = tuple[int, int]

_HIDDEN = 256
_LONGEST_SPAN = 4
_DROPOUT = 0.15
_BATCH_SUBWORDS = 1024


def place_inputs(parse: Parse, spans: Sequence[Span], encoder: Encoder) -> Tensors:
    """A place is seen at the word before it, at its first and last words, and at the word after it."""
    ids, firsts = encoder.subwords.encode([word.text for word in parse.words], [""] * len(parse.words))
    framed = torch.tensor(encoder.subwords.framed(ids[: encoder.window - 2]))
    of_word = torch.tensor([0, *(firsts + 1).tolist(), len(framed)]).clamp(max=len(framed) - 1)
    rows, sizes = [], []
    for start, end in spans:
        first, stop = parse.word_span(start, end)
        rows.append((first - 1, first, stop - 1, stop, *parse.roles(start, end)))
        sizes.append(min(stop - first, _LONGEST_SPAN))
    places = of_word[torch.tensor(rows, dtype=torch.long).reshape(-1, 7) + 1]
    mask = torch.ones_like(framed, dtype=torch.bool)
    subwords = {"ids": framed, "ids_mask": mask, "positions": torch.arange(len(framed)), "positions_mask": mask.clone()}
    return subwords | {"places": places, "sizes": torch.tensor(sizes, dtype=torch.long)}


class Retriever(nn.Module):
    def __init__(self, encoder: Encoder) -> None:
        super().__init__()
        self.encoder = encoder
        self.norm = nn.LayerNorm(encoder.width)
        self.dropout = nn.Dropout(_DROPOUT)
        self.sides = nn.Linear(encoder.width, 4 * _HIDDEN)
        self.sizes = nn.Embedding(_LONGEST_SPAN + 1, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, PLACE_WIDTH + 1)

    def forward(self, batch: Tensors) -> Tensor:
        """Embed each place: [batch, places, VECTOR_WIDTH]."""
        states, places = self.encoder(batch).float(), batch["places"]
        sides = self.sides(self.dropout(self.norm(states))).chunk(4, -1)
        hidden = self.sizes(batch["sizes"]) + sum(gather(side, places[..., i]) for i, side in enumerate(sides))
        place, error_logit = self.output(self.dropout(gelu(hidden))).float().split([PLACE_WIDTH, 1], -1)
        # Clamped, because a few huge dimensions would otherwise make all words look alike.
        folded = avg_pool1d(states.clamp(-1, 1), states.size(-1) // MEANING_WIDTH)[..., :MEANING_WIDTH]
        meanings = gather(normalize(folded, dim=-1), places[..., 4:].flatten(1)).unflatten(1, (-1, 3)).flatten(2)
        return torch.cat([normalize(place, dim=-1), error_logit, meanings], -1)


@torch.no_grad()
def embed(
    retriever: Retriever | None, runtime: Runtime, places: Sequence[tuple[Parse, Sequence[Span]]]
) -> list[NDArray[np.float16]]:
    """Embed the places of each parse: [spans, VECTOR_WIDTH]. They are zero in a model that has no retriever."""
    vectors = [np.zeros((len(spans), VECTOR_WIDTH), np.float16) for _, spans in places]
    if retriever:
        wanted = [index for index, (_, spans) in enumerate(places) if spans]
        examples = [place_inputs(*places[index], retriever.encoder) for index in wanted]
        for indices in batches_by_length(
            [len(example["ids"]) for example in examples], runtime.budget(_BATCH_SUBWORDS)
        ):
            with runtime.autocast():
                found = retriever(collate([examples[index] for index in indices], runtime.device))
            for index, rows in zip(indices, found.cpu().numpy(), strict=True):
                vectors[wanted[index]][:] = rows[: len(vectors[wanted[index]])]
    return vectors
