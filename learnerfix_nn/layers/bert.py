"""BERT's and RoBERTa's forward pass, for predicting with the encoders of the shipped models.

Importing transformers takes longer than all else before a first result. The modules have its names, so adapters and
checkpoints fit both, and a test holds the two to the same subwords and states.
"""

import json
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import torch
from safetensors import safe_open
from tokenizers import Tokenizer
from torch import Tensor, nn
from torch.nn.functional import gelu

from learnerfix_nn.layers.adapters import run_whole
from learnerfix_nn.layers.subwords import Subwords

# Of another model, transformers may build a tokenizer that differs from its tokenizer.json.
KNOWN_ENCODERS = (
    "sentence-transformers/all-MiniLM-L6-v2",
    "FacebookAI/roberta-base",
    "FacebookAI/xlm-roberta-base",
    "FacebookAI/roberta-large",
    "distilbert/distilroberta-base",
)

_FILES = ("config.json", "tokenizer.json", "model.safetensors")


def from_cache(name: str, layers: int | None, revision: str | None) -> "tuple[Bert, Subwords] | None":
    """Load a known encoder from the hub's cache. None if it is another, or has yet to be downloaded."""
    if name not in KNOWN_ENCODERS or Path(name).is_dir():
        return None
    from huggingface_hub import try_to_load_from_cache

    paths = [try_to_load_from_cache(name, file, revision=revision) for file in _FILES]
    if not all(isinstance(path, str) for path in paths):
        return None
    config_path, tokenizer_path, weights_path = map(str, paths)
    try:
        config = SimpleNamespace(**json.loads(Path(config_path).read_bytes()))
        if (layers or 0) > config.num_hidden_layers:
            return None
        config.num_hidden_layers = layers or config.num_hidden_layers
        return _with_weights(Bert(config), weights_path), _subwords(tokenizer_path)
    except Exception:  # Of a damaged file, and tokenizers raises nothing narrower. Transformers will report it.
        return None


@cache
def _subwords(path: str) -> Subwords:
    """A path in the hub's cache names one revision, and the models of a pipeline have the same."""
    return Subwords(Tokenizer.from_file(path))


def _with_weights(model: "Bert", path: str) -> "Bert":
    with safe_open(path, "pt") as file:
        stored = {name.removeprefix("roberta."): name for name in file.keys()}  # noqa: SIM118 (It is no dict.)
        model.load_state_dict({name: file.get_tensor(stored[name]) for name in model.state_dict()}, assign=True)
    return model


def _linear(inputs: int, outputs: int) -> nn.Linear:
    return nn.Linear(inputs, outputs, device="meta")


def _embedding(rows: int, width: int) -> nn.Embedding:
    return nn.Embedding.from_pretrained(torch.empty(rows, width, device="meta"))


class Bert(nn.Module):
    def __init__(self, config: SimpleNamespace) -> None:
        super().__init__()
        self.config = config
        self.embeddings = Embeddings(config)
        self.encoder = nn.Module()
        self.encoder.layer = nn.ModuleList(Layer(config) for _ in range(config.num_hidden_layers))

    def get_input_embeddings(self) -> nn.Embedding:
        return self.embeddings.word_embeddings

    def forward(self, input_ids: Tensor, attention_mask: Tensor) -> SimpleNamespace:
        states = self.embeddings(input_ids)
        for layer in self.encoder.get_submodule("layer").children():
            states = run_whole(layer, states, attention_mask)
        return SimpleNamespace(last_hidden_state=states)


class Embeddings(nn.Module):
    def __init__(self, config: SimpleNamespace) -> None:
        super().__init__()
        self.word_embeddings = _embedding(config.vocab_size, config.hidden_size)
        self.position_embeddings = _embedding(config.max_position_embeddings, config.hidden_size)
        self.token_type_embeddings = _embedding(config.type_vocab_size, config.hidden_size)
        self.LayerNorm = nn.LayerNorm(config.hidden_size, config.layer_norm_eps)
        self._padding = None if config.model_type == "bert" else config.pad_token_id

    def forward(self, input_ids: Tensor) -> Tensor:
        if self._padding is None:
            positions = torch.arange(input_ids.size(1), device=input_ids.device)
        else:  # RoBERTa counts on from its padding's id.
            is_subword = input_ids != self._padding
            positions = is_subword.cumsum(1) * is_subword + self._padding
        states = self.word_embeddings(input_ids) + self.token_type_embeddings.weight[0]
        return self.LayerNorm(states + self.position_embeddings(positions))


class Layer(nn.Module):
    """The parts that `run_whole` and `run_focused` call."""

    def __init__(self, config: SimpleNamespace) -> None:
        super().__init__()
        self.attention = nn.Module()
        self.attention.self = Projections(config)
        self.attention.output = Output(config.hidden_size, config)
        self.intermediate = Intermediate(config)
        self.output = Output(config.intermediate_size, config)


class Projections(nn.Module):
    def __init__(self, config: SimpleNamespace) -> None:
        super().__init__()
        self.num_attention_heads: int = config.num_attention_heads
        self.query, self.key, self.value = (_linear(config.hidden_size, config.hidden_size) for _ in range(3))


class Intermediate(nn.Module):
    def __init__(self, config: SimpleNamespace) -> None:
        super().__init__()
        self.dense = _linear(config.hidden_size, config.intermediate_size)

    def forward(self, states: Tensor) -> Tensor:
        return gelu(self.dense(states))


class Output(nn.Module):
    def __init__(self, input_width: int, config: SimpleNamespace) -> None:
        super().__init__()
        self.dense = _linear(input_width, config.hidden_size)
        self.LayerNorm = nn.LayerNorm(config.hidden_size, config.layer_norm_eps)

    def forward(self, states: Tensor, residual: Tensor) -> Tensor:
        return self.LayerNorm(self.dense(states) + residual)
