"""A neural judge of each change. It compares how the encoder reads the place before the change and after it."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, gelu

from learnerfix_nn.english.spacing import natural_gaps
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.text.token_edits import Words

EDITED = "edited_"  # Before the names of the tensors of a sentence with its changes made.

_WIDTH = 256
_DROPOUT = 0.15


def reading(words: Words, spans: Sequence[tuple[int, int]], encoder: Encoder) -> Tensors:
    """The encoder looks at each span's first word, and at the word that follows the span."""
    ids, firsts = encoder.subwords.encode(words, natural_gaps(words))
    framed = torch.tensor(encoder.subwords.framed(ids[: encoder.window - 2]))
    places = torch.tensor([*(firsts + 1).tolist(), len(framed)]).clamp(max=len(framed) - 1)
    positions, ends = places[torch.tensor(spans)].unique(return_inverse=True)
    masks = {"ids_mask": framed, "positions_mask": positions}
    return {"ids": framed, "positions": positions, "ends": ends} | {
        name: torch.ones_like(tensor, dtype=torch.bool) for name, tensor in masks.items()
    }


class Judge(nn.Module):
    def __init__(self, encoder: Encoder) -> None:
        super().__init__()
        self.encoder = encoder
        self.dropout = nn.Dropout(_DROPOUT)
        self.place = nn.Linear(2 * encoder.width, _WIDTH)
        self.hidden = nn.Linear(3 * _WIDTH, _WIDTH)
        self.verdict = nn.Linear(_WIDTH, 1)

    def forward(self, batch: Tensors) -> Tensor:
        return binary_cross_entropy_with_logits(self.log_odds(batch), batch["right"][batch["mask"]].float())

    def log_odds(self, batch: Tensors) -> Tensor:
        """Of each change in a batch of sentence pairs: [changes]."""
        edited = {name.removeprefix(EDITED): tensor for name, tensor in batch.items() if name.startswith(EDITED)}
        return self.compare(self.read(batch), self.read(edited))[batch["mask"]]

    def read(self, batch: Tensors) -> Tensor:
        """[batch, spans, width]"""
        states = gather(self.encoder(batch), batch["ends"].flatten(1)).unflatten(1, (-1, 2)).flatten(2)
        return gelu(self.place(self.dropout(states))).float()

    def compare(self, before: Tensor, after: Tensor) -> Tensor:
        hidden = gelu(self.hidden(self.dropout(torch.cat([before, after, before * after], -1))))
        return self.verdict(hidden).squeeze(-1).float()
