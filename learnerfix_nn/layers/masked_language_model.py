"""A frozen masked language model, which says how well a subword fits between its neighbours."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import gelu

from learnerfix_nn.layers.backbones import MaskedWordHead
from learnerfix_nn.layers.batching import batches_by_length, collate
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime

_BATCH_SUBWORDS = 512


class Cloze(NamedTuple):
    """Subwords, and the places of those to hide."""

    ids: Sequence[int]
    places: Sequence[int]


class MaskedLanguageModel(nn.Module):
    """It chooses among the `known` subwords alone, since one language needs a tenth of a multilingual vocabulary.

    Its head is pretrained like its encoder, but is small, and is stored with the trained weights.
    """

    def __init__(self, encoder: Encoder, mask_id: int, known: Sequence[int]) -> None:
        super().__init__()
        self.encoder, self._mask_id = encoder, mask_id
        self.dense, self.norm = nn.Linear(encoder.width, encoder.width), nn.LayerNorm(encoder.width)
        self.bias = nn.Parameter(torch.zeros(len(known) + 1))  # The last is for any other subword.
        self._column = {subword: column for column, subword in enumerate(known)}
        self.outputs: Tensor
        self.register_buffer("outputs", encoder.embed(torch.tensor(known)).detach(), persistent=False)

    @torch.no_grad()
    def log_probs(self, clozes: Sequence[Cloze], runtime: Runtime) -> list[list[float]]:
        """Give the log probability of each hidden subword. Clozes that differ only in those share a pass."""
        sharing = defaultdict(list)
        for number, (ids, places) in enumerate(clozes):
            sharing[tuple(self._mask_id if i in places else subword for i, subword in enumerate(ids))].append(number)
        texts = list(sharing)
        found: dict[int, list[float]] = {}
        for indices in batches_by_length([len(ids) + 2 for ids in texts], runtime.budget(_BATCH_SUBWORDS)):
            asked = [(row, number) for row, index in enumerate(indices) for number in sharing[texts[index]]]
            blanks = [(row, i + 1, clozes[number].ids[i]) for row, number in asked for i in clozes[number].places]
            with runtime.autocast():
                in_order = iter(self._fill([texts[index] for index in indices], blanks, runtime.device).tolist())
            found |= {number: [next(in_order) for _ in clozes[number].places] for _, number in asked}
        return [found[number] for number in range(len(clozes))]

    def _fill(self, texts: list[tuple[int, ...]], blanks: list[tuple[int, int, int]], device: torch.device) -> Tensor:
        """Each blank is a text's number, a position in it, and the subword that stood there."""
        framed = (torch.tensor(self.encoder.subwords.framed(ids)) for ids in texts)
        rows, positions, answers = torch.tensor(blanks, device=device).T
        states = self.encoder.everywhere(**collate([{"ids": ids, "mask": ids >= 0} for ids in framed], device))
        hidden = self.norm(gelu(self.dense(states[rows, positions].float()))).float()

        columns = torch.tensor([self._column.get(answer, -1) for _, _, answer in blanks], device=device)
        own = (hidden * self.encoder.embed(answers)).sum(-1) + self.bias[columns]
        total = ((hidden @ self.outputs.T).float() + self.bias[:-1]).logsumexp(-1)
        return own - torch.where(columns < 0, total.logaddexp(own), total)

    @torch.no_grad()
    def take_head(self, head: MaskedWordHead) -> None:
        """Copy the pretrained head."""
        for ours, theirs in ((self.dense, head.dense), (self.norm, head.norm)):
            ours.load_state_dict({"bias": torch.zeros_like(ours.bias)} | theirs.state_dict())  # Some have none.
        if head.bias is not None:
            self.bias.copy_(torch.cat([head.bias[list(self._column)], head.bias.mean()[None]]))
