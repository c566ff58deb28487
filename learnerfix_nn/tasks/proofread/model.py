"""The check: how likely each proposal is to be an edit that the team would make."""

from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, pad

from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.building import build_encoder, optional_encoder
from learnerfix_nn.layers.masked_language_model import MaskedLanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.features import EVIDENCE
from learnerfix_nn.tasks.proofread.formula import FormulaCheck
from learnerfix_nn.tasks.proofread.proposals import Shortlist
from learnerfix_nn.tasks.proofread.result_check import ResultCheck
from learnerfix_nn.tasks.proofread.retriever import Retriever
from learnerfix_nn.tasks.proofread.slips.detector import SlipDetector

_WIDTH = 96
_DROPOUT = 0.2
_BATCH_SENTENCES = 128


class ProposalScorer(nn.Module):
    """Scores each proposal alone, and then beside those that agree with it, those that conflict, and the rest.

    The `retriever` does not learn here: what it says comes in the batch.
    """

    former_names = (("first_verdict", "edit_logit"),)
    fixed_threshold = None  # Each history tunes its own.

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
        self.edit_logit = nn.Linear(_WIDTH, 1)
        self.together = nn.Sequential(
            nn.Dropout(_DROPOUT), nn.Linear(2 * _WIDTH + 5, _WIDTH), nn.GELU(), nn.Linear(_WIDTH, 1)
        )

    def forward(self, batch: Tensors) -> Tensor:
        right, mask = batch["right"].float(), batch["mask"]
        losses = [binary_cross_entropy_with_logits(logits, right, reduction="none") for logits in self.logits(batch)]
        return ((0.3 * losses[0] + losses[1]) * mask).sum() / len(mask)

    def logits(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Score each proposal alone, and then in context: [batch, proposals] twice."""
        with torch.autocast(batch["mask"].device.type, enabled=False):
            inputs = [batch[name].float() for name in self.groups]
            if "word_match" in self.groups:
                inputs.append(self.alpha_beta @ batch["word_match"].float().unflatten(-1, (2, 3)))
            hidden = self.alone(torch.cat(inputs, -1))
            alone = self.edit_logit(hidden).squeeze(-1)

            starts, ends = batch["spans"].unbind(-1)
            near = (starts[:, :, None] <= ends[:, None] + 1) & (starts[:, None] <= ends[:, :, None] + 1)
            same, present = batch["results"][:, :, None] == batch["results"][:, None], batch["mask"][:, None]
            hidden_from = ~same | (~present & batch["mask"][..., None])
            attention = alone[:, None].masked_fill(hidden_from, -torch.inf).softmax(-1)
            groups = (same & present, near & ~same & present, ~near & ~same & present)
            members = [alone[:, None].masked_fill(~group, -torch.inf) for group in groups]
            pools = [pad(logits, (0, 1), value=-6).logsumexp(-1) for logits in members]
            shares = [(pools[0] - other).sigmoid() for other in pools[1:]]
            beside = torch.stack([*(pooled / 3 for pooled in pools), *shares], -1)
            return alone, pools[0] + self.together(torch.cat([hidden, attention @ hidden, beside], -1)).squeeze(-1)


Check = ProposalScorer | FormulaCheck


@torch.no_grad()
def edit_logits(scorer: Check, runtime: Runtime, shortlists: Sequence[Shortlist]) -> list[list[float]]:
    """The log odds of each sentence's proposals."""
    examples, rows = [tensors for proposals, tensors in shortlists if proposals], []
    for start in range(0, len(examples), _BATCH_SENTENCES):
        rows += scorer.logits(collate(examples[start : start + _BATCH_SENTENCES], runtime.device))[1].tolist()
    in_order = iter(rows)
    return [next(in_order)[: len(proposals)] if proposals else [] for proposals, _ in shortlists]


class ReadingModel(nn.Module):
    """The scorer and the slip detector propose, and a check that reads each result decides."""

    def __init__(self, scorer: ProposalScorer, language_model: MaskedLanguageModel, reads_cases: bool) -> None:
        super().__init__()
        self.scorer, self.language_model, self.check = scorer, language_model, ResultCheck(reads_cases)
        self.detector = SlipDetector(scorer.retriever.encoder.width) if scorer.retriever else None


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> Check | ReadingModel:
    """Make the networks that a checkpoint describes, with their weights still to load."""
    if settings.get("formula"):
        return FormulaCheck(**settings["formula"])
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    scorer = ProposalScorer(settings["evidence"], Retriever(encoder) if encoder else None)
    if not settings.get("language_model"):
        return scorer
    reader = build_encoder(settings["language_model"], None)
    language_model = MaskedLanguageModel(reader, vocabulary["mask"], vocabulary["japanese"])
    return ReadingModel(scorer, language_model, settings.get("reads_cases", False))
