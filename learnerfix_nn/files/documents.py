"""From a file's name and bytes to its documents. Nothing here touches the disk."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits, moodle, tables
from learnerfix_nn.files.conllu import parse_conllu
from learnerfix_nn.files.decode import decode, detect_encoding, is_text, json_lines
from learnerfix_nn.files.docx import WordFile
from learnerfix_nn.files.essay import Essay, Omission
from learnerfix_nn.files.kinds import identify
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.files.odt import read_odt
from learnerfix_nn.files.pdf import read_pdf
from learnerfix_nn.files.roster import read_class
from learnerfix_nn.files.rtf import read_rtf

Items = Iterator[Essay | Omission]


class Upload(NamedTuple):
    essays: list[Essay]
    omissions: list[str]


def read_upload(name: str, data: bytes, column: str | None = None, encoding: str | None = None) -> Upload:
    """Read the documents of an uploaded file, and refuse one that gives none."""
    items = list(Reader(column, encoding).read(name, data))
    essays = [item for item in items if isinstance(item, Essay)]
    omissions = [item.message for item in items if isinstance(item, Omission)]
    if not essays:
        raise InputError(omissions[0] if omissions else f"{name}: is empty")
    return Upload(essays, omissions)


class Reader(NamedTuple):
    column: str | None = None
    encoding: str | None = None
    reads_conllu: bool = False

    def read(self, name: str, data: bytes) -> Items:
        """Whatever cannot be read, be it the file or one row, comes as an omission."""
        try:
            for item in self._parse(name, data):
                yield _within_limits(item) if isinstance(item, Essay) else item
        except InputError as error:
            yield Omission(str(error))

    def _parse(self, name: str, data: bytes) -> Items:
        kind, path = identify(name, data), PurePath(name.lower())
        if not data and path.suffix in (".docx", ".odt", ".rtf", ".pdf", ".xlsx"):
            raise InputError(f"{name}: is empty, with 0 bytes; save or download it again")
        if kind == "docx":
            yield from _word(data, name)
        elif kind == "pdf":
            text, scanned = read_pdf(data, name)
            yield Essay(name, Typeset(text))
            yield from (Omission(f"{name}: page {page} is a picture with no text; run OCR on it") for page in scanned)
        elif kind in ("odt", "rtf"):
            yield Essay(name, Typeset(read_odt(data, name) if kind == "odt" else read_rtf(data, name)))
        elif kind == "xlsx" or (path.suffix in tables.SUFFIXES and data):
            if not self.column:
                headings = tables.listed(tables.headings(data, name, self.encoding))
                raise InputError(f"{name}: is a table; choose the column of the texts with --column, from: {headings}")
            yield from read_class(data, name, self.column, self.encoding)
        elif path.suffix in (".jsonl", ".ndjson"):
            yield from _json_essays(decode(data, name, self.encoding, by_line=True), name)
        elif path.suffix == ".conllu" and self.reads_conllu:
            documents = parse_conllu(decode(data, name, self.encoding), name)
            yield from (Essay(*document, sentences=trees) for document, trees in documents)
        elif path.name == moodle.FILE_NAME:
            yield Essay(name, Typeset(moodle.visible_text(decode(data, name, self.encoding))))
        else:
            yield self._plain(name, data)

    def read_as_text(self, name: str, data: bytes) -> Items:
        """Read bytes as one plain document, or else give the reason that they were left out."""
        try:
            yield _within_limits(self._plain(name, data))
        except InputError as error:
            yield Omission(str(error))

    def _plain(self, name: str, data: bytes) -> Essay:
        limits.require_within(len(data), limits.TEXT_BYTES, "bytes of text", name)
        return Essay(name, decode(data, name, self.encoding), self.encoding or detect_encoding(data) or "utf-8")


def _word(data: bytes, name: str) -> Items:
    word = WordFile(data, name)
    if not word.text.strip() and word.related(word.main, "image"):
        raise InputError(f"{name}: has pictures but no text; type the text, or run OCR on them")
    yield Essay(name, Typeset(word.text), word_file=data)
    for what in word.unread():
        yield Omission(f"{name}: any text in its {what} is not checked", is_skip=not word.text.strip())


def _json_essays(content: str, name: str) -> Items:
    bad_lines: list[str] = []
    for number, record in json_lines(content, name, bad_lines.append):
        if not isinstance(record, dict) or not isinstance(record.get("text"), str):
            bad_lines.append(f'{name}:{number}: needs a string under "text"')
        elif not is_text(f"{record.get('id')}{record['text']}"):
            bad_lines.append(f"{name}:{number}: has half of a surrogate pair, which is not text")
        else:
            yield Essay(record.get("id", f"{name}:{number}"), record["text"])
    yield from map(Omission, bad_lines)


def _within_limits(essay: Essay) -> Essay | Omission:
    try:
        limits.require_document(essay.text, str(essay.id))
        for sentence in essay.sentences or ():
            limits.require_within(len(sentence), limits.SENTENCE_WORDS, "words in a sentence", str(essay.id))
    except InputError as error:
        return Omission(str(error))
    return essay
