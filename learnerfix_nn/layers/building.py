"""Making the pretrained parts of a model from its settings, and putting a model on its device."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import torch
from torch import nn

from learnerfix_nn.layers.adapters import merge_adapters
from learnerfix_nn.layers.encoder import Encoder, EncoderSettings
from learnerfix_nn.layers.graphs import GraphEncoder, GraphLanguageModel
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.quantising import quantise_for_training
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.subwords import Pieces

_training = ContextVar("training", default=True)
_frozen_weights: WeakValueDictionary[tuple[Any, ...], nn.Parameter] = WeakValueDictionary()


@contextmanager
def for_prediction() -> Iterator[None]:
    """Encoders that are built inside will not be trained, so they may be of the kind that loads quickly."""
    token = _training.set(False)
    try:
        yield
    finally:
        _training.reset(token)


def build_encoder(settings: dict[str, Any], pieces: Pieces | None) -> Encoder:
    """Make the encoder that a checkpoint's settings describe: a network, or an exported graph."""
    if "graph" in settings:
        return GraphEncoder(Path(settings["graph"]))
    return Encoder(EncoderSettings(**settings), pieces, _training.get())


def optional_encoder(settings: dict[str, Any] | None, pieces: Pieces | None) -> Encoder | None:
    """Make the encoder of a model that can do without one."""
    return build_encoder(settings, pieces) if settings else None


def optional_language_model(settings: dict[str, Any] | None) -> LanguageModel | None:
    """Make the language model that a checkpoint's settings describe, if they have one."""
    if not settings:
        return None
    return GraphLanguageModel(Path(settings["graph"])) if "graph" in settings else LanguageModel(**settings)


def place(model: nn.Module, runtime: Runtime, training: bool = False) -> None:
    """Move a model to its device. Encoder weights that will not change go to bf16 once, not at every step."""
    model.to(runtime.device).train(training)
    for part in list(model.modules()):
        if isinstance(part, LanguageModel) and runtime.bf16:
            part.bfloat16()
        if isinstance(part, Encoder):
            if not training and not part.focused:  # A focused adapter costs little, and leaves its map to be shared.
                merge_adapters(part)
            if training and runtime.int8:
                quantise_for_training(part)
            for module in part.modules():
                if runtime.bf16 and isinstance(module, nn.Linear) and not (training and module.weight.requires_grad):
                    module.bfloat16()
            if training and runtime.bf16 and runtime.device.type == "cpu":
                part.prepare_for_cpu_bf16()
            if not training:
                _share_frozen_weights(part)


def _share_frozen_weights(encoder: Encoder) -> None:
    """Models that build on one pretrained encoder hold one copy of it between them."""
    for path, module in encoder.named_modules():
        for name, weight in list(module.named_parameters(recurse=False)):
            if not weight.requires_grad:
                key = encoder.settings.name, path.removesuffix(".frozen"), name, weight.dtype, weight.device
                known = _frozen_weights.setdefault(key, weight)
                if known is not weight and torch.equal(known, weight):  # A folder may have changed since.
                    setattr(module, name, known)
