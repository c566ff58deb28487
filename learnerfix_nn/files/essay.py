"""What comes of reading the user's files: documents, and word of what was left out."""

from typing import NamedTuple

from learnerfix_nn.files.tables import Table
from learnerfix_nn.text.document import Sentence

STDIN = "stdin"


class Essay(NamedTuple):
    """A document, with what the formats that give it back need to know of its file."""

    id: str | int
    text: str
    encoding: str = "utf-8"  # Which a patch has to match.
    word_file: bytes | None = None  # To which tracked changes are added.
    sentences: list[Sentence] | None = None  # Where the file gives the words.
    table: Table | None = None  # To which columns are added,
    row: int = 0  # and the number of its row there.


class Omission(NamedTuple):
    """Something that was not read. A skip may have cost a text, and fails the run; the rest are only mentioned."""

    message: str
    is_skip: bool = True
