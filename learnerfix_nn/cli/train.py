"""`python train.py` and `learnerfix train`."""

import json
import logging
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from learnerfix_nn.cli.hydra_app import Config, launch, leaves
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import data_root, write_json

if TYPE_CHECKING:
    from datasets import Dataset

log = logging.getLogger(__name__)

# A run may move, and may be resumed on another machine.
_FREE_ON_RESUME = ("resume", "output_dir", "data_root", "device")


def main(arguments: Sequence[str] | None = None) -> None:
    launch("train", train, arguments)


def train(config: Config, splits: "tuple[Dataset, Dataset] | None" = None) -> Path:
    """Train the configured task, and return the run's folder. `splits` stand in for the data's train and dev."""
    import torch
    from accelerate import Accelerator, DistributedDataParallelKwargs
    from accelerate.utils import broadcast_object_list, set_seed

    from learnerfix_nn.analyzers.cached import CachedAnalyzer
    from learnerfix_nn.checkpoint.card import model_card
    from learnerfix_nn.corpora.load import Data
    from learnerfix_nn.layers.encoder import EncoderSettings
    from learnerfix_nn.layers.runtime import Runtime, keep_freed_memory
    from learnerfix_nn.loading import load_analyzer
    from learnerfix_nn.tasks import find_task
    from learnerfix_nn.training.contract import Metrics, Setup
    from learnerfix_nn.training.loop import Loop, TrainerSettings

    keep_freed_memory()
    name, settings = config["task"]["name"], TrainerSettings(**config["trainer"])
    # Without `cpu`, several CPU processes would each train a model of their own.
    accelerator = Accelerator(
        cpu=config["device"] == "cpu" or not torch.cuda.is_available(),
        kwargs_handlers=[DistributedDataParallelKwargs(find_unused_parameters=True)],
    )
    if not accelerator.is_main_process:
        logging.getLogger("learnerfix_nn").setLevel(logging.ERROR)
    # The default folder is named by the clock, which processes read at different moments.
    folder = Path(broadcast_object_list([config["output_dir"]])[0]).expanduser()
    _check_folder(folder, config)
    accelerator.wait_for_everyone()

    data = Data(data_root(config["data_root"]), **config["data"])
    train_documents, dev_documents = splits or (data.load("train"), data.load("dev"))
    if data.is_starter:
        log.warning("The starter data is model-written and small: this run is for trying things out.")
    runtime = Runtime.choose(accelerator.device, config["precision"])
    set_seed(config["seed"])
    setup = Setup(
        settings=config["task"],
        encoder=EncoderSettings(**config["encoder"]) if config.get("encoder") else None,
        train=train_documents,
        dev=dev_documents,
        analyzer=cache(lambda: CachedAnalyzer(load_analyzer(config["analyzer"]["name"], runtime))),
        analyzer_name=config["analyzer"]["name"],
        runtime=runtime,
    )
    log.info("Training %s on %d documents, with %d for dev.", name, len(setup.train), len(setup.dev))
    training = find_task(name).train(setup)
    if accelerator.is_main_process:
        write_json(folder / "run.json", config)

    def export(dev: Metrics) -> None:
        card = model_card(name, setup.encoder.name if setup.encoder else None, data.credits(), _command(), dev)
        training.checkpoint().write(folder / "checkpoint", card)

    progress = Loop(training, settings, accelerator, runtime, config["seed"]).run(folder / "state.safetensors", export)
    best = progress.best_epoch or 0
    if accelerator.is_main_process:
        report = {"task": name, "best_epoch": best + 1, "dev": progress.history[best], "epochs": progress.history}
        write_json(folder / "metrics.json", report)
        log.info("Best dev %s: %g, in epoch %d.", training.monitor, progress.history[best][training.monitor], best + 1)
        log.info("Try it: learnerfix %s --checkpoint %s FILE", name, folder / "checkpoint")
    accelerator.wait_for_everyone()
    return folder


def _check_folder(folder: Path, config: Config) -> None:
    recorded = folder / "run.json"
    if not recorded.exists():
        if (folder / "checkpoint").exists() or folder.is_file():
            raise InputError(f"{folder} is in use: choose another output_dir")
        if config["resume"]:
            log.warning("%s holds no run to resume, so a new one starts.", folder)
    elif not config["resume"]:
        raise InputError(f"{folder} already holds a run: continue it with resume=true, or choose another output_dir")
    else:
        # Only recorded settings are compared, so that one added by a later release does not strand a run.
        before, now = leaves(json.loads(recorded.read_text(encoding="utf-8"))), leaves(config)
        if changed := [key for key in before if key not in _FREE_ON_RESUME and before[key] != now.get(key)]:
            raise InputError(f"{folder} was started with other '{changed[0]}' settings; they are in {recorded}")


def _command() -> str:
    """The command for the model card, less the settings that only place files."""
    return " ".join(["python train.py", *(a for a in sys.argv[1:] if a.partition("=")[0] not in _FREE_ON_RESUME)])
