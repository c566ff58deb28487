"""Putting an encoder into int8. Its integer weights are made on first use, and kept in the cache."""

import logging
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_file
from torch import Tensor
from tqdm import tqdm

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.layers.adapters import merge_adapters
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.int8 import Int8Linear, quantise, weight_limit
from learnerfix_nn.layers.int8_training import (
    FrozenInt8Linear,
    UncompiledInt8Linear,
    compiled_layer,
    has_vnni,
    require_int8_training,
)
from learnerfix_nn.layers.smoothquant import SAMPLES, Balanced, sample_inputs
from learnerfix_nn.storage import atomic, cache_root, digest

log = logging.getLogger(__name__)

_VERSION = 1  # Of what is cached.
_FILES_KEPT = 12


@torch.no_grad()
def quantise_encoder(encoder: Encoder, fingerprint: str) -> None:
    """Put an encoder's linear maps in int8. `fingerprint` is that of the checkpoint whose weights it holds."""
    pretrained = encoder.embed(torch.arange(8)).tolist()  # Tells apart the revisions of a model that is not pinned.
    key = digest(_VERSION, fingerprint, encoder.settings.revision, pretrained, weight_limit())
    path = cache_root() / "int8" / f"{key}.safetensors"
    tensors = _read(path)
    if not tensors:
        tensors = _build(encoder)
        _write(tensors, path)
    maps: dict[str, dict[str, Tensor]] = defaultdict(dict)
    for name, tensor in tensors.items():
        module, _, argument = name.rpartition(".")
        maps[module][argument] = tensor
    layers = {module: Int8Linear(**arguments) for module, arguments in maps.items()}
    for module, layer in layers.items():
        encoder.set_submodule(module, layer)
    # Packing takes half a second, and can use another core while the rest of the model loads.
    Thread(target=lambda: [layer.packed() for layer in layers.values()]).start()


@torch.no_grad()
def quantise_for_training(encoder: Encoder) -> None:
    """Put the frozen maps in int8, and leave the adapters to learn."""
    only_reads = not any(weight.requires_grad for weight in encoder.parameters())
    if not (only_reads or encoder.adapts_whole_text or (encoder.focused and encoder.settings.adapter_rank)):
        raise InputError("int8 trains only adapters, as of encoder=roberta_lora: use precision=auto, fp32 or bf16")
    compiles = has_vnni() and encoder.adapts_whole_text  # The others spend their time in layers that only predict.
    require_int8_training(compiles)
    encoder.eval()
    frozen = FrozenInt8Linear if compiles else UncompiledInt8Linear
    for name, samples in sample_inputs(encoder, lambda: [_read_text(encoder, text) for text in SAMPLES]).items():
        linear: Any = encoder.get_submodule(name)
        if not linear.weight.requires_grad:
            encoder.set_submodule(name, frozen(linear, samples))
    if compiles:
        encoder.compiled_layer = compiled_layer()
    encoder.train()


def _build(encoder: Encoder) -> dict[str, Tensor]:
    merge_adapters(encoder)
    samples = sample_inputs(encoder, lambda: [_read_text(encoder, text) for text in SAMPLES])
    tensors: dict[str, Tensor] = {}
    for name in tqdm(samples, desc="Preparing int8, once", unit="layer", leave=False, disable=None):
        balanced = Balanced.of(encoder.get_submodule(name), samples[name])
        tensors |= {f"{name}.{part}": tensor for part, tensor in quantise(balanced, weight_limit()).items()}
    return tensors


def _read_text(encoder: Encoder, text: str) -> Tensor:
    ids = torch.tensor([encoder.subwords.framed(encoder.subwords.encode(text.split())[0])])
    everything = torch.ones_like(ids, dtype=torch.bool)
    positions = torch.arange(ids.size(1))[None]
    return encoder({"ids": ids, "ids_mask": everything, "positions": positions, "positions_mask": everything})


def _read(path: Path) -> dict[str, Tensor]:
    """Nothing, if the file is missing or cut off."""
    try:
        tensors = load_file(path)
    except (OSError, SafetensorError):
        return {}
    with suppress(OSError):
        path.touch()  # The files that were used last are kept.
    return tensors


def _write(tensors: dict[str, Tensor], path: Path) -> None:
    """Two processes that do this at once write the same file, so neither need wait for the other."""
    try:
        with atomic(path) as draft:
            save_file(tensors, draft)
        for old in sorted(path.parent.glob("*.safetensors"), key=lambda file: file.stat().st_mtime)[:-_FILES_KEPT]:
            old.unlink(missing_ok=True)
    except (OSError, InputError, SafetensorError) as error:
        log.warning("The int8 weights could not be cached, so they will be made again: %s", first_line(error))
