"""A frozen left-to-right language model."""

from typing import Any

import torch
from torch import Tensor, nn

from learnerfix_nn.layers import backbones


class LanguageModel(nn.Module):
    def __init__(self, name: str, revision: str | None = None) -> None:
        super().__init__()
        self.backbone: Any
        self.backbone, self.subwords = backbones.pretrained(name, head="AutoModelForCausalLM", revision=revision)
        self.backbone.requires_grad_(False)
        config = self.backbone.config
        self.start: int = config.eos_token_id if config.bos_token_id is None else config.bos_token_id
        self.window: int = config.max_position_embeddings - 1

    def forward(self, ids: Tensor) -> Tensor:
        """The log probability of each subword, [batch, length]. Padding comes last, so it needs no mask."""
        before = torch.cat([torch.full_like(ids[:, :1], self.start), ids[:, :-1]], 1)
        logits = self.backbone(input_ids=before, use_cache=False).logits
        return logits.float().log_softmax(-1).gather(2, ids[..., None]).squeeze(-1)
