"""Limits on input, each far above real use. Past one, the refusal is quick."""

import re

from learnerfix_nn.errors import InputError

DOCUMENT_CHARACTERS = 2_000_000
WORD_CHARACTERS = 10_000  # Of a run of Latin letters and digits.
SENTENCE_WORDS = 2000  # Where the user gives the sentences. Aligning and parsing are quadratic.
LIST_CANDIDATES = 1000
FILE_BYTES = 250_000_000
TEXT_BYTES = 4 * (DOCUMENT_CHARACTERS + 1)  # Of a file that is one document. No encoding needs more.
UNZIPPED_BYTES = 200_000_000
XML_TAGS = 2_000_000  # Of a Word or OpenDocument file.
PAGES = 2000
ROWS = 200_000  # Of a table of essays.
CELLS = 20_000_000  # Of a workbook, up to the last one that is used in each row.


def require_within(count: int, limit: int, what: str, where: str) -> None:
    """Refuse a count that is over its limit."""
    if count > limit:
        raise InputError(f"{where}: has {count:,} {what}, and the limit is {limit:,}")


def require_document(text: str, where: str) -> None:
    """Refuse a text that is too long, or that has too long a word."""
    require_within(len(text), DOCUMENT_CHARACTERS, "characters", where)
    longest = max(map(len, re.findall(r"[\w'’]+", text, re.ASCII)), default=0)
    require_within(longest, WORD_CHARACTERS, "characters in one word", where)
