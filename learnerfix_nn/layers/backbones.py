"""Transformers from the hub, or small new ones."""

from contextlib import suppress
from typing import Any

import torch

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.layers.subwords import Pieces, Subwords

_HEAD_WIDTH = 32


def pretrained(name: str, layers: int | None) -> tuple[Any, Subwords]:
    """The first `layers` of a hub model or a local folder. Code and pickles that come with it are never run."""
    from transformers import AutoModel, AutoTokenizer, logging

    logging.set_verbosity_error()  # Its report of the unused pretraining head would only alarm.
    logging.disable_progress_bar()

    def fetch(offline: bool) -> tuple[Any, Subwords]:
        options: dict[str, Any] = {"local_files_only": offline, "trust_remote_code": False}
        depth = {"num_hidden_layers": layers} if layers else {}
        model = AutoModel.from_pretrained(name, use_safetensors=True, dtype=torch.float32, **options, **depth)
        tokenizer: Any = AutoTokenizer.from_pretrained(name, **options)
        if len(tokenizer) <= len(tokenizer.all_special_ids):  # What it makes of missing vocabulary files.
            raise OSError("it has no vocabulary")
        return model, Subwords(tokenizer.backend_tokenizer)

    with suppress(OSError, ValueError):  # A cached model needs no round trip to the hub.
        return fetch(offline=True)
    try:
        return fetch(offline=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot load the encoder '{name}': {first_line(error)}") from None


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
