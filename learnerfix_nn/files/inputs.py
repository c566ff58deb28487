"""The documents that a command is given."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.console import complain
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits, tables
from learnerfix_nn.files.conllu import parse_conllu
from learnerfix_nn.files.decode import decode, detect_encoding, json_lines, read_bytes, require_text
from learnerfix_nn.files.docx import read_docx
from learnerfix_nn.text.document import Sentence

STDIN = "stdin"

_BATCH_CHARACTERS = 50_000
_IN_FOLDERS = (".txt", ".md", ".markdown", ".docx", ".jsonl")
_WRITER_HEADINGS = ("name", "full name", "student", "student name", "student id", "id", "氏名", "名前", "学籍番号")


class Essay(NamedTuple):
    id: str | int
    text: str
    encoding: str = "utf-8"  # Of its file, which a patch has to match.
    word_file: bytes | None = None  # That it came from, whose layout tracked changes keep.
    sentences: list[Sentence] | None = None  # Where its file gives the words.


class Inputs:
    """Iterates over batches of bounded size, so that memory stays flat. A bad file is reported, and the rest go on."""

    def __init__(
        self,
        names: list[str],
        encoding: str | None = None,
        column: str | None = None,
        reads_conllu: bool = False,
        output: Path | None = None,
    ) -> None:
        self._names, self._encoding, self._column = names or ["-"], encoding, column
        self._reads_conllu, self._output = reads_conllu, output
        self.failed = False

    def __iter__(self) -> Iterator[list[Essay]]:
        batch: list[Essay] = []
        characters = 0
        for essay in (
            e for name in self._names for file in self._try(self._files, name) for e in self._try(self._read, file)
        ):
            batch.append(essay)
            characters += len(essay.text)
            if characters >= _BATCH_CHARACTERS:
                yield batch
                batch, characters = [], 0
        if batch:
            yield batch

    def _try(self, read: Callable[[str], Iterable], name: str) -> list:
        try:
            return list(read(name))
        except InputError as error:
            complain(error)
            self.failed = True
            return []

    def _files(self, name: str) -> list[str]:
        if not os.path.isdir(name):  # noqa: PTH112 (Path would take "" for the current folder)
            return [name]
        suffixes = (*_IN_FOLDERS, *(tables.SUFFIXES if self._column else ()))
        files = [
            path
            for path in sorted(Path(name).rglob("*"))
            if path.suffix.lower() in suffixes
            and path.is_file()
            and not is_same_file(path, self._output)
            # Hidden files, and the locks that Word leaves beside open ones.
            and not any(part.startswith((".", "~$")) for part in path.relative_to(name).parts)
        ]
        if not files:
            raise InputError(f"{name}: holds no {', '.join(suffixes)} files")
        return list(map(str, files))

    def _read(self, name: str) -> Iterator[Essay]:
        for essay in self._parse(name):
            limits.require_document(essay.text, str(essay.id))
            for sentence in essay.sentences or ():
                limits.require_within(len(sentence), limits.SENTENCE_WORDS, "words in a sentence", name)
            yield essay

    def _parse(self, name: str) -> Iterable[Essay]:
        suffix = Path(name).suffix.lower()
        if suffix == ".xlsx" or (suffix in tables.SUFFIXES and self._column):
            return self._rows(name)
        if suffix in tables.SUFFIXES:
            complain(f"{name} is read as one text; for an essay in each row, give --column")
        data, name = read_input(name)
        if suffix == ".docx":
            return [Essay(name, read_docx(data, name) if data else "", word_file=data)]
        content = decode(data, name, self._encoding)
        if suffix == ".jsonl":
            return json_essays(content, name)
        if suffix == ".conllu" and self._reads_conllu:
            return (Essay(*document, sentences=trees) for document, trees in parse_conllu(content, name))
        return [Essay(name, content, self._encoding or detect_encoding(data) or "utf-8")]

    def _rows(self, name: str) -> Iterator[Essay]:
        if not self._column:
            raise InputError(f"{name}: give the heading of the column that holds the texts, with --column")
        columns = {"writer": _WRITER_HEADINGS, "text": [self._column]}
        for number, row in tables.read_table(Path(name), columns, ["text"], self._encoding):
            yield Essay(row.get("writer", "").strip() or f"{name}:{number}", row["text"])


def read_input(name: str) -> tuple[bytes, str]:
    """A file's bytes, or for "-" those of standard input, and what to call it."""
    return (sys.stdin.buffer.read(), STDIN) if name == "-" else (read_bytes(Path(name)), name)


def is_same_file(path: Path, other: Path | None) -> bool:
    return other is not None and path.exists() and other.exists() and path.samefile(other)


def json_essays(content: str, name: str) -> Iterator[Essay]:
    for number, record in json_lines(content, name):
        if not isinstance(record, dict) or not isinstance(record.get("text"), str):
            raise InputError(f'{name}:{number}: needs a string under "text"')
        require_text(f"{record.get('id')}{record['text']}", f"{name}:{number}")
        yield Essay(record.get("id", f"{name}:{number}"), record["text"])
