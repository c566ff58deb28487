"""Transformers from the hub, or small new ones."""

import hashlib
import logging
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import torch
from safetensors import SafetensorError
from torch import nn

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.layers.subwords import Pieces, Subwords
from learnerfix_nn.storage import digest

log = logging.getLogger(__name__)

Loaded = TypeVar("Loaded")
_HEAD_WIDTH = 32


def load_pretrained(
    name: str, layers: int | None = None, head: str = "AutoModel", revision: str | None = None
) -> tuple[Any, Any]:
    """The first `layers` of a hub model or a local folder, and its tokenizer. Its code is never run.

    A `revision` is one that `identify` gave. Of `.bin` weights, only the tensors are unpickled.
    """
    return _load(name, layers, head, revision)[:2]


def _load(name: str, layers: int | None, head: str, revision: str | None) -> tuple[Any, Any, set[str]]:
    """The model, its tokenizer, and the names of the weights that were not stored and so are random."""
    import transformers

    transformers.logging.set_verbosity_error()  # Its report of the unused pretraining head would only alarm.
    os.environ.setdefault("DISABLE_SAFETENSORS_CONVERSION", "1")  # It would ask the hub to convert `.bin` weights.
    if revision and Path(name).is_dir() and revision != _folder_digest(Path(name)):
        raise InputError(f"the weights in {name} have changed since a model was trained on them: put them back")

    def load(**options: Any) -> tuple[Any, Any, set[str]]:
        config = transformers.AutoConfig.from_pretrained(name, **options)
        if layers:
            config.num_hidden_layers = layers
        # Weights that it lacks are then the same at every load.
        with _progress(name, downloading=not options["local_files_only"]), torch.random.fork_rng(devices=[]):
            torch.default_generator.manual_seed(0)
            model, report = getattr(transformers, head).from_pretrained(
                name,
                config=config,
                weights_only=True,
                dtype=torch.float32,
                use_kernels=False,  # Or on a GPU it would fetch code from the hub, which an offline node cannot.
                output_loading_info=True,
                **options,
            )
        tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name, **options)
        if len(tokenizer) <= len(tokenizer.all_special_ids):  # What it makes of missing vocabulary files.
            raise OSError("it has no vocabulary")
        return model, tokenizer, set(report["missing_keys"])

    return _cached_first(name, revision, load)


@contextmanager
def _progress(name: str, downloading: bool) -> Iterator[None]:
    """A download shows its size and how far it has come. Loading from the cache is quick, and shows nothing."""
    from huggingface_hub.utils import disable_progress_bars, enable_progress_bars
    from transformers.utils.logging import disable_progress_bar

    disable_progress_bar()
    if downloading and not Path(name).is_dir():
        log.info("Downloading %s, once.", name)
        enable_progress_bars()
    try:
        yield
    finally:
        disable_progress_bars()


def identify(name: str, revision: str | None = None) -> tuple[str, int | None]:
    """The hub's commit, or a digest of a folder's weights; and the number of layers."""
    from transformers import AutoConfig
    from transformers.utils import cached_file

    def look(**options: Any) -> tuple[str, int | None]:
        depth = getattr(AutoConfig.from_pretrained(name, **options), "num_hidden_layers", None)
        if Path(name).is_dir():
            return _folder_digest(Path(name)), depth
        snapshot = Path(cached_file(name, "config.json", revision=revision, local_files_only=True)).parent
        return snapshot.name, depth

    return _cached_first(name, revision, look)


def _cached_first(name: str, revision: str | None, load: Callable[..., Loaded]) -> Loaded:
    options: dict[str, Any] = {"trust_remote_code": False}
    options |= {} if Path(name).is_dir() else {"revision": revision or "main"}
    failures = (OSError, ValueError, ImportError, pickle.UnpicklingError)
    try:
        with suppress(*failures):  # A cached model needs no round trip to the hub.
            return load(local_files_only=True, **options)
        return load(local_files_only=False, **options)
    except SafetensorError as error:
        remedy = "put them back" if Path(name).is_dir() else f"remove them with `hf cache rm model/{name}`"
        raise InputError(f"the weights of '{name}' are damaged ({first_line(error)}): {remedy}") from None
    except failures as error:
        raise InputError(
            f"cannot load the pretrained model '{name}': {first_line(error)} "
            "(`learnerfix fetch` downloads it ahead, for a machine with no network)"
        ) from None


def _folder_digest(folder: Path) -> str:
    checksums = []
    for path in sorted(folder.glob("*.safetensors")) or sorted(folder.glob("*.bin")):
        with path.open("rb") as file:
            checksums.append(hashlib.file_digest(file, "sha256").hexdigest())
    return f"digest:{digest(checksums)}"


def pretrained(
    name: str, layers: int | None = None, head: str = "AutoModel", revision: str | None = None
) -> tuple[Any, Subwords]:
    """Load a hub model or a folder, with the tokenizer that gives its subwords."""
    model, tokenizer = load_pretrained(name, layers, head, revision)
    if not hasattr(tokenizer, "backend_tokenizer"):
        raise InputError(
            f"'{name}' has only a slow tokenizer, which gives no offsets: choose one with a tokenizer.json"
        )
    return model, Subwords(tokenizer.backend_tokenizer)


class MaskedWordHead(NamedTuple):
    dense: nn.Linear
    norm: nn.LayerNorm
    bias: torch.Tensor | None  # Of each subword.
    tokenizer: Any


def masked_word_head(name: str, revision: str | None) -> MaskedWordHead | None:
    """The layers between an encoder's states and its word embeddings in pretraining, if their weights were kept."""
    try:
        model, tokenizer, missing = _load(name, 1, "AutoModelForMaskedLM", revision)
    except InputError:
        return None
    encoder = set(model.base_model.modules())
    head = [part for path, part in model.named_modules() if part not in encoder and f"{path}.weight" not in missing]
    dense = next((part for part in head if isinstance(part, nn.Linear)), None)
    norm = next((part for part in head if isinstance(part, nn.LayerNorm)), None)
    return MaskedWordHead(dense, norm, model.get_output_embeddings().bias, tokenizer) if dense and norm else None


def from_scratch(pieces: Pieces, layers: int, width: int) -> tuple[Any, Subwords]:
    """Make a small untrained BERT over a vocabulary of pieces."""
    from transformers import BertConfig, BertModel

    config: dict[str, Any] = {
        "vocab_size": len(pieces),
        "hidden_size": width,
        "intermediate_size": 4 * width,
        "num_hidden_layers": layers,
        "num_attention_heads": max(1, width // _HEAD_WIDTH),
    }
    return BertModel(BertConfig(**config)), Subwords.from_pieces(pieces)
