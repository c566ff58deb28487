"""The encoder and the language model as exported graphs, run by ONNX Runtime. Transformers is never imported."""

import json
from pathlib import Path
from typing import Any

import torch
from safetensors.torch import load_file
from tokenizers import Tokenizer
from torch import Tensor, nn

from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.subwords import Subwords

GRAPH, SHAPE, TOKENIZER, EMBEDDINGS = "graph.onnx", "shape.json", "tokenizer.json", "embeddings.safetensors"
INPUTS = ("ids", "mask", "positions", "present")


class Graph:
    def __init__(self, folder: Path) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.log_severity_level = 3
        options.intra_op_num_threads = torch.get_num_threads()
        # Torch's threads run between its calls, and would wait for the cores that it spins on.
        options.add_session_config_entry("session.force_spinning_stop", "1")
        self._session = onnxruntime.InferenceSession(folder / GRAPH, options, ["CPUExecutionProvider"])
        self.shape: dict[str, Any] = json.loads((folder / SHAPE).read_bytes())
        self.subwords = Subwords(Tokenizer.from_file(str(folder / TOKENIZER)))

    def __call__(self, *inputs: Tensor) -> Tensor:
        feed = {own.name: inputs[INPUTS.index(own.name)].cpu().numpy() for own in self._session.get_inputs()}
        return torch.from_numpy(self._session.run(None, feed)[0]).to(inputs[0].device)


class GraphEncoder(Encoder):
    def __init__(self, folder: Path) -> None:
        nn.Module.__init__(self)
        self._graph = Graph(folder)
        self.subwords, shape = self._graph.subwords, self._graph.shape
        self.width, self.window, self.focused = shape["width"], shape["window"], shape["focused"]
        self._embeddings = load_file(folder / EMBEDDINGS) if (folder / EMBEDDINGS).exists() else {}

    def embed(self, ids: Tensor) -> Tensor:
        return self._embeddings["weight"][ids.cpu()].to(ids.device, torch.float32)

    def at_positions(self, ids: Tensor, mask: Tensor, positions: Tensor, present: Tensor) -> Tensor:
        return self._graph(ids, mask, positions, present)

    def everywhere(self, ids: Tensor, mask: Tensor) -> Tensor:
        return self._graph(ids, mask)


class GraphLanguageModel(LanguageModel):
    def __init__(self, folder: Path) -> None:
        nn.Module.__init__(self)
        self._graph = Graph(folder)
        self.subwords, self.window = self._graph.subwords, self._graph.shape["window"]

    def forward(self, ids: Tensor) -> Tensor:
        return self._graph(ids)
