"""Transformers from the hub, or small new ones."""

from contextlib import suppress
from typing import Any

import torch
from torch import nn

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.layers.subwords import Pieces, Subwords

_HEAD_WIDTH = 32


def load_pretrained(name: str, layers: int | None = None, head: str = "AutoModel") -> tuple[Any, Any]:
    """The first `layers` of a hub model or a local folder, and its tokenizer. Its code and pickles are never run."""
    import transformers

    transformers.logging.set_verbosity_error()  # Its report of the unused pretraining head would only alarm.
    transformers.logging.disable_progress_bar()

    def fetch(offline: bool) -> tuple[Any, Any]:
        options: dict[str, Any] = {"local_files_only": offline, "trust_remote_code": False}
        depth = {"num_hidden_layers": layers} if layers else {}
        loader = getattr(transformers, head)
        model = loader.from_pretrained(name, use_safetensors=True, dtype=torch.float32, **options, **depth)
        tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name, **options)
        if len(tokenizer) <= len(tokenizer.all_special_ids):  # What it makes of missing vocabulary files.
            raise OSError("it has no vocabulary")
        return model, tokenizer

    with suppress(OSError, ValueError):  # A cached model needs no round trip to the hub.
        return fetch(offline=True)
    try:
        return fetch(offline=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot load the pretrained model '{name}': {first_line(error)} "
            "(`learnerfix fetch` downloads it ahead, for a machine with no network)"
        ) from None


def pretrained(name: str, layers: int | None = None, head: str = "AutoModel") -> tuple[Any, Subwords]:
    model, tokenizer = load_pretrained(name, layers, head)
    return model, Subwords(tokenizer.backend_tokenizer)


def masked_word_head(name: str) -> tuple[nn.Linear, nn.LayerNorm] | None:
    """The layers between an encoder's states and its word embeddings in pretraining, if it has such a head."""
    try:
        model, _ = load_pretrained(name, layers=1, head="AutoModelForMaskedLM")
    except InputError:
        return None
    head = [module for module in model.modules() if module not in set(model.base_model.modules())]
    dense = next((module for module in head if isinstance(module, nn.Linear)), None)
    norm = next((module for module in head if isinstance(module, nn.LayerNorm)), None)
    return (dense, norm) if dense and norm else None


def from_scratch(pieces: Pieces, layers: int, width: int) -> tuple[Any, Subwords]:
    from transformers import BertConfig, BertModel

    config: dict[str, Any] = {
        "vocab_size": len(pieces),
        "hidden_size": width,
        "intermediate_size": 4 * width,
        "num_hidden_layers": layers,
        "num_attention_heads": max(1, width // _HEAD_WIDTH),
    }
    return BertModel(BertConfig(**config)), Subwords.from_pieces(pieces)
