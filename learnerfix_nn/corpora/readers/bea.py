"""BEA-2019 JSON: an essay a line, with character edits. Edited prose has the same form, with no edits."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from learnerfix_nn.corpora.schema import Proposal, Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import json_lines


def read_bea(content: str, path: Path) -> Iterator[Record]:
    """Read an essay from each line, with its first annotator's edits."""
    for number, essay in json_lines(content, str(path)):
        try:
            marked = essay["edits"][0][1] if essay.get("edits") else []  # The first annotator's.
            edits = [(start, end, new, code[0] if code else "") for start, end, new, *code in marked]
            name = str(essay.get("id", number)) + (f"/{essay['q']}" if "q" in essay else "")
            yield record(name, essay["text"], edits) | {"proposals": list(_soft_targets(essay, marked))}
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f'{path}:{number}: not a BEA essay with "text" and "edits" ({error})') from None


def _soft_targets(essay: dict[str, Any], marked: list[list[Any]]) -> Iterator[Proposal]:
    """From `learnerfix label`: the tagger's proposals, and the edits that it does not make itself.

    Those are of spelling, and the annotator's, which have no confidence.
    """
    if "proposals" not in essay:
        return
    others = [
        (start, end, new, 1.0 if confidence is None else confidence)
        for (start, end, new, *code), confidence in zip(marked, essay["confidences"], strict=True)
        if new is not None and (confidence is None or code == ["R:SPELL"])
    ]
    for start, end, new, prob in [*essay["proposals"], *others]:
        if not (0 <= start <= end <= len(essay["text"]) and isinstance(new, str) and 0 <= prob <= 1):
            raise ValueError(f"the proposal at {start}-{end} is no edit of its text, with a confidence")
        yield Proposal(start=start, end=end, replacement=new, prob=prob)
