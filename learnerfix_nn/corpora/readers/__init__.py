"""One reader a file format. Each yields whole documents as `Record`s."""

import re
from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.readers.bea import read_bea
from learnerfix_nn.corpora.readers.fce_xml import read_fce_xml
from learnerfix_nn.corpora.readers.inline import read_inline
from learnerfix_nn.corpora.readers.lang8 import read_lang8
from learnerfix_nn.corpora.readers.m2 import read_m2
from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.readers.pairs import parallel_target, read_paired, read_parallel
from learnerfix_nn.corpora.readers.plain import read_plain
from learnerfix_nn.corpora.readers.sgml import read_sgml
from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import tables
from learnerfix_nn.files.conllu import parse_conllu
from learnerfix_nn.files.decode import read_text

SUFFIXES = (".json", ".jsonl", ".dat", ".m2", ".xml", ".sgml", ".src", ".conllu", ".txt", ".essays", *tables.SUFFIXES)


def files_of(path: Path) -> list[Path]:
    """List the files that `read` would open."""
    return [path, parallel_target(path)] if path.suffix.lower() == ".src" else [path]


def read(path: Path, noise: NoiseFilter, notes: list[str]) -> Iterator[Record]:
    """Read a file by its suffix and, for the JSON formats, its first line."""
    if path.suffix.lower() in tables.SUFFIXES:
        return read_paired(path, noise, notes)
    content = read_text(path)
    match path.suffix.lower():
        case ".json" | ".jsonl" | ".dat":
            opening = content.lstrip().partition("\n")[0]
            if opening.startswith("["):
                return read_lang8(content, path, noise)
            if re.search(r'"edits"\s*:', opening):
                return read_bea(content, path)
            if re.search(r'"text"\s*:', opening) and not re.search(r'"(?:before|source|original)"\s*:', opening):
                return read_bea(content, path)
            return read_paired(path, noise, notes)
        case ".m2":
            return read_m2(content, path)
        case ".xml":
            return read_fce_xml(content, path)
        case ".sgml":
            return read_sgml(content, path)
        case ".src":
            return read_parallel(content, path, noise)
        case ".conllu":
            return (
                record(str(name), text, sentences=trees) for (name, text), trees in parse_conllu(content, str(path))
            )
        case ".txt":
            return read_plain(content, path)
        case ".essays":
            return read_inline(content)
    raise InputError(f"{path}: unknown corpus format; the name must end in one of {', '.join(SUFFIXES)}")
