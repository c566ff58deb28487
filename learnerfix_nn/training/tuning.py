"""Fitting what a checkpoint tuned on dev to other dev data. Its weights stay."""

import logging
from dataclasses import replace
from pathlib import Path

from learnerfix_nn.checkpoint.card import tuned_again
from learnerfix_nn.checkpoint.folder import EXPORTED_FORMAT, Checkpoint, locate, read_config
from learnerfix_nn.corpora.analyses import CachedAnalyzer
from learnerfix_nn.corpora.load import Data
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import data_root
from learnerfix_nn.training.config import Config
from learnerfix_nn.training.contract import Loader, Metrics

log = logging.getLogger(__name__)

_PIPELINES = {"in_best": "correct --quality best", "in_correct": "correct"}  # A setting, and the command that it tunes.


def tune(config: Config, loader: Loader, command: str) -> Metrics:
    """Write a copy of a checkpoint that is tuned on the data's dev split, and give its figures there."""
    if not config["checkpoint"]:
        raise InputError("name a checkpoint, as in: learnerfix tune tense data.dev=essays.jsonl")
    source, target = locate(str(config["checkpoint"])), Path(config["output_dir"]).expanduser() / "checkpoint"
    if read_config(source)["format_version"] == EXPORTED_FORMAT:
        raise InputError(f"{source} is an export: tune the checkpoint that it came from, and export that")
    if target.exists():
        raise InputError(f"{target.parent} is in use: choose another output_dir")
    checkpoint = Checkpoint.read(source).fitted_on_its_tagger()
    task = loader.find_task(checkpoint.task)
    if not task.tune:
        raise InputError(f"a {checkpoint.task} checkpoint has nothing that is tuned on dev")
    pipeline = next((setting for setting in _PIPELINES if config[setting]), None)
    if pipeline and checkpoint.task != "grammar":
        raise InputError(f"{pipeline} is for a grammar checkpoint, and this is a {checkpoint.task} one")
    data = Data(data_root(config["data_root"]), formats=task.formats, **config["data"])
    dev = data.load("dev")
    if not any(dev["edits"]) and not any(dev["annotators"]):
        raise InputError("the dev data has nothing marked in it, so there is nothing to tune on")

    if pipeline:
        fitted, figures = loader.tune_correct(source, dev, config)
        # The best quality prefers its own fit, so an earlier one of those would hide this.
        kept = {key: value for key, value in checkpoint.settings["tuned"].items() if key != "best"}
        changes = {"tuned": kept | {pipeline.removeprefix("in_"): fitted}}
    else:
        runtime = loader.runtime_for(checkpoint, config["device"], config["precision"])
        predictor = loader.restore(
            checkpoint, runtime, lambda: CachedAnalyzer(loader.load_analyzer(checkpoint.analyzer, runtime))
        )
        changes, figures = task.tune(predictor, dev, config)
    card = tuned_again(Checkpoint.card(source), command, figures)
    replace(checkpoint, settings=checkpoint.settings | changes).write(target, card)
    log.info(
        "Try it: learnerfix %s --checkpoint %s FILE", _PIPELINES[pipeline] if pipeline else checkpoint.task, target
    )
    return figures
