"""JWTD version 2, the typos that Japanese Wikipedia's editors corrected (Tanaka et al. 2021)."""

import json
from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.schema import CorpusFile, CorpusFormat, Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.tasks.proofread.rules import joined, split_edits

SLIP = "slip"  # The kind of an edit that is no team's correction.

_OPENING_BYTES = 4096


def _files(source: CorpusFile) -> list[Path]:
    if source.path.suffix.lower() != ".jsonl" or not source.path.is_file():
        return []
    with source.path.open("rb") as file:
        return [source.path] if b'"pre_text"' in file.readline(_OPENING_BYTES) else []


def _read(source: CorpusFile, notes: list[str]) -> Iterator[Record]:
    """Its `diffs` have no offsets, so the two sentences are aligned again."""
    path, unchanged = source.path, 0
    with path.open("rb") as file:
        for number, line in enumerate(file, 1):
            if not line.strip():
                continue
            try:
                row = json.loads(line)
                before, after, slips = Parse(row["pre_text"]), Parse(row["post_text"]), len(row["diffs"])
            except (ValueError, KeyError, TypeError):
                raise InputError(f"{path}:{number}: not a line of JWTD, with pre_text, post_text and diffs") from None
            if edits := split_edits(before, after):
                edits = [joined(before.text, edits)] if slips == 1 else edits
                marks = [(edit.start, edit.end, edit.replacement, SLIP) for edit in edits]
                yield record(f"{path.parent.name}/{path.name}:{number}", before.text, marks)
            else:
                unchanged += 1
    if unchanged:
        notes.append(f"lines with no correction, which are left out: {unchanged}")


JWTD = CorpusFormat(_files, _read)
