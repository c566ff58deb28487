"""The training loop."""

import logging
import signal
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import torch
from accelerate import Accelerator
from accelerate.utils import broadcast_object_list
from datasets import Dataset
from torch import nn
from tqdm import tqdm

from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.perceptron import AveragedPerceptron
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.training.contract import Metrics, Stage
from learnerfix_nn.training.examples import unpack
from learnerfix_nn.training.signals import stop_requests
from learnerfix_nn.training.state import Progress, resume_state, save_state
from learnerfix_nn.training.workers import in_workers

log = logging.getLogger(__name__)

_SECONDS_BETWEEN_SAVES = 300
_WARMUP_SHARE = 0.05
_WORKERS_FOR_A_GPU = 2
_POSITIVE_RATES = ("learning_rate", "encoder_learning_rate", "max_gradient_norm")


@dataclass(frozen=True)
class TrainerSettings:
    epochs: int
    patience: int
    batch_tokens: int
    accumulate: int
    learning_rate: float
    encoder_learning_rate: float
    weight_decay: float
    max_gradient_norm: float
    gradient_checkpointing: bool
    workers: int | None
    trackers: list[str]

    def __post_init__(self) -> None:
        for name in ("epochs", "patience", "batch_tokens", "accumulate", *_POSITIVE_RATES):
            if getattr(self, name) <= 0:
                raise InputError(f"trainer.{name} must be above 0, not {getattr(self, name)}")
        if self.weight_decay < 0:
            raise InputError(f"trainer.weight_decay must be 0 or more, not {self.weight_decay}")
        if self.workers is not None and not (type(self.workers) is int and self.workers >= 0):
            raise InputError(f"trainer.workers must be a number of processes, not '{self.workers}'")

    def workers_on(self, device: torch.device) -> int:
        """Settle the number of workers. On a CPU they would only take cores from training."""
        return (_WORKERS_FOR_A_GPU if device.type == "cuda" else 0) if self.workers is None else self.workers


class Loop:
    """Trains until the epochs or the patience run out, and calls `export` whenever the model is the best so far.

    All randomness follows from the seed, the epoch and the step, so a resumed run repeats an unbroken one.
    """

    def __init__(
        self,
        training: Stage,
        settings: TrainerSettings,
        accelerator: Accelerator,
        runtime: Runtime,
        seed: int,
        settled: Collection[nn.Parameter] = (),
    ) -> None:
        """`settled` are the weights that an earlier stage trained, and that this one leaves alone."""
        self.training, self.settings, self.accelerator = training, settings, accelerator
        self.runtime, self.seed = runtime, seed
        groups = _parameter_groups(training.model, settings)
        self.peak_rates = [group["lr"] for group in groups]
        optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=settings.weight_decay, fused=True)
        with _as_frozen(settled):  # Or the processes would exchange a gradient of zeros for each, at every step.
            self.model, self.optimizer = accelerator.prepare(training.model, optimizer)
        self.scaler = torch.GradScaler(runtime.device.type, enabled=runtime.fp16)
        for module in training.model.modules():
            if settings.gradient_checkpointing and isinstance(module, Encoder):
                module.checkpoint_gradients()
        self.perceptrons = [module for module in training.model.modules() if isinstance(module, AveragedPerceptron)]
        self.epochs = training.warmup_epochs + settings.epochs

    def run(self, folder: Path, stage: str, export: Callable[[Metrics], None] | None) -> Progress:
        """Train, or go on from the state in the folder.

        `stage` names a part of the model that is trained before the whole, and is empty for the whole.
        """
        state = folder / f"{stage}.state.safetensors".lstrip(".")
        progress = resume_state(state, self.training.model, self.optimizer)
        if progress.loss_scaling:
            self.scaler.load_state_dict(progress.loss_scaling)
        if self.training.warmup_epochs:
            counts = self.training.warmup_epochs, self.settings.epochs
            log.info("Epochs of pretraining, on generated errors: %d. Then up to %d more (trainer.epochs).", *counts)
        while not self._finished(progress):
            examples = self.training.examples(progress.epoch)
            with stop_requests() as requests:
                losses = list(self._train_epoch(examples, progress, stage, state, requests))
                self.training.model.eval()
                # Every process scores all of dev. One's figures count, so that all stop at the same epoch.
                metrics = broadcast_object_list([self.training.validate()])[0]
                title = f"{stage} epoch {progress.epoch + 1}".strip().capitalize()
                log.info("%s: loss %.4f, dev %s", title, np.mean(losses), _in_a_line(metrics))
                self._track(stage, {f"dev/{name}": value for name, value in metrics.items()}, progress.epoch + 1)
                if self._is_best(metrics, progress):
                    progress.best_epoch = progress.epoch
                    if export and self.accelerator.is_main_process:
                        export(metrics)
                progress.history.append(metrics)
                progress.epoch, progress.step = progress.epoch + 1, 0
                self._save(state, progress)
                self._stop_if_asked(requests, state, progress)
        self.accelerator.free_memory()
        return progress

    def _is_best(self, metrics: Metrics, progress: Progress) -> bool:
        """Pretraining is on more errors than real text has, so its epochs only stand in until the first other one."""
        if progress.best_epoch is None or progress.epoch == self.training.warmup_epochs:
            return True
        return metrics[self.training.monitor] > progress.history[progress.best_epoch][self.training.monitor]

    def _finished(self, progress: Progress) -> bool:
        waiting_since = max((progress.best_epoch or 0) + 1, self.training.warmup_epochs)
        return progress.epoch >= self.epochs or progress.epoch - waiting_since >= self.settings.patience

    def _train_epoch(
        self, examples: Dataset, progress: Progress, stage: str, state: Path, requests: list[int]
    ) -> Iterator[float]:
        """Gives each step's loss."""
        batches = self._batches_of_rank(examples.data.column("length").to_pylist(), progress.epoch)
        size = self.settings.accumulate
        steps = [batches[start : start + size] for start in range(0, len(batches), size)]
        device, saved_at = self.runtime.device, time.monotonic()
        self.model.train()
        prepare, workers = partial(step_batches, examples), self.settings.workers_on(device)
        with in_workers(prepare, steps[progress.step :], workers, pinned=device.type == "cuda") as prepared:
            for step in tqdm(
                prepared,
                desc=f"Epoch {progress.epoch + 1}/{self.epochs}",
                initial=progress.step,
                total=len(steps),
                leave=False,
                disable=None if self.accelerator.is_main_process else True,
            ):
                self._stop_if_asked(requests, state, progress)
                if time.monotonic() - saved_at > _SECONDS_BETWEEN_SAVES:
                    self._save(state, progress)
                    saved_at = time.monotonic()
                torch.manual_seed(hash((self.seed, progress.epoch, progress.step, self.accelerator.process_index)))
                self._set_rates((progress.epoch + (progress.step + 0.5) / len(steps)) / self.epochs)
                loss = self._backward(step)
                self._update(progress)
                progress.step, progress.steps_in_all = progress.step + 1, progress.steps_in_all + 1
                self._track(stage, {"loss": loss}, progress.steps_in_all)
                yield loss

    def _backward(self, batches: list[Tensors]) -> float:
        """The mean loss of the batches, whose gradient is left in the model."""
        losses = []
        for number, batch in enumerate(batches, 1):
            on_device = {
                name: tensor.to(self.runtime.device, non_blocking=tensor.is_pinned()) for name, tensor in batch.items()
            }
            with nullcontext() if number == len(batches) else self.accelerator.no_sync(self.model):
                with self.runtime.autocast():
                    loss = self.model(on_device) / len(batches)
                self.accelerator.backward(self.scaler.scale(loss))
            losses.append(loss.detach())
        return torch.stack(losses).sum().item()

    def _update(self, progress: Progress) -> None:
        self.scaler.unscale_(self.optimizer)
        for perceptron in self.perceptrons:
            perceptron.update()
        norm = self.accelerator.clip_grad_norm_(self.model.parameters(), self.settings.max_gradient_norm)
        # In fp16 a gradient may overflow: the scaler then skips the step, and scales the next loss less.
        if not torch.isfinite(norm) and self.scaler.get_scale() <= 1:
            raise InputError(
                f"the loss stopped being finite in epoch {progress.epoch + 1}; "
                "any earlier checkpoint is kept. Try a lower trainer.learning_rate"
            )
        self.scaler.step(self.optimizer)
        self.scaler.update()
        self.optimizer.zero_grad()

    def _stop_if_asked(self, requests: list[int], state: Path, progress: Progress) -> None:
        """A signal may reach one process only, and all must stop at the same step."""
        if requests:
            self.accelerator.set_trigger()
        if self.accelerator.check_trigger():
            self._save(state, progress)
            log.warning(
                "Stopped as asked, with the run saved. Continue it with output_dir=%s resume=true", state.parent
            )
            self.accelerator.wait_for_everyone()
            raise SystemExit(128 + (requests or [signal.SIGTERM])[0])

    def _track(self, stage: str, values: Metrics, step: int) -> None:
        self.accelerator.log({f"{stage}/{name}".lstrip("/"): value for name, value in values.items()}, step)

    def _batches_of_rank(self, lengths: list[int], epoch: int) -> list[list[int]]:
        """This process's share. All must take as many steps, so a short last round repeats the first batches."""
        if not lengths:
            raise InputError("the training data holds nothing that this task can learn from")
        batches = batches_by_length(lengths, self.settings.batch_tokens, np.random.default_rng([self.seed, epoch]))
        rank, processes = self.accelerator.process_index, self.accelerator.num_processes
        return [batches[(start + rank) % len(batches)] for start in range(0, len(batches), processes)]

    def _set_rates(self, done: float) -> None:
        share = min(done / _WARMUP_SHARE, (1 - done) / (1 - _WARMUP_SHARE))
        for group, peak in zip(self.optimizer.param_groups, self.peak_rates, strict=True):
            group["lr"] = peak * share

    def _save(self, state: Path, progress: Progress) -> None:
        progress.loss_scaling = self.scaler.state_dict()
        if self.accelerator.is_main_process:
            save_state(state, progress, self.training.model, self.optimizer)


def step_batches(examples: Dataset, batches: list[list[int]]) -> list[Tensors]:
    """Read and pad the batches of one step."""
    return [collate(unpack(examples, indices)) for indices in batches]


@contextmanager
def _as_frozen(parameters: Collection[nn.Parameter]) -> Iterator[None]:
    for parameter in parameters:
        parameter.requires_grad_(False)
    try:
        yield
    finally:
        for parameter in parameters:
            parameter.requires_grad_(True)


def _parameter_groups(model: nn.Module, settings: TrainerSettings) -> list[dict]:
    in_encoder = {p for module in model.modules() if isinstance(module, Encoder) for p in module.parameters()}
    trained = [parameter for parameter in model.parameters() if parameter.requires_grad]
    return [
        {"params": [p for p in trained if p not in in_encoder], "lr": settings.learning_rate},
        {"params": [p for p in trained if p in in_encoder], "lr": settings.encoder_learning_rate},
    ]


def _in_a_line(metrics: Metrics) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in metrics.items())
