"""Checkpoints and exports that someone has put on the Hugging Face Hub."""

from functools import cache
from pathlib import Path

from learnerfix_nn.errors import InputError, first_line

SCHEME = "hf://"

_PLAIN_DATA = ["*.json", "*.safetensors", "*.onnx", "*.md", "*.txt", "*.model"]


@cache
def snapshot(address: str) -> Path:
    """Download `hf://owner/name` or `hf://owner/name@revision`. With no network, an earlier download serves."""
    from huggingface_hub import snapshot_download

    name, _, revision = address.removeprefix(SCHEME).partition("@")
    try:
        return Path(snapshot_download(name, revision=revision or None, allow_patterns=_PLAIN_DATA))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot download {address}: {first_line(error)}") from None
