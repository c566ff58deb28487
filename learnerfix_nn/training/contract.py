"""What a task provides. A task's package has one `TASK`, and the harness needs nothing else from it."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from torch import nn

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corpora.schema import CorpusFormat
from learnerfix_nn.layers.encoder import EncoderSettings
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.subwords import Pieces, train_pieces
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import Tagger

if TYPE_CHECKING:
    from datasets import Dataset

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
    tagger: Callable[[str], Tagger]  # Loads a grammar checkpoint.
    runtime: Runtime
    # Trains a part of the model first, in a resumable loop of its own: (its name, the part, `trainer` overrides).
    fit: Callable[[str, Stage, dict[str, Any]], object]
    credit: Callable[[str], None]  # Names a checkpoint whose weights were taken, so that its terms reach the new card.
    start: Checkpoint | None  # Whose weights the model begins with. It has the model's shape, and is credited.
    workers: int  # Processes that may build examples beside this one.

    def pieces(self) -> Pieces | None:
        """Give the vocabulary of an encoder that is trained from scratch; None for any other."""
        if self.start:
            return self.start.vocabulary["pieces"]
        if self.encoder and not self.encoder.name:
            return train_pieces(self.train["text"], self.encoder.vocabulary_size)
        return None


class Stage(Protocol):
    @property
    def model(self) -> nn.Module:
        """Called on a batch, it returns the loss."""

    @property
    def monitor(self) -> str:
        """The dev metric that picks the best epoch. Higher is better."""

    @property
    def warmup_epochs(self) -> int:
        """Epochs of pretraining, which early stopping does not count and any later epoch supersedes."""

    def examples(self, epoch: int) -> Dataset:
        """Rows made by `training.examples.pack`."""

    def validate(self) -> Metrics:
        """Score the model on dev, after tuning there whatever it tunes."""


class Training(Stage, Protocol):
    def checkpoint(self) -> Checkpoint:
        """The model as it was last validated."""


@dataclass(frozen=True)
class Task:
    # (a checkpoint's settings, its vocabulary) -> the model, with its weights still to load
    model: Callable[[dict[str, Any], dict[str, Any]], nn.Module]
    # (checkpoint, runtime, a way to get the analyzer, **the user's options) -> the object that `load` returns.
    # If the checkpoint's settings name a `tagger`, that comes loaded among the options.
    predictor: Callable[..., Any]
    train: Callable[[Setup], Training]
    # (predictor, documents, a folder for plots and tables) -> figures
    evaluate: Callable[[Any, Dataset, Path], Metrics]
    sample: Any  # An input, on which an export checks itself,
    sample_options: dict[str, Any] = field(default_factory=dict)  # and the options to load it with.
    formats: Sequence[CorpusFormat] = ()  # Of training data, tried before those that all tasks read.
    # Options that evaluation makes from the training documents, unless they are given.
    options_from_data: dict[str, Callable[[Dataset], Any]] = field(default_factory=dict)
    # (the `task` config) -> the model card's lines for data that the task brings itself
    credits: Callable[[dict[str, Any]], list[str]] = lambda _: []
    # (predictor, dev documents, the settings of `tune`) -> (changes to the checkpoint's settings, figures)
    tune: Callable[[Any, Dataset, dict[str, Any]], tuple[dict[str, Any], Metrics]] | None = None
    verdict: Callable[[Metrics], str] | None = None  # What the best dev figures mean, said at the end of a run.


class Loader(Protocol):
    """The module `loading`, which knows the tasks. It is handed to a run, since they lie above the harness."""

    def find_task(self, name: str) -> Task: ...

    def is_pipeline(self, name: str) -> bool: ...

    def evaluate_pipeline(self, name: str, documents: Dataset, folder: Path, **options: Any) -> Metrics: ...

    def tune_correct(
        self, tagger: Path, documents: Dataset, config: dict[str, Any]
    ) -> tuple[dict[str, Any], Metrics]: ...

    def load_analyzer(self, name: str | Path | None, runtime: Runtime) -> Analyzer: ...

    def load_tagger(self, name: str | Path, runtime: Runtime) -> Tagger: ...

    def runtime_for(self, checkpoint: Checkpoint, device: str | None, precision: str) -> Runtime: ...

    def restore(
        self, checkpoint: Checkpoint, runtime: Runtime, analyzer: Callable[[], Analyzer], /, **options: Any
    ) -> Any: ...


def late(name: str) -> Callable[..., Any]:
    """A "module:function" that is imported when it is called. Prediction should not wait for what training needs."""
    return lambda *arguments: pkgutil.resolve_name(name)(*arguments)
