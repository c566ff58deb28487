"""The documents that a command is given."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from learnerfix_nn.console import complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits
from learnerfix_nn.files.decode import read_bytes
from learnerfix_nn.files.documents import Items, Reader
from learnerfix_nn.files.essay import STDIN, Essay, Omission
from learnerfix_nn.files.folders import walk

_BATCH_CHARACTERS = 50_000


class Inputs:
    """Batches of bounded size, so that memory stays flat. What is left out is named, and the rest go on."""

    def __init__(self, names: list[str], reader: Reader, own_files: Sequence[Path] = ()) -> None:
        self._names, self._reader, self._own_files = names or ["-"], reader, own_files
        self.has_folder = any(map(os.path.isdir, names))  # Path would take "" for the current folder.
        self.skips: list[str] = []

    def __iter__(self) -> Iterator[list[Essay]]:
        return batched(self._essays())

    def _essays(self) -> Iterator[Essay]:
        for item in (item for name in self._names for item in self._read_argument(name)):
            if isinstance(item, Omission):
                (self.skip if item.is_skip else complain)(item.message)
            else:
                yield item

    def skip(self, message: str) -> None:
        """Tell the user of something that is left out, and count it."""
        complain(message)
        self.skips.append(message)

    def _read_argument(self, name: str) -> Items:
        if not os.path.isdir(name):  # noqa: PTH112
            yield from self._read_file(name, is_named=True)
            return
        is_empty = True
        for entry in walk(Path(name), self._own_files, (".conllu",) if self._reader.reads_conllu else ()):
            is_empty = is_empty and isinstance(entry, Omission) and not entry.is_skip
            yield from [entry] if isinstance(entry, Omission) else self._read_file(str(entry), is_named=False)
        if is_empty:
            yield Omission(f"{name}: holds no documents")

    def _read_file(self, name: str, is_named: bool) -> Items:
        try:
            data, name = read_input(name)
        except InputError as error:
            yield Omission(str(error))
            return
        if is_named and name.lower().endswith((".csv", ".tsv")) and not self._reader.column:
            yield Omission(f"{name} is read as one text; for an essay in each row, give --column", is_skip=False)
            yield from self._reader.read_as_text(name, data)
        else:
            yield from self._reader.read(name, data)


def batched(essays: Iterable[Essay]) -> Iterator[list[Essay]]:
    """Group documents, in order, into batches of bounded size."""
    batch: list[Essay] = []
    characters = 0
    for essay in essays:
        batch.append(essay)
        characters += len(essay.text)
        if characters >= _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch


def read_input(name: str) -> tuple[bytes, str]:
    """A file's bytes, or for "-" those of standard input, and what to call it."""
    if name == "-":
        data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        limits.require_within(len(data), limits.FILE_BYTES, "bytes or more", STDIN)
        return data, STDIN
    with suppress(OSError):  # Reading names the cause.
        limits.require_within(Path(name).stat().st_size, limits.FILE_BYTES, "bytes", name)
    return read_bytes(Path(name)), name
