"""What a task provides. A task's package has one `TASK`, and the harness needs nothing else from it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from datasets import Dataset
from torch import nn

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.layers.encoder import EncoderSettings
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.text.document import Analyzer

Metrics = dict[str, float]


@dataclass(frozen=True)
class Setup:
    """What a run hands to its task."""

    settings: dict[str, Any]  # The `task` config.
    encoder: EncoderSettings | None
    train: Dataset
    dev: Dataset
    analyzer: Callable[[], Analyzer]  # Called only if it is needed.
    analyzer_name: str
    runtime: Runtime


class Training(Protocol):
    @property
    def model(self) -> nn.Module:
        """Called on a batch, it returns the loss."""

    @property
    def monitor(self) -> str:
        """The dev metric that picks the best epoch. Higher is better."""

    @property
    def warmup_epochs(self) -> int:
        """Epochs of pretraining, which early stopping does not count."""

    def examples(self, epoch: int) -> Dataset:
        """Rows made by `training.examples.pack`."""

    def validate(self) -> Metrics:
        """Score the model on dev, after tuning there whatever it tunes."""

    def checkpoint(self) -> Checkpoint:
        """The model as it was last validated."""


@dataclass(frozen=True)
class Task:
    train: Callable[[Setup], Training]
    # (checkpoint, runtime, a way to get the analyzer, **the user's options) -> the object that `load` returns
    predictor: Callable[..., Any]
    # (predictor, documents, a folder for plots and tables) -> figures
    evaluate: Callable[[Any, Dataset, Path], Metrics]
