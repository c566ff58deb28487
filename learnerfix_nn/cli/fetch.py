"""`learnerfix fetch`: all that a run or a checkpoint would download, for nodes that have no network."""

import logging
from argparse import Namespace
from collections.abc import Iterator

from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.cli import download
from learnerfix_nn.corpora.catalogue import CORPORA, corpus_files
from learnerfix_nn.corpora.readers.datasets import open_hub
from learnerfix_nn.layers.backbones import load_pretrained
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.loading import load_analyzer
from learnerfix_nn.pipelines import pipeline_stages
from learnerfix_nn.storage import data_root
from learnerfix_nn.training.config import compose
from learnerfix_nn.training.start import following_start

log = logging.getLogger(__name__)


def run(arguments: Namespace) -> None:
    """Download all that the named recipe or checkpoints would."""
    recipe = [word for word in arguments.wanted if "=" in word]
    models = [word for word in arguments.wanted if "=" not in word]
    checkpoints = [name for model in models for name in pipeline_stages(model).values() or [model]]
    networks: list[tuple[str, str | None]] = []
    if recipe:
        config = following_start(compose("train", recipe), recipe)
        root, corpora = data_root(config["data_root"]), config["data"]["corpora"]
        download.fetch_corpora([name for name in corpora if name in CORPORA and CORPORA[name].url], root, arguments.yes)
        for name in corpora:  # Says so now if one must be fetched by hand.
            corpus_files(name, "train", root)
        if config["data"]["hub"]:
            open_hub(config["data"]["hub"], config["data"]["subset"])
        encoder = config.get("encoder") or {}
        named = [(encoder.get("name"), encoder.get("revision")), (config["task"].get("language_model"), None)]
        networks += [(name, revision) for name, revision in named if name]
        # A task's setting that names a checkpoint to borrow weights from ends in `_from`.
        lenders = [value for key, value in config["task"].items() if key.endswith("_from")]
        checkpoints += filter(None, [config["analyzer"]["name"], config["task"].get("tagger"), *lenders])
    networks += [network for name in checkpoints for network in _networks(name)]
    for network, revision in dict.fromkeys(networks):
        load_pretrained(network, revision=revision)
        log.info("%s is here.", network)


def _networks(name: str) -> Iterator[tuple[str, str | None]]:
    if name.partition(":")[0] == "stanza":
        load_analyzer(name, Runtime.choose("cpu"))
        return
    checkpoint = Checkpoint.read(locate(name))
    yield from checkpoint.pretrained.items()
    for helper in filter(None, [checkpoint.analyzer, checkpoint.tagger]):
        yield from _networks(helper)
