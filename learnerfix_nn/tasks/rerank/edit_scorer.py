"""Scores an edit by comparing how the encoder reads its span before and after it. Settings call this the judge."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, gelu

from learnerfix_nn.english.reading.tokenise import natural_gaps
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.text.token_edits import Words

EDITED = "edited_"  # Before the names of the tensors of a sentence with its edits made.

_WIDTH = 256
_DROPOUT = 0.15


def encode_spans(words: Words, spans: Sequence[tuple[int, int]], encoder: Encoder) -> Tensors:
    """The encoder looks at each span's first word, and at the word that follows the span."""
    ids, firsts = encoder.subwords.encode(words, natural_gaps(words))
    framed = torch.tensor(encoder.subwords.framed(ids[: encoder.window - 2]))
    places = torch.tensor([*(firsts + 1).tolist(), len(framed)]).clamp(max=len(framed) - 1)
    positions, ends = places[torch.tensor(spans)].unique(return_inverse=True)
    masks = {"ids_mask": torch.ones_like(framed).bool(), "positions_mask": torch.ones_like(positions).bool()}
    return {"ids": framed, "positions": positions, "ends": ends} | masks


class EditScorer(nn.Module):
    former_names = (("verdict", "edit_logit"),)

    def __init__(self, encoder: Encoder) -> None:
        super().__init__()
        self.encoder = encoder
        self.dropout = nn.Dropout(_DROPOUT)
        self.place = nn.Linear(2 * encoder.width, _WIDTH)
        self.hidden = nn.Linear(3 * _WIDTH, _WIDTH)
        self.edit_logit = nn.Linear(_WIDTH, 1)

    def forward(self, batch: Tensors) -> Tensor:
        return binary_cross_entropy_with_logits(self.logits(batch), batch["right"][batch["mask"]].float())

    def logits(self, batch: Tensors) -> Tensor:
        """Score each edit in a batch of sentence pairs: [edits]."""
        edited = {name.removeprefix(EDITED): tensor for name, tensor in batch.items() if name.startswith(EDITED)}
        return self.compare(self.read(batch), self.read(edited))[batch["mask"]]

    def read(self, batch: Tensors) -> Tensor:
        """Give the state of each span: [batch, spans, width]."""
        states = gather(self.encoder(batch), batch["ends"].flatten(1)).unflatten(1, (-1, 2)).flatten(2)
        return gelu(self.place(self.dropout(states))).float()

    def compare(self, before: Tensor, after: Tensor) -> Tensor:
        """Score edits from the states of their spans before and after."""
        hidden = gelu(self.hidden(self.dropout(torch.cat([before, after, before * after], -1))))
        return self.edit_logit(hidden).squeeze(-1).float()
