"""The documents that a command is given."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from learnerfix_nn.cli.console import BAD_INPUT, complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.text.decode import decode, json_lines, read_text
from learnerfix_nn.text.document import Document

_BATCH_CHARACTERS = 50_000

Item = TypeVar("Item")


def read_files(
    names: Sequence[str], encoding: str | None, parse: Callable[[str, str], Iterable[Item]]
) -> Iterator[Item | None]:
    """What `parse(content, name)` finds in each file, or in standard input. A bad file is reported, and gives None."""
    for name in names or ["-"]:
        try:
            content = (
                decode(sys.stdin.buffer.read(), "stdin", encoding) if name == "-" else read_text(Path(name), encoding)
            )
            yield from list(parse(content, "stdin" if name == "-" else name))
        except InputError as error:
            complain(error)
            yield None


def parse_documents(content: str, name: str) -> Iterator[Document]:
    if not name.lower().endswith(".jsonl"):
        yield Document(name, content)
        return
    for number, record in json_lines(content, name):
        if not isinstance(record, dict) or not isinstance(record.get("text"), str):
            raise InputError(f'{name}:{number}: needs a string under "text"')
        try:
            f"{record.get('id')}{record['text']}".encode()
        except UnicodeEncodeError:
            raise InputError(f"{name}:{number}: has half of a surrogate pair, which is not text") from None
        yield Document(record.get("id", f"{name}:{number}"), record["text"])


def in_batches(items: Iterable[Item | None], size: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Batches of bounded size, so that memory stays flat. If a file was bad, exits with its status at the end."""
    batch: list[Item] = []
    characters, failed = 0, False
    for item in items:
        if item is None:
            failed = True
            continue
        batch.append(item)
        characters += size(item)
        if characters >= _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch
    if failed:
        sys.exit(BAD_INPUT)
