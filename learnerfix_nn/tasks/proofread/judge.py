"""The check: how likely each proposal is to be an edit that the team would make."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, pad

from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.proposals import EVIDENCE, Proposed
from learnerfix_nn.tasks.proofread.retriever import Retriever

_WIDTH = 96
_DROPOUT = 0.2
_BATCH_SENTENCES = 128


class Judge(nn.Module):
    """Weighs each proposal alone, and then beside those that agree with it, its rivals, and the rest of the sentence.

    The `retriever` does not learn here: what it says comes in the batch.
    """

    def __init__(self, evidence: dict[str, bool], retriever: Retriever | None) -> None:
        super().__init__()
        self.retriever, self.groups = retriever, [name for name in EVIDENCE if evidence[name]]
        for name in evidence.keys() - EVIDENCE.keys():
            raise unknown("evidence", name, EVIDENCE)
        if not self.groups:
            raise InputError("switch on at least one of task.evidence")
        self.alpha_beta = nn.Parameter(torch.ones(2))
        inputs = sum(EVIDENCE[name] for name in self.groups) + 3 * evidence["word_match"]
        self.alone = nn.Sequential(
            nn.Linear(inputs, 2 * _WIDTH), nn.GELU(), nn.Dropout(_DROPOUT), nn.Linear(2 * _WIDTH, _WIDTH), nn.GELU()
        )
        self.first_verdict = nn.Linear(_WIDTH, 1)
        self.together = nn.Sequential(
            nn.Dropout(_DROPOUT), nn.Linear(2 * _WIDTH + 5, _WIDTH), nn.GELU(), nn.Linear(_WIDTH, 1)
        )

    def forward(self, batch: Tensors) -> Tensor:
        right, mask = batch["right"].float(), batch["mask"]
        losses = [binary_cross_entropy_with_logits(own, right, reduction="none") for own in self.log_odds(batch)]
        return ((0.3 * losses[0] + losses[1]) * mask).sum() / len(mask)

    def log_odds(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Of each proposal alone, and then in company: [batch, proposals] twice."""
        with torch.autocast(batch["mask"].device.type, enabled=False):
            inputs = [batch[name].float() for name in self.groups]
            if "word_match" in self.groups:
                inputs.append(self.alpha_beta @ batch["word_match"].float().unflatten(-1, (2, 3)))
            hidden = self.alone(torch.cat(inputs, -1))
            alone = self.first_verdict(hidden).squeeze(-1)

            starts, ends = batch["spans"].unbind(-1)
            near = (starts[:, :, None] <= ends[:, None] + 1) & (starts[:, None] <= ends[:, :, None] + 1)
            same, present = batch["results"][:, :, None] == batch["results"][:, None], batch["mask"][:, None]
            allies = alone[:, None].masked_fill(~same | (~present & batch["mask"][..., None]), -torch.inf).softmax(-1)
            company = [
                pad(alone[:, None].masked_fill(~(own & present), -torch.inf), (0, 1), value=-6).logsumexp(-1)
                for own in (same, near & ~same, ~near & ~same)
            ]
            shares = [(company[0] - other).sigmoid() for other in company[1:]]
            beside = torch.stack([*(own / 3 for own in company), *shares], -1)
            return alone, company[0] + self.together(torch.cat([hidden, allies @ hidden, beside], -1)).squeeze(-1)


@torch.no_grad()
def check(judge: Judge, runtime: Runtime, sentences: Sequence[Proposed]) -> list[list[float]]:
    """The log odds of each sentence's proposals."""
    examples, rows = [own.tensors for own in sentences if own.proposals], []
    for start in range(0, len(examples), _BATCH_SENTENCES):
        rows += judge.log_odds(collate(examples[start : start + _BATCH_SENTENCES], runtime.device))[1].tolist()
    in_order = iter(rows)
    return [next(in_order)[: len(own.proposals)] if own.proposals else [] for own in sentences]
