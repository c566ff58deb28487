"""`learnerfix label`: a large corpus, corrected into training data.

Each part is written whole or not at all, under a lock. So a stopped job goes on where it was, and any number of
processes share the work with no word between them.
"""

import json
import logging
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import starmap
from pathlib import Path
from typing import Any, NamedTuple

import torch
from filelock import Timeout

from learnerfix_nn.checkpoint.card import labels_card, lineage
from learnerfix_nn.checkpoint.folder import CARD, Checkpoint, locate
from learnerfix_nn.commands.base import one_for_each_task
from learnerfix_nn.console import BAD_INPUT, complain
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import Annotation
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import output
from learnerfix_nn.files.documents import Reader
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.inputs import Inputs, batched
from learnerfix_nn.layers.runtime import keep_freed_memory
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.loading import load
from learnerfix_nn.locks import locked
from learnerfix_nn.pipelines.correct import STAGES
from learnerfix_nn.reports.m2 import error_type
from learnerfix_nn.storage import write_json
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.language import could_be

log = logging.getLogger(__name__)

_TEACHER = ".teacher.json"

Marks = dict[tuple[str | int, str], list[Annotation]]  # An annotator's, by each essay's id and text.


class _Label(NamedTuple):
    start: int
    end: int
    replacement: str | None
    code: str
    confidence: float | None  # An annotator gives none.

    def touches(self, other: "_Label") -> bool:
        """Even across a space, since "go" → "to go" and an inserted "to " are one correction."""
        return self.start <= other.end + 1 and other.start <= self.end + 1


class _Teacher:
    def __init__(self, checkpoints: dict[str, Any], one_pass: bool, options: dict[str, Any]) -> None:
        self._one_pass = one_pass
        self._tagger = load(checkpoints["grammar"], **options)
        self._corrector = (
            load(checkpoints["spell"], **options) if one_pass else load("correct", **checkpoints, **options)
        )

    def __call__(self, texts: Sequence[str]) -> Iterator[tuple[list[Edit], list[Edit]]]:
        """Give each text's edits, and the tagger's proposals."""
        with shared_outputs():  # The tagger may have read most sentences already.
            results, proposals = self._corrector(texts), self._tagger.first_pass(texts)
        for result, proposed in zip(results, proposals, strict=True):
            yield self._with_likeliest(result.edits, proposed) if self._one_pass else result.edits, proposed

    def _with_likeliest(self, edits: Sequence[Edit], proposals: Sequence[Edit]) -> list[Edit]:
        """Add the proposals that the tagger would take, where they conflict with no surer edit."""
        taken = list(edits)
        for edit in sorted(proposals, key=lambda proposal: -proposal.confidence):
            rivals = (
                other
                for other in taken
                if (edit.start < other.end and other.start < edit.end) or edit.start == other.start
            )
            if edit.confidence >= self._tagger.threshold and not any(rivals):
                taken.append(edit)
        return taken


def run(arguments: Namespace) -> None:
    """Label each part of the corpus that is not done, and that no other process holds."""
    keep_freed_memory()
    folder: Path = arguments.output
    checkpoints = STAGES["correct"] | one_for_each_task(arguments.checkpoint, STAGES["correct"])
    if arguments.one_pass:
        del checkpoints["tense"]
    _claim(folder, checkpoints)
    options = {"device": arguments.device or _own_gpu(), "precision": arguments.precision}
    teacher = cache(lambda: _Teacher(checkpoints, arguments.one_pass, options))

    inputs = Inputs(arguments.files, Reader(arguments.column, arguments.encoding, False), [folder])
    marked = _annotations(arguments.files) if arguments.keep_edits else {}
    batches = batched(starmap(Essay, marked)) if arguments.keep_edits else inputs
    labelled = held = 0
    with output.progress("documents", folder) as bar:
        for number, batch in enumerate(batches):
            essays, part = list(_in_english(batch)), folder / f"{number:06}.jsonl"
            try:
                with locked(folder / f".{part.stem}.lock", wait=False):
                    if not _is_done(part, essays):
                        output.write(map(output.json_line, _records(essays, marked, teacher())), part)
                        labelled += len(essays)
            except Timeout:
                held += 1
            bar.update(len(batch))
    log.info("Labelled %d documents, and left %d parts to other processes.", labelled, held)
    log.info("Train on them: learnerfix train task=grammar data=files data.train=%s", folder)
    if inputs.skips:
        raise SystemExit(BAD_INPUT)


def _claim(folder: Path, checkpoints: dict[str, Any]) -> None:
    """Record the teacher and its terms, and refuse a folder that holds anything but this teacher's labels."""
    members = [found if isinstance(found, list) else [found] for found in checkpoints.values()]
    folders = [locate(name) for names in members for name in names]
    teacher = [Checkpoint.read(place).fingerprint for place in folders]
    if folder.is_file() or (not (folder / _TEACHER).exists() and any(folder.glob("[!.]*"))):
        raise InputError(f"{folder} is in use: choose a new or empty folder")
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / ".lock", wait=True):
        if not (folder / _TEACHER).exists():
            write_json(folder / _TEACHER, teacher)
        elif json.loads((folder / _TEACHER).read_bytes()) != teacher:
            raise InputError(f"{folder} was labelled by other models: choose another --output")
        credits = (credit for place in folders for credit in lineage(Checkpoint.card(place))[0])
        output.write([labels_card(credits)], folder / CARD)


def _own_gpu() -> str | None:
    """Each process that torchrun, Accelerate or Slurm starts on a node takes a GPU of its own."""
    rank = os.environ.get("LOCAL_RANK") or os.environ.get("SLURM_LOCALID")
    return f"cuda:{int(rank) % torch.cuda.device_count()}" if rank and torch.cuda.is_available() else None


def _annotations(names: Sequence[str]) -> Marks:
    documents = (document for name in names for document in load_path(Path(name)))
    return {(document["id"], document["text"]): document["edits"] for document in documents}


def _in_english(essays: list[Essay]) -> Iterator[Essay]:
    """A text that the models leave alone would be learned as correct."""
    for essay in essays:
        if could_be("English", essay.text):
            yield essay
        else:
            complain(f"{essay.id} does not look like English, and is left out")


def _is_done(part: Path, essays: list[Essay]) -> bool:
    if not part.exists():
        return not essays
    if [json.loads(line)["text"] for line in part.read_bytes().splitlines()] != [essay.text for essay in essays]:
        raise InputError(f"{part} holds other essays than these: choose another --output")
    return True


def _records(essays: list[Essay], marked: Marks, teacher: _Teacher) -> Iterator[dict[str, Any]]:
    """In BEA's form, with each edit's confidence, and with the tagger's proposals as soft targets."""
    for essay, (edits, proposed) in zip(essays, teacher([essay.text for essay in essays]), strict=True):
        labels = _joined(marked.get((essay.id, essay.text), []), edits)
        yield {
            "id": essay.id,
            "text": essay.text,
            "edits": [[0, [label[:-1] for label in labels]]],
            "confidences": [label.confidence for label in labels],
            "proposals": [[edit.start, edit.end, edit.replacement, edit.confidence] for edit in proposed],
        }


def _joined(marked: Sequence[Annotation], edits: Sequence[Edit]) -> list[_Label]:
    """The annotator's corrections, and the models' elsewhere. A mark with no correction gives way to one."""
    theirs = [_Label(mark["start"], mark["end"], mark["replacement"], mark["kind"], None) for mark in marked]
    corrected = [label for label in theirs if label.replacement is not None]
    ours = [_Label(edit.start, edit.end, edit.replacement, _code(edit), edit.confidence) for edit in edits]
    ours = [label for label in ours if not any(map(label.touches, corrected))]
    theirs = [label for label in theirs if label in corrected or not any(map(label.touches, ours))]
    return sorted([*theirs, *ours], key=lambda label: label[:2])


def _code(edit: Edit) -> str:
    return error_type(edit, len(edit.original.split()), len(edit.replacement.split()))
