"""The embedding of a place in its context. Places that need the same correction lie close together."""

from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import avg_pool1d, gelu, normalize, pad

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime

PLACE_WIDTH, MEANING_WIDTH = 64, 32
VECTOR_WIDTH = PLACE_WIDTH + 1 + 3 * MEANING_WIDTH  # The place, how wrong it looks, and the paper's three words.

Span = tuple[int, int]

_HIDDEN = 256
_LONGEST_SPAN = 4
_LONGEST_WORD = 32  # Letters. A longer one is code or an address, and its beginning says enough.
_DROPOUT = 0.15
_BATCH_SUBWORDS = 1024


def subword_inputs(parse: Parse, encoder: Encoder) -> tuple[Tensors, Tensor]:
    """Give a sentence as the encoder reads it, and the position of each letter's subword, with the end mark's last."""
    letters = [letter if i < _LONGEST_WORD else "" for word in parse.words for i, letter in enumerate(word.text)]
    ids, firsts = encoder.subwords.encode(letters, [""] * len(letters))
    framed = torch.tensor(encoder.subwords.framed(ids[: encoder.window - 2]))
    mask = torch.ones_like(framed, dtype=torch.bool)
    subwords = {"ids": framed, "ids_mask": mask, "positions": torch.arange(len(framed)), "positions_mask": mask.clone()}
    return subwords, torch.tensor([*(firsts + 1).tolist(), len(framed)]).clamp(max=len(framed) - 1)


def place_inputs(parse: Parse, spans: Sequence[Span], encoder: Encoder) -> Tensors:
    """A place is seen at the word before it, at its first and last words, and at the word after it."""
    subwords, of_letter = subword_inputs(parse, encoder)
    of_word = pad(of_letter[parse.edges], (1, 0))
    rows, sizes = [], []
    for start, end in spans:
        first, stop = parse.word_span(start, end)
        rows.append((first - 1, first, stop - 1, stop, *parse.roles(start, end)))
        sizes.append(min(stop - first, _LONGEST_SPAN))
    places = of_word[torch.tensor(rows, dtype=torch.long).reshape(-1, 7) + 1]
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
        return self.embed_places(self.encoder(batch), batch)

    def embed_places(self, states: Tensor, batch: Tensors) -> Tensor:
        """Do the same from the encoder's states."""
        states, places = states.float(), batch["places"]
        sides = self.sides(self.dropout(self.norm(states))).chunk(4, -1)
        hidden = self.sizes(batch["sizes"]) + sum(gather(side, places[..., i]) for i, side in enumerate(sides))
        place, error_logit = self.output(self.dropout(gelu(hidden))).float().split([PLACE_WIDTH, 1], -1)
        # Clamped, because a few huge dimensions would otherwise make all words look alike.
        folded = avg_pool1d(states.clamp(-1, 1), states.size(-1) // MEANING_WIDTH)[..., :MEANING_WIDTH]
        meanings = gather(normalize(folded, dim=-1), places[..., 4:].flatten(1)).unflatten(1, (-1, 3)).flatten(2)
        return torch.cat([normalize(place, dim=-1), error_logit, meanings], -1)


@torch.no_grad()
def read(encoder: Encoder, runtime: Runtime, parses: Sequence[Parse]) -> list[Tensor]:
    """Give the encoder's states for each sentence: [subwords, width]."""
    examples = [subword_inputs(parse, encoder)[0] for parse in parses]
    states: dict[int, Tensor] = {}
    lengths = [len(example["ids"]) for example in examples]
    for indices in batches_by_length(lengths, runtime.budget(_BATCH_SUBWORDS)):
        with runtime.autocast():
            found = encoder(collate([examples[index] for index in indices], runtime.device))
        states |= {index: rows[: lengths[index]] for index, rows in zip(indices, found, strict=True)}
    return [states[index] for index in range(len(parses))]


@torch.no_grad()
def embed(
    retriever: Retriever | None,
    runtime: Runtime,
    places: Sequence[tuple[Parse, Sequence[Span]]],
    states: Sequence[Tensor] | None = None,
) -> list[NDArray[np.float16]]:
    """Embed the places of each parse, from its `states` if it has been read: [spans, VECTOR_WIDTH].

    They are zero in a model that has no retriever.
    """
    vectors = [np.zeros((len(spans), VECTOR_WIDTH), np.float16) for _, spans in places]
    if not retriever:
        return vectors
    wanted = [index for index, (_, spans) in enumerate(places) if spans]
    known = [states[i] for i in wanted] if states else read(retriever.encoder, runtime, [places[i][0] for i in wanted])
    for indices in batches_by_length(list(map(len, known)), runtime.budget(_BATCH_SUBWORDS)):
        examples = [place_inputs(*places[wanted[i]], retriever.encoder) | {"states": known[i]} for i in indices]
        batch = collate(examples, runtime.device)
        with runtime.autocast():
            found = retriever.embed_places(batch["states"], batch)
        for index, rows in zip(indices, found.cpu().numpy(), strict=True):
            vectors[wanted[index]][:] = rows[: len(vectors[wanted[index]])]
    return vectors
