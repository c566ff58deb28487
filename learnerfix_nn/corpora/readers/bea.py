"""BEA-2019 JSON: an essay a line, with character edits. Edited prose has the same form, with no edits."""

from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import json_lines


def read_bea(content: str, path: Path) -> Iterator[Record]:
    """Read an essay from each line, with its first annotator's edits."""
    for number, essay in json_lines(content, str(path)):
        try:
            marked = essay["edits"][0][1] if essay.get("edits") else []  # The first annotator's.
            edits = [(start, end, new, code[0] if code else "") for start, end, new, *code in marked]
            name = str(essay.get("id", number)) + (f"/{essay['q']}" if "q" in essay else "")
            yield record(name, essay["text"], edits)
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f'{path}:{number}: not a BEA essay with "text" and "edits" ({error})') from None
