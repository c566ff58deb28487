"""The contextual encoder that tasks share, and the choice of how much of it to train."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn
from torch.utils.checkpoint import checkpoint

from learnerfix_nn.errors import InputError
from learnerfix_nn.layers import backbones, bert
from learnerfix_nn.layers.adapters import add_adapters, run_focused, run_whole
from learnerfix_nn.layers.batching import Tensors, Window, gather, windows
from learnerfix_nn.layers.subwords import Pieces, Subwords

log = logging.getLogger(__name__)

_MAX_WINDOW = 512
_BERT_LAYOUT = ("bert", "roberta", "xlm-roberta", "camembert")


@dataclass(frozen=True)
class EncoderSettings:
    name: str | None = None  # A hub name or a folder; None trains from scratch.
    layers: int | None = None  # Use only the first few.
    tuned_layers: int | None = None  # Train only the top few; None trains them all.
    tune_embeddings: bool = False
    adapter_rank: int = 0  # Above 0, train adapters in place of the layers' own weights.
    focus: bool = False  # Run the tuned layers only where the task looks, over cached lower layers.
    dropout: float = 0.0
    width: int = 128  # From scratch only.
    vocabulary_size: int = 4000  # From scratch only.
    revision: str | None = None  # Of the pretrained weights. A run fills it in.


def pinned(settings: EncoderSettings) -> EncoderSettings:
    """Fill in the revision of the weights as they are now, and ask for no more layers than they have."""
    if not settings.name:
        return settings
    is_folder = Path(settings.name).is_dir()
    revision, depth = backbones.identify(settings.name, settings.revision)
    if settings.layers and depth and settings.layers > depth:
        log.warning("%s has %d layers, not %d, so all of them are used.", settings.name, depth, settings.layers)
        settings = replace(settings, layers=depth)
    # A branch or a tag may move, so the commit is recorded. A folder keeps its digest, against which it is checked.
    return replace(settings, revision=(settings.revision or revision) if is_folder else revision)


def _backbone(settings: EncoderSettings, pieces: Pieces | None, training: bool) -> tuple[Any, Subwords]:
    if not settings.name:
        return backbones.from_scratch(pieces or [], settings.layers or 2, settings.width)
    light = None if training else bert.from_cache(settings.name, settings.layers, settings.revision)
    return light or backbones.pretrained(settings.name, settings.layers, revision=settings.revision)


class Encoder(nn.Module):
    """Reads `ids` and `ids_mask` from a batch, and gives a vector for each of its `positions`."""

    def __init__(self, settings: EncoderSettings, pieces: Pieces | None = None, training: bool = True) -> None:
        super().__init__()
        self.settings = settings
        self.backbone: Any
        self.backbone, self.subwords = _backbone(settings, pieces, training)
        config = self.backbone.config
        self.width: int = config.hidden_size
        # RoBERTa spends two of its positions on padding.
        self.window = min(_MAX_WINDOW, getattr(config, "max_position_embeddings", _MAX_WINDOW)) - 2
        # Any encoder can be tuned, but only these can be taken apart layer by layer.
        self.focused = settings.focus and config.model_type in _BERT_LAYOUT and not settings.tune_embeddings
        self.compiled_layer: Callable[[nn.Module, Tensor, Tensor], Tensor] | None = None  # For training in int8.
        self._recomputes = False
        self.frozen_layers = self._choose_trained_weights()
        for name, module in self.backbone.named_modules():
            if isinstance(module, nn.Dropout):  # On attention weights it would rule out the fused kernel.
                module.p = 0.0 if name.endswith("self.dropout") else settings.dropout

    def _layers(self) -> nn.ModuleList:
        config = self.backbone.config
        lists = (module for module in self.backbone.modules() if isinstance(module, nn.ModuleList))
        stack = next((layers for layers in lists if len(layers) == config.num_hidden_layers), None)
        if not stack or getattr(config, "is_encoder_decoder", False):
            name = self.settings.name
            raise InputError(f"'{name}' is not a plain stack of encoder layers; try FacebookAI/roberta-base")
        return stack

    def _choose_trained_weights(self) -> int:
        settings, layers = self.settings, self._layers()
        frozen = 0 if settings.tuned_layers is None else max(0, len(layers) - settings.tuned_layers)
        if not settings.name and (frozen or settings.adapter_rank or not settings.tune_embeddings):
            raise InputError("an encoder trained from scratch must be trained whole: use encoder=scratch as it is")
        self.backbone.requires_grad_(settings.tune_embeddings)
        if getattr(self.backbone, "pooler", None):
            self.backbone.pooler = None
        for index, layer in enumerate(layers):
            layer.requires_grad_(index >= frozen and not settings.adapter_rank)
            if index >= frozen and settings.adapter_rank:
                add_adapters(layer, settings.adapter_rank)
        return frozen

    @property
    def adapts_whole_text(self) -> bool:
        """Whether it is a BERT whose adapters are trained at every subword, which has quicker ways to run."""
        return bool(self.settings.adapter_rank) and not self.focused and self.backbone.config.model_type in _BERT_LAYOUT

    def prepare_for_cpu_bf16(self) -> None:
        """Training through the whole stack is about twice as fast so."""
        if not self.adapts_whole_text:
            return
        self.backbone.set_attn_implementation("eager")  # The fused kernel's backward pass is four times slower.
        # Or the residual stream would stay in fp32, and be cast again for every product.
        self.backbone.embeddings.register_forward_hook(lambda _module, _inputs, states: states.bfloat16())

    def checkpoint_gradients(self) -> None:
        """Save memory by keeping only each tuned layer's input, and running the layer again for its gradient."""
        if not self._recomputes:
            for layer in self._layers()[self.frozen_layers :]:
                layer.forward = partial(checkpoint, layer.forward, use_reentrant=False)
        self._recomputes = True

    def _through(self, run: Callable[..., Tensor], layer: nn.Module, *inputs: Tensor) -> Tensor:
        return checkpoint(run, layer, *inputs, use_reentrant=False) if self._recomputes else run(layer, *inputs)

    def forward(self, batch: Tensors) -> Tensor:
        """Give the states at a batch's positions: [batch, positions, width]."""
        ids, mask, positions, present = (batch[name] for name in ("ids", "ids_mask", "positions", "positions_mask"))
        if "states" in batch:
            return self._upper(batch["states"], mask, positions, present)
        if self.focused:
            return self._focused_by_window(ids, mask, positions, present)
        parts = []
        for start, stop, keep_start, keep_stop in windows(ids.size(1), self.window):
            states = self.everywhere(ids[:, start:stop], mask[:, start:stop])
            parts.append(states[:, keep_start - start : keep_stop - start])
        return gather(torch.cat(parts, 1), positions)

    def _focused_by_window(self, ids: Tensor, mask: Tensor, positions: Tensor, present: Tensor) -> Tensor:
        """Each position is answered by the one window that keeps it."""
        if ids.size(1) <= self.window:
            return self.at_positions(ids, mask, positions, present)
        states = torch.zeros((), device=ids.device)
        for start, stop, keep_start, keep_stop in windows(ids.size(1), self.window):
            inside = present & (positions >= start) & (positions < stop)
            visible = mask[:, start:stop].clone()
            visible[:, 0] = True  # A short row has nothing in this window, and attention to nothing is not a number.
            found = self.at_positions(ids[:, start:stop], visible, (positions - start) * inside, inside)
            kept = (positions >= keep_start) & (positions < keep_stop)
            states = torch.where(kept[..., None], found, states)
        return states

    def embed(self, ids: Tensor) -> Tensor:
        """Subwords out of context."""
        return self.backbone.get_input_embeddings()(ids)

    def everywhere(self, ids: Tensor, mask: Tensor) -> Tensor:
        """Run all the layers at every subword, for at most one window."""
        if self.compiled_layer is None:
            return self.backbone(input_ids=ids, attention_mask=mask).last_hidden_state
        states = self.backbone.embeddings(input_ids=ids)
        for layer in self.backbone.encoder.layer:
            states = self._through(self.compiled_layer if self.training else run_whole, layer, states, mask)
        return states

    def at_positions(self, ids: Tensor, mask: Tensor, positions: Tensor, present: Tensor) -> Tensor:
        """The frozen layers at every subword, and the tuned ones at `positions` alone, for at most one window."""
        return self._upper(self.lower(ids, mask), mask, positions, present)

    @torch.no_grad()
    def lower(self, ids: Tensor, mask: Tensor) -> Tensor:
        """The output of the frozen layers. Training caches it as a batch's `states`."""
        if ids.size(1) > self.window:
            return torch.cat([self._lower_window(ids, mask, window) for window in windows(ids.size(1), self.window)], 1)
        states = self.backbone.embeddings(input_ids=ids)
        for layer in self.backbone.encoder.layer[: self.frozen_layers]:
            states = run_whole(layer, states, mask)
        return states

    def _lower_window(self, ids: Tensor, mask: Tensor, window: Window) -> Tensor:
        start, stop, keep_start, keep_stop = window
        return self.lower(ids[:, start:stop], mask[:, start:stop])[
            :, keep_start - start : keep_stop - start
        ].nan_to_num()

    def _upper(self, context: Tensor, mask: Tensor, positions: Tensor, present: Tensor) -> Tensor:
        focus = gather(context, positions)
        # A focused position replaces its stale copy in the context.
        stale = torch.zeros_like(mask, dtype=torch.long).scatter_add(1, positions, present.long()) > 0
        visible = torch.cat([present, mask & ~stale], 1)
        for layer in self.backbone.encoder.layer[self.frozen_layers :]:
            focus = self._through(run_focused, layer, focus, context, visible)
        return focus
