"""A training run, from its settings to its checkpoint."""

import logging
import shlex
from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from accelerate.utils import broadcast_object_list, set_seed
from datasets import Dataset
from torch import nn

from learnerfix_nn.checkpoint.card import credits_of_labels, lineage, model_card
from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.corpora.analyses import CachedAnalyzer
from learnerfix_nn.corpora.load import Data, fingerprint
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.encoder import EncoderSettings, pinned
from learnerfix_nn.storage import data_root, write_json
from learnerfix_nn.training.config import Config
from learnerfix_nn.training.contract import Loader, Metrics, Setup, Stage
from learnerfix_nn.training.devices import describe, deterministic_kernels, memory_advice, start_processes
from learnerfix_nn.training.folder import check_folder, claim
from learnerfix_nn.training.former_defaults import as_begun
from learnerfix_nn.training.loop import Loop, TrainerSettings
from learnerfix_nn.training.start import following_start, read_start
from learnerfix_nn.training.state import Progress
from learnerfix_nn.training.trackers import check_trackers, tracking

log = logging.getLogger(__name__)


def train(config: Config, loader: Loader, command: str = "", splits: tuple[Dataset, Dataset] | None = None) -> Path:
    """Train a model, and give the run's folder.

    `command` is for the record, and `splits` stand in for the data's train and dev.
    """
    config = as_begun(following_start(config, shlex.split(command)), command)
    start = read_start(config)
    name, settings = config["task"]["name"], TrainerSettings(**config["trainer"])
    check_trackers(settings.trackers)
    if config["precision"] == "int8" and config.get("encoder") and not config["encoder"].get("adapter_rank"):
        raise InputError("int8 is for prediction, and for training adapters: use precision=auto, fp32 or bf16")
    accelerator, runtime = start_processes(config["device"], config["precision"])
    task = loader.find_task(name)
    # The default folder is named by the clock, which processes read at different moments.
    folder = Path(broadcast_object_list([config["output_dir"]])[0]).expanduser()
    check_folder(folder, config, accelerator.num_processes)
    accelerator.wait_for_everyone()

    data = Data(data_root(config["data_root"]), formats=task.formats, **config["data"])
    train_documents, dev_documents = splits or (data.load("train"), data.load("dev"))
    if data.is_starter:
        log.warning("The starter data is model-written and small: this run is for trying things out.")
    encoder = pinned(EncoderSettings(**config["encoder"])) if config.get("encoder") else None
    held = ExitStack()

    @cache
    def begin() -> None:
        """As late as can be, so that a run which is refused leaves nothing behind."""
        if accelerator.is_main_process:
            facts = {"command": command, "data": fingerprint(train_documents, dev_documents)}
            facts |= {"processes": str(accelerator.num_processes), "device": runtime.device.type}
            facts |= {"encoder": encoder.revision or "" if encoder else ""}
            held.enter_context(claim(folder, config, facts))
            held.enter_context(tracking(accelerator, folder, config))

    settled: list[nn.Parameter] = []

    def run(
        stage: str, part: Stage, overrides: dict[str, Any], export: Callable[[Metrics], None] | None = None
    ) -> Progress:
        begin()
        loop = Loop(part, replace(settings, **overrides), accelerator, runtime, config["seed"], settled)
        with memory_advice(f"task.{stage}_trainer" if stage else "trainer"):
            progress = loop.run(folder, stage, export)
        settled.extend(parameter for parameter in part.model.parameters() if parameter.requires_grad)
        return progress

    borrowed_credits: list[str] = []
    earlier_commands: list[str] = []

    def credit(lender: str) -> None:
        credits, commands = lineage(Checkpoint.card(locate(lender)))
        borrowed_credits.extend(credits or ["Weights from another checkpoint, on their own terms."])
        earlier_commands.extend(commands)

    def export(dev: Metrics) -> None:
        checkpoint = training.checkpoint().fitted_on_its_tagger()
        checkpoint.settings["int8"] = config["task"]["int8"]
        of_labels = [line for path in data.paths("train") for line in credits_of_labels(Checkpoint.card(path))]
        credits = [*borrowed_credits, *data.credits(), *of_labels, *task.credits(config["task"])]
        checkpoint.write(
            folder / "checkpoint",
            model_card(name, list(checkpoint.pretrained), credits, [*earlier_commands, command], dev),
        )

    set_seed(config["seed"])
    setup = Setup(
        settings=config["task"],
        encoder=encoder,
        train=train_documents,
        dev=dev_documents,
        analyzer=cache(lambda: CachedAnalyzer(loader.load_analyzer(config["analyzer"]["name"], runtime))),
        analyzer_name=config["analyzer"]["name"],
        tagger=lambda name: loader.load_tagger(name, runtime),
        runtime=runtime,
        fit=run,
        credit=credit,
        start=start,
        workers=settings.workers_on(runtime.device),
    )
    if start:
        credit(config["task"]["start_from"])
        log.info("Starting from the weights of %s.", config["task"]["start_from"])
    log.info("Training %s on %d documents, with %d for dev.", name, len(setup.train), len(setup.dev))
    log.info(describe(accelerator, runtime))
    with held, deterministic_kernels() if config["deterministic"] else nullcontext():
        training = task.train(setup)
        progress = run("", training, {}, export)
        best = progress.best_epoch or 0
        if accelerator.is_main_process:
            report = {"task": name, "best_epoch": best + 1, "dev": progress.history[best], "epochs": progress.history}
            write_json(
                folder / "metrics.json", report | {"monitor": training.monitor, "scored_on": fingerprint(dev_documents)}
            )
    log.info("Best dev %s: %g, in epoch %d.", training.monitor, progress.history[best][training.monitor], best + 1)
    if task.verdict:
        log.info(task.verdict(progress.history[best]))
    log.info("Try it: learnerfix %s --checkpoint %s FILE", name, folder / "checkpoint")
    accelerator.wait_for_everyone()
    return folder
