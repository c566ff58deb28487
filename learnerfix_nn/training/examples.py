"""Training examples at rest: ready tensors in Arrow rows, so that making a batch is only padding."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import torch
from datasets import Dataset, Features, List, Value, concatenate_datasets
from safetensors.torch import load, save

from learnerfix_nn.corpora.cache import derive
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime

EXAMPLE = Features(length=Value("int32"), ids=List(Value("int32")), tensors=Value("large_binary"))

_ENCODING_BUDGET = 512  # A shard of sentences fills few batches, and larger ones would be mostly padding.


def pack(example: Tensors, length: int) -> dict[str, Any]:
    """Store an example as a row. `length` is what it counts for in `trainer.batch_tokens`."""
    return {"length": length, "ids": example["ids"].tolist() if "ids" in example else [], "tensors": save(example)}


def unpack(examples: Dataset, indices: Sequence[int]) -> list[Tensors]:
    """Read stored examples back as tensors."""
    columns = [examples.data.column(name) for name in examples.column_names if name.endswith(("tensors", "states"))]
    return [{key: value for column in columns for key, value in load(column[i].as_py()).items()} for i in indices]


def with_frozen_states(examples: Dataset, encoder: Encoder | None, runtime: Runtime, prefix: str = "") -> Dataset:
    """Add the output of the encoder's frozen layers. It depends on the subwords alone, so other runs reuse it.

    An example with a second text keeps that under names with a `prefix`.
    """
    if encoder is None or not encoder.focused:
        return examples

    ids, name = f"{prefix}ids", f"{prefix}states"

    def encode(rows: list[Mapping[str, list[int]]]) -> Iterator[dict[str, bytes]]:
        for states in _frozen_states([torch.tensor(row[ids]) for row in rows], encoder, runtime):
            yield {name: save({name: states})}

    key = [encoder.settings.name, encoder.settings.revision, encoder.frozen_layers, runtime.precision]
    states = derive(examples, encode, Features({name: Value("large_binary")}), "encodings", key, columns=[ids])
    return concatenate_datasets([examples, states], axis=1)


def add_frozen_states(examples: Sequence[Tensors], encoder: Encoder | None, runtime: Runtime) -> None:
    """The same for examples that are held in memory, as a dev set is."""
    if examples and encoder and encoder.focused:
        rows = Dataset.from_list([pack({"ids": example["ids"]}, 0) for example in examples], EXAMPLE)
        stored = unpack(with_frozen_states(rows, encoder, runtime), range(len(examples)))
        for example, row in zip(examples, stored, strict=True):
            example["states"] = row["states"]


def _frozen_states(sequences: Sequence[torch.Tensor], encoder: Encoder, runtime: Runtime) -> list[torch.Tensor]:
    states: dict[int, torch.Tensor] = {}
    was_training = encoder.training
    encoder.eval()
    for indices in batches_by_length([len(ids) for ids in sequences], runtime.budget(_ENCODING_BUDGET)):
        rows = [{"ids": sequences[i], "mask": torch.ones_like(sequences[i], dtype=torch.bool)} for i in indices]
        with runtime.autocast():
            lower = encoder.lower(**collate(rows, runtime.device))
        lower = lower.to("cpu", torch.bfloat16 if runtime.bf16 else torch.float32)
        states |= {index: lower[row, : len(sequences[index])].clone() for row, index in enumerate(indices)}
    encoder.train(was_training)
    return [states[index] for index in range(len(sequences))]
