"""Cheap ways to tune a BERT-style layer."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import scaled_dot_product_attention


class LoRALinear(nn.Module):
    """A frozen linear map plus a trained low-rank one (LoRA), which starts at zero."""

    def __init__(self, frozen: nn.Linear, rank: int) -> None:
        super().__init__()
        self.frozen: Any = frozen  # Training in int8 puts another kind of map here.
        self.down = nn.Linear(frozen.in_features, rank, bias=False)
        self.up = nn.Linear(rank, frozen.out_features, bias=False)
        nn.init.zeros_(self.up.weight)

    def forward(self, inputs: Tensor) -> Tensor:
        if not self.training or not isinstance(self.frozen, nn.Linear):
            return self.frozen(inputs) + self.up(self.down(inputs))
        # The same sum with one cast and no second tensor of the output's size, which saves a fifth of a step.
        rows = inputs.flatten(0, -2).to(self.frozen.weight.dtype)
        outputs = self.frozen(rows)
        return outputs.addmm_(self.down(rows), self.up.weight.to(outputs.dtype).T).unflatten(0, inputs.shape[:-1])


def add_adapters(layer: nn.Module, rank: int) -> None:
    """Adapt every linear map but the keys and values: `run_focused` applies those to all of the text."""
    for parent in list(layer.modules()):
        for name, child in list(parent.named_children()):
            if isinstance(child, nn.Linear) and name not in ("key", "value"):
                setattr(parent, name, LoRALinear(child, rank))


@torch.no_grad()
def merge_adapters(network: nn.Module) -> None:
    """Fold each adapter into a new copy of its map, which then costs no more than it did before tuning."""
    for parent in list(network.modules()):
        for name, child in list(parent.named_children()):
            if isinstance(child, LoRALinear):
                child.frozen.weight = nn.Parameter(child.frozen.weight + child.up.weight @ child.down.weight)
                setattr(parent, name, child.frozen)


def run_whole(layer: Any, states: Tensor, mask: Tensor) -> Tensor:
    """Run a layer at every position.

    states: [batch, length, width]; mask: [batch, length].
    """
    queries, keys, values = (_by_head(layer, name, states) for name in ("query", "key", "value"))
    hidden = mask[:, None, None].to(queries.dtype).log()  # As booleans, it would export to a slower graph.
    if queries.dtype == torch.float32 and torch.is_autocast_enabled("cpu"):
        # From int8 maps. On a CPU, two products in bf16 are up to twice as fast as the fused kernel.
        scores = queries * queries.size(-1) ** -0.5 @ keys.mT
        return _finish(layer, scores.add_(hidden.to(scores.dtype)).softmax(-1) @ values, states)
    return _finish(layer, scaled_dot_product_attention(queries, keys, values, attn_mask=hidden), states)


def run_unfused(layer: Any, states: Tensor, mask: Tensor) -> Tensor:
    """Do as `run_whole` does in plain products, for a compiler. On a CPU the fused kernel is slow backwards."""
    queries, keys, values = (_by_head(layer, name, states) for name in ("query", "key", "value"))
    scores = queries * queries.size(-1) ** -0.5 @ keys.mT
    weights = scores.masked_fill(~mask[:, None, None], torch.finfo(scores.dtype).min).softmax(-1)
    return _finish(layer, weights @ values, states)


def run_focused(layer: Any, focus: Tensor, context: Tensor, visible: Tensor) -> Tensor:
    """Run a layer for the `focus` positions alone. They attend to one another and to a `context` that stays fixed.

    focus: [batch, count, width]; context: [batch, length, width]; visible: [batch, count + length].
    """
    # The two parts stay apart, so that no gradient is computed for the context, which is most of the text.
    queries = _by_head(layer, "query", focus)
    queries = queries * queries.size(-1) ** -0.5
    scores = torch.cat([queries @ _by_head(layer, "key", part).mT for part in (focus, context)], -1)
    weights = scores.masked_fill(~visible[:, None, None], -torch.inf).softmax(-1)
    on_focus, on_context = weights.split([focus.size(1), context.size(1)], -1)
    mixed = on_focus @ _by_head(layer, "value", focus) + on_context @ _by_head(layer, "value", context)
    return _finish(layer, mixed, focus)


def _by_head(layer: Any, projection: str, states: Tensor) -> Tensor:
    attention = layer.attention.self
    return getattr(attention, projection)(states).unflatten(-1, (attention.num_attention_heads, -1)).transpose(1, 2)


def _finish(layer: Any, mixed: Tensor, inputs: Tensor) -> Tensor:
    attended = layer.attention.output(mixed.transpose(1, 2).flatten(2), inputs)
    return layer.output(layer.intermediate(attended), attended)
