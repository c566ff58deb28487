"""Text with nothing marked in it, a document a line."""

from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.files.decode import split_lines


def read_plain(content: str, path: Path) -> Iterator[Record]:
    """Read each line that is not blank as a document."""
    for number, line in enumerate(split_lines(content), 1):
        if line.strip():
            yield record(f"{path.parent.name}/{path.name}:{number}", " ".join(line.split()))
