"""Writing an encoder or a language model as an ONNX graph, and checking the graph against it."""

import json
import logging
import warnings
from collections.abc import Callable
from copy import deepcopy
from pathlib import Path
from typing import Any

import torch
from safetensors.torch import save_file
from torch import Tensor, nn

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.layers.adapters import merge_adapters
from learnerfix_nn.layers.batching import collate
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.graphs import EMBEDDINGS, GRAPH, INPUTS, SHAPE, TOKENIZER, Graph
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.smoothquant import SAMPLES, balance

Network = Encoder | LanguageModel

_TRACED = ["We traced the graph on this sentence.", "And on one more."]
_CHECKED = [
    "Yesterday my friend and I walked to the station, but the last train had already left.",
    "Hello.",
    "It rains.",
]
_TOLERANCES = {"fp32": 1e-3, "int8": 0.25}  # Of the error's size against the output's spread.


class _Method(nn.Module):
    """The exporter traces only `forward`."""

    def __init__(self, network: Network, method: Callable[..., Tensor]) -> None:
        super().__init__()
        self.network, self._method = network, method

    def forward(self, *inputs: Tensor) -> Tensor:
        return self._method(*inputs)


@torch.no_grad()
def write_graph(network: Network, folder: Path, precision: str, with_embeddings: bool) -> None:
    """Trace a network into an ONNX graph, and refuse one whose outputs stray too far from the network's."""
    if precision == "int8" and torch.__version__ < "2.7":
        raise InputError("an int8 graph needs a later torch than 2.6: upgrade it, or add --precision fp32")
    network = deepcopy(network)  # Its weights are about to change, and other models may share them.
    folder.mkdir()
    shape: dict[str, Any] = {"window": network.window}
    method: Callable[..., Tensor] = network.forward
    if isinstance(network, Encoder):
        shape |= {"width": network.width, "focused": network.focused}
        method = network.at_positions if network.focused else network.everywhere
        if with_embeddings:
            weight = network.backbone.get_input_embeddings().weight
            save_file({"weight": weight.half() if precision == "int8" else weight.clone()}, folder / EMBEDDINGS)
    (folder / SHAPE).write_text(json.dumps(shape), encoding="utf-8")
    network.subwords.save(folder / TOKENIZER)

    expected = method(*_inputs(network, _CHECKED[:1]))
    merge_adapters(network)
    if precision == "int8":
        balance(network, lambda: [method(*_inputs(network, [text])) for text in SAMPLES])
    _export(_Method(network, method).eval(), _inputs(network, _TRACED), folder / GRAPH)
    if precision == "int8":
        _quantise(folder / GRAPH)
    # Among others and padded, in a shape that it was not traced in.
    found = Graph(folder)(*_inputs(network, _CHECKED))[:1]
    error = float((found - expected).norm() / (expected - expected.mean(1, keepdim=True)).norm())
    if not error <= _TOLERANCES[precision]:
        advice = "; try --precision fp32" if precision == "int8" else ""
        raise InputError(
            f"the {precision} graph is off from the network by {error:.1%}, so nothing was written{advice}"
        )


def _inputs(network: Network, sentences: list[str]) -> tuple[Tensor, ...]:
    rows = []
    for sentence in sentences:
        ids = torch.tensor(network.subwords.framed(network.subwords.encode(sentence.split())[0]))
        positions = torch.arange(0, len(ids), 2)
        rows.append({"ids": ids, "mask": ids >= 0, "positions": positions, "present": positions >= 0})
    count = 1 if isinstance(network, LanguageModel) else 4 if network.focused else 2
    return tuple(collate(rows).values())[:count]


def _export(module: nn.Module, inputs: tuple[Tensor, ...], path: Path) -> None:
    axes = {0: torch.export.Dim.DYNAMIC, 1: torch.export.Dim.DYNAMIC}
    logging.disable(logging.WARNING)  # The exporter has much to say that is of no use to our user.
    try:
        with warnings.catch_warnings(action="ignore"):
            program: Any = torch.onnx.export(
                module,
                inputs,
                dynamo=True,
                input_names=INPUTS[: len(inputs)],
                dynamic_shapes=((axes,) * len(inputs),),
                verbose=False,
            )
        for node in program.model.graph:
            node.metadata_props.clear()  # Stack traces, with this machine's paths in them.
        program.save(path, external_data=False)
    except RuntimeError as error:
        raise InputError(f"this network cannot be written as ONNX: {first_line(error)}") from None
    finally:
        logging.disable(logging.NOTSET)


def _quantise(path: Path) -> None:
    import onnx
    from onnxruntime.quantization import quantize_dynamic

    model = onnx.load(path)
    del model.graph.value_info[:]  # The quantiser infers shapes again, and trips over the exporter's.
    logging.disable(logging.WARNING)
    try:
        quantize_dynamic(model, path, per_channel=True, op_types_to_quantize=["MatMul", "Gather"])
    finally:
        logging.disable(logging.NOTSET)
