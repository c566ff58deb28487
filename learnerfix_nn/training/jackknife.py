"""K-fold jackknifing: a corrector is trained on all folds but one, and makes n-best lists for that one.

A reranker must learn from the mistakes that a corrector makes on new text. On its own training text it makes too few.
"""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from accelerate import PartialState
from accelerate.utils import broadcast_object_list, gather_object
from datasets import Dataset
from tqdm import tqdm

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corpora.load import Data
from learnerfix_nn.corpora.sentences import Corrected, corrected_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits, output
from learnerfix_nn.predictor import NBestCorrector
from learnerfix_nn.storage import data_root
from learnerfix_nn.text.token_edits import apply_edits
from learnerfix_nn.training.config import Config
from learnerfix_nn.training.contract import Loader
from learnerfix_nn.training.run import train

log = logging.getLogger(__name__)

_SENTENCES_AT_ONCE = 256


def jackknife(config: Config, loader: Loader, command: str = "") -> Path:
    """Make n-best lists by cross-validation, and give their folder.

    Each fold is a run of its own, which continues where it stopped.
    """
    task = loader.find_task(config["task"]["name"])
    if not hasattr(task.predictor, "nbest"):
        raise InputError(f"a {config['task']['name']} model makes no n-best lists: use task=grammar")
    data = Data(data_root(config["data_root"]), formats=task.formats, **config["data"])
    documents, dev = data.load("train"), data.load("dev")
    _check_settings(config, len(documents))

    lists = Path(config["lists"]).expanduser()
    for fold in range(config["folds"]) if config["fold"] is None else [config["fold"]]:
        log.info("Fold %d, of 0 to %d", fold, config["folds"] - 1)
        seen, held_out = split_fold(documents, config["folds"], fold)
        run = train(_fold_config(config, fold), loader, command, splits=(seen, dev))
        # All have one name, since the reranker takes a file's name for that of its corpus.
        checkpoint, path = run / "checkpoint", lists / f"fold-{fold}" / "jackknife.jsonl"
        if not broadcast_object_list([_is_newer(path, checkpoint)])[0]:
            records = _shared_out(_corrector(checkpoint, config, loader), held_out, config["top"])
            if PartialState().is_main_process:
                output.write(map(output.json_line, records), path)
        PartialState().wait_for_everyone()
    log.info("Train a reranker on the lists: learnerfix train task=rerank data=files data.train=%s", lists)
    return lists


def split_fold(documents: Dataset, folds: int, fold: int) -> tuple[Dataset, Dataset]:
    """The other folds, and this one. Documents are dealt out in turn, so that each fold has some of every corpus."""
    others = [index for index in range(len(documents)) if index % folds != fold]
    held_out = list(range(fold, len(documents), folds))
    return documents.select(others, keep_in_memory=True), documents.select(held_out, keep_in_memory=True)


def _check_settings(config: Config, documents: int) -> None:
    if not 2 <= config["folds"] <= documents:
        raise InputError(f"folds must be from 2 to the number of training documents, {documents}")
    if config["fold"] is not None and not (type(config["fold"]) is int and 0 <= config["fold"] < config["folds"]):
        raise InputError(f"fold must be from 0 to {config['folds'] - 1}, not '{config['fold']}'")
    if not 1 <= config["top"] <= limits.LIST_CANDIDATES:
        raise InputError(f"top must be from 1 to {limits.LIST_CANDIDATES}")


def _fold_config(config: Config, fold: int) -> Config:
    folder = Path(config["output_dir"]).expanduser() / f"fold-{fold}"
    settings = {key: value for key, value in config.items() if key != "lists"}  # The lists may move.
    return settings | {"fold": fold, "output_dir": str(folder), "resume": (folder / "run.json").exists()}


def _is_newer(path: Path, than: Path) -> bool:
    return path.exists() and path.stat().st_mtime_ns >= than.stat().st_mtime_ns


def _corrector(folder: Path, config: Config, loader: Loader) -> NBestCorrector:
    checkpoint = Checkpoint.read(folder)
    device = str(PartialState().device) if PartialState().num_processes > 1 else config["device"]
    runtime = loader.runtime_for(checkpoint, device, config["precision"])
    return loader.restore(checkpoint, runtime, lambda: loader.load_analyzer(checkpoint.analyzer, runtime))


def _shared_out(corrector: NBestCorrector, documents: Dataset, size: int) -> list[dict[str, Any]]:
    """Every process decodes a part, since one that only waited would outlast NCCL's timeout."""
    # Prose is there only to generate errors in, and a teacher's labels are no references.
    essays = (document for document in documents if document["edits"] and not document["proposals"])
    sentences = [sentence for essay in essays for sentence in corrected_sentences(essay)]
    rank, processes = PartialState().process_index, PartialState().num_processes
    share = sentences[len(sentences) * rank // processes : len(sentences) * (rank + 1) // processes]
    return gather_object(list(_nbest_records(corrector, share, size)))


def _nbest_records(corrector: NBestCorrector, sentences: list[Corrected], size: int) -> Iterator[dict[str, Any]]:
    for start in tqdm(range(0, len(sentences), _SENTENCES_AT_ONCE), desc="Lists", leave=False, disable=None):
        batch = sentences[start : start + _SENTENCES_AT_ONCE]
        sources = [" ".join(sentence.words) for sentence in batch]
        for sentence, source, hypotheses in zip(batch, sources, corrector.nbest(sources, size), strict=True):
            yield {
                "source": source,
                "candidates": [{"text": text, "score": round(score, 4)} for text, score in hypotheses],
                "references": [" ".join(apply_edits(*sentence))],
            }
