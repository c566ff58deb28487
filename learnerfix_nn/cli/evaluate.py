"""`python evaluate.py` and `learnerfix evaluate`."""

import logging
from collections.abc import Sequence
from pathlib import Path

from learnerfix_nn.cli.hydra_app import Config, launch
from learnerfix_nn.storage import data_root, write_json

log = logging.getLogger(__name__)


def main(arguments: Sequence[str] | None = None) -> None:
    launch("evaluate", evaluate, arguments)


def evaluate(config: Config) -> dict[str, float]:
    from learnerfix_nn.analyzers.cached import CachedAnalyzer
    from learnerfix_nn.checkpoint.folder import Checkpoint, locate
    from learnerfix_nn.corpora.load import Data
    from learnerfix_nn.layers.runtime import Runtime, keep_freed_memory
    from learnerfix_nn.loading import load_analyzer, restore
    from learnerfix_nn.tasks import find_task

    keep_freed_memory()
    checkpoint = Checkpoint.read(locate(str(config["checkpoint"])))
    documents = Data(data_root(config["data_root"]), **config["data"]).load(config["split"])
    runtime = Runtime.choose(config["device"], config["precision"])
    analyzer = config["analyzer"]["name"] or checkpoint.analyzer
    options = {} if config["threshold"] is None else {"threshold": config["threshold"]}
    predictor = restore(checkpoint, runtime, lambda: CachedAnalyzer(load_analyzer(analyzer, runtime)), **options)

    folder = Path(config["output_dir"]).expanduser()
    figures = find_task(checkpoint.task).evaluate(predictor, documents, folder)
    width = max(map(len, figures))
    print("\n".join(f"{name:<{width}}  {value:>7g}" for name, value in figures.items()))
    # Not metrics.json: output_dir may be a run's own folder.
    report = folder / "evaluation.json"
    write_json(report, {key: config[key] for key in ("checkpoint", "data", "split")} | {"metrics": figures})
    log.info("Wrote %s", report)
    return figures
