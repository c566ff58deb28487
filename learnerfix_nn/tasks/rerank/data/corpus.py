"""Candidate lists with their gold corrections. Each sentence is a document."""

import re
from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.schema import CorpusFile, CorpusFormat, Record, record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.files.m2 import GoldEdit, parse_m2
from learnerfix_nn.tasks.rerank.formats import parse_lists, read_systems
from learnerfix_nn.tasks.rerank.nbest import RawList
from learnerfix_nn.text.token_edits import align

LIST_MARK = re.compile(r'"(?:candidates|gec_outputs)"\s*:|^\d+ \|\|\||^H-\d+\t', re.MULTILINE)


def _list_files(source: CorpusFile) -> list[Path]:
    path = source.path
    if gold := source.gold or gold_beside(path):
        return [gold, *(system_files(path) if path.is_dir() else [path])]
    is_json = path.is_file() and path.suffix.lower() in (".json", ".jsonl", ".dat")
    return [path] if is_json and LIST_MARK.search(read_text(path).lstrip().partition("\n")[0]) else []


def _read(source: CorpusFile, notes: list[str]) -> Iterator[Record]:
    gold = source.gold or gold_beside(source.path)
    return read_lists(source.path, gold) if gold else read_referenced_lists(read_text(source.path), source.path)


NBEST_LISTS = CorpusFormat(_list_files, _read)


def read_lists(path: Path, gold_path: Path) -> Iterator[Record]:
    """Read candidate lists with their gold edits.

    `path` is a file of lists, or a folder with a file for each system. `gold_path` is M2.
    """
    gold = list(parse_m2(read_text(gold_path), str(gold_path)))
    sources = [" ".join(sentence.words) for sentence in gold]
    if path.is_dir():
        lists = read_systems(sources, system_files(path))
    else:
        lists = parse_lists(read_text(path), str(path), sources)
    if len(lists) != len(gold):
        raise InputError(f"{path} has {len(lists)} lists, but {gold_path} has {len(gold)} sentences")
    for number, (nbest, source, sentence) in enumerate(zip(lists, sources, gold, strict=True), 1):
        yield _record(f"{path.name}:{number}", nbest._replace(source=source), sentence.annotators)


def read_referenced_lists(content: str, path: Path) -> Iterator[Record]:
    """Our JSONL, with the corrected sentences under "references"."""
    for number, nbest in enumerate(parse_lists(content, str(path)), 1):
        references = nbest.record.get("references")
        if not references or not isinstance(references, list) or not all(isinstance(r, str) for r in references):
            raise InputError(
                f'{path}: list {number} has no "references"; add them, or put {path.with_suffix(".m2").name} beside it'
            )
        yield _record(f"{path.name}:{number}", nbest, [_implied_edits(nbest.source, text) for text in references])


def gold_beside(path: Path) -> Path | None:
    """The M2 file of the same name, if there is one and `path` holds lists. Other corpora may have one too."""
    gold = path.with_suffix(".m2") if path.name else path
    if not gold.is_file() or gold == path:
        return None
    if path.is_dir():
        return gold if all(file.suffix.lower() in ("", ".txt", ".out") for file in system_files(path)) else None
    return gold if LIST_MARK.search(read_text(path)) else None


def system_files(folder: Path) -> list[Path]:
    """List the files of a folder that has one for each system."""
    return sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))


def _implied_edits(source: str, reference: str) -> list[GoldEdit]:
    return [GoldEdit(i, j, (" ".join(words),), "") for i, j, words in align(source.split(), reference.split())]


def _record(name: str, nbest: RawList, annotators: list[list[GoldEdit]]) -> Record:
    document = record(name, nbest.source)
    document["candidates"] = [candidate._asdict() for candidate in nbest.candidates]
    document["annotators"] = [[edit._asdict() for edit in edits] for edits in annotators]
    return document
