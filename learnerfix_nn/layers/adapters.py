"""Cheap ways to tune a BERT-style layer."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import scaled_dot_product_attention


class LowRank(nn.Module):
    """A frozen linear map plus a trained low-rank one (LoRA), which starts at zero."""

    def __init__(self, frozen: nn.Linear, rank: int) -> None:
        super().__init__()
        self.frozen = frozen
        self.down = nn.Linear(frozen.in_features, rank, bias=False)
        self.up = nn.Linear(rank, frozen.out_features, bias=False)
        nn.init.zeros_(self.up.weight)

    def forward(self, inputs: Tensor) -> Tensor:
        return self.frozen(inputs) + self.up(self.down(inputs))


def add_adapters(layer: nn.Module, rank: int) -> None:
    """Adapt every linear map but the keys and values: `run_focused` applies those to all of the text."""
    for parent in list(layer.modules()):
        for name, child in list(parent.named_children()):
            if isinstance(child, nn.Linear) and name not in ("key", "value"):
                setattr(parent, name, LowRank(child, rank))


def run_focused(layer: Any, focus: Tensor, context: Tensor, visible: Tensor) -> Tensor:
    """Run a layer for the `focus` positions alone. They attend to one another and to a `context` that stays fixed.

    focus: [batch, count, width]; context: [batch, length, width]; visible: [batch, count + length].
    """
    attention = layer.attention.self

    def by_head(states: Tensor) -> Tensor:
        return states.unflatten(-1, (attention.num_attention_heads, -1)).transpose(1, 2)

    # Projected apart, so that no gradient is computed for the context.
    keys, values = (torch.cat([project(focus), project(context)], 1) for project in (attention.key, attention.value))
    mixed = scaled_dot_product_attention(
        by_head(attention.query(focus)), by_head(keys), by_head(values), attn_mask=visible[:, None, None]
    )
    attended = layer.attention.output(mixed.transpose(1, 2).flatten(2), focus)
    return layer.output(layer.intermediate(attended), attended)
