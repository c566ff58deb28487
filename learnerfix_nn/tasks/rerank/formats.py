"""Reading n-best lists, in the forms that toolkits write them. List N is always that of sentence N."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits
from learnerfix_nn.files.decode import json_lines, read_text, require_text, split_lines
from learnerfix_nn.tasks.rerank.detokenise import UNKNOWN, detokenise_candidate, detokenise_source
from learnerfix_nn.tasks.rerank.nbest import Candidate, RawList

_FAIRSEQ_LINE = re.compile(r"([SHD])-(\d+)(?:\t|$)(.*)")
_LARGEST_SCORE = 1e30  # Beyond it, and at NaN, a score says nothing and overflows the model's floats.
_MOSES_LINE = re.compile(r"\s*\d+\s*\|\|\|")


def from_record(record: Any, where: str) -> RawList:
    """Read one list from a JSON record.

    From our JSON, in which a candidate may be a bare string, or from that of the t5-5best lists.
    """
    if not isinstance(record, Mapping):
        raise InputError(f'{where}: needs an object with "source" and "candidates"')
    source, entries = _unwrapped(record.get("source")), record.get("candidates", record.get("gec_outputs"))
    if not isinstance(source, str) or not isinstance(entries, list | tuple):
        raise InputError(f'{where}: needs a string under "source" and a list under "candidates"')
    candidates = []
    for entry in map(_unwrapped, entries):
        fields = entry if isinstance(entry, Mapping) else {"text": entry}
        text, score, system = (fields.get(key) for key in Candidate._fields)
        if not isinstance(text, str) or not isinstance(score, int | float | None) or not isinstance(system, str | None):
            raise InputError(f'{where}: a candidate needs a string as "text"; "score" is a number, "system" a string')
        candidates.append(Candidate(text, score if score is not None and abs(score) < _LARGEST_SCORE else None, system))
    return _cleaned(RawList(source, candidates, record), where)


def parse_lists(content: str, name: str, sources: Sequence[str] | None = None) -> list[RawList]:
    """JSONL, a Moses list or a fairseq-generate log. Moses leaves out the `sources`, so they must be given."""
    lines = split_lines(content)
    opening = next((line for line in lines if line.strip()), "{")
    if opening.lstrip().startswith("{") and not any(map(_FAIRSEQ_LINE.fullmatch, lines)):
        return [from_record(record, f"{name}:{number}") for number, record in json_lines(content, name)]
    if _MOSES_LINE.match(opening):
        if sources is None:
            raise InputError(f"{name}: a Moses list does not hold the uncorrected sentences; give them with --source")
        return _numbered(_moses(lines, name), sources, name)
    found = [(number, match) for number, line in enumerate(lines, 1) if (match := _FAIRSEQ_LINE.fullmatch(line))]
    if not found:
        raise InputError(f"{name}: not JSONL, a Moses list or a fairseq-generate log; for plain lines, use --systems")
    logged = _logged_sources(found, name)
    return _numbered(_fairseq(found, name), _complete(logged, name) if sources is None else sources, name)


def read_systems(sources: Sequence[str], paths: Sequence[Path], encoding: str | None = None) -> list[RawList]:
    """Read lists from the outputs of several systems.

    One file a system, line by line with the sources. A file's name, less its suffix, names the system.
    """
    outputs = []
    for path in paths:
        lines = split_lines(read_text(path, encoding))
        while len(lines) > len(sources) and not lines[-1].strip():
            lines.pop()
        if len(lines) != len(sources):
            raise InputError(f"{path} has {len(lines)} lines, but there are {len(sources)} source sentences")
        outputs.append([Candidate(line, None, path.stem) for line in lines])
    rows = enumerate(zip(sources, *outputs, strict=True), 1)
    return [_cleaned(RawList(source, candidates), f"source line {number}") for number, (source, *candidates) in rows]


def _unwrapped(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _cleaned(nbest: RawList, where: str) -> RawList:
    limits.require_within(len(nbest.candidates), limits.LIST_CANDIDATES, "candidates", where)
    limits.require_within(len(nbest.source.split()), limits.SENTENCE_WORDS, "words in a sentence", where)
    require_text("".join([nbest.source, *(candidate.text for candidate in nbest.candidates)]), where)
    candidates = [c._replace(text=detokenise_candidate(c.text, nbest.source)) for c in nbest.candidates]
    return nbest._replace(candidates=candidates)


def _moses(lines: Sequence[str], name: str) -> Iterator[tuple[int, Candidate]]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if not _MOSES_LINE.match(line):
            raise InputError(f"{name}:{number}: needs the form: sentence number ||| text ||| features ||| score")
        index, text, *rest = (field.strip() for field in line.split("|||"))
        yield int(index), Candidate(text, _score(rest[1], f"{name}:{number}") if len(rest) > 1 else None)


def _fairseq(found: Sequence[tuple[int, re.Match[str]]], name: str) -> Iterator[tuple[int, Candidate]]:
    wanted = "D" if any(match[1] == "D" for _, match in found) else "H"  # D is H, detokenised.
    for number, match in found:
        if match[1] == wanted:
            score, _, text = match[3].partition("\t")
            yield int(match[2]), Candidate(text, _score(score, f"{name}:{number}"))


def _logged_sources(found: Sequence[tuple[int, re.Match[str]]], name: str) -> dict[int, str]:
    sources: dict[int, str] = {}
    for number, match in found:
        if match[1] == "S" and sources.setdefault(int(match[2]), match[3]) != match[3]:
            raise InputError(f"{name}:{number}: a second sentence {match[2]}; rerank each run's log by itself")
    return sources


def _complete(logged: Mapping[int, str], name: str) -> list[str]:
    """The log's sources in order, if they can stand for the user's. fairseq leaves out a sentence that is too long."""
    advice = "give the uncorrected sentences with --source"
    for index in range(len(logged)):
        if index not in logged:
            raise InputError(f"{name}: has no sentence {index}, counted from 0; {advice}")
        if UNKNOWN.search(logged[index]):
            raise InputError(f"{name}: sentence {index}, counted from 0, has lost a word to the vocabulary; {advice}")
    return [logged[index] for index in range(len(logged))]


def _score(field: str, where: str) -> float | None:
    try:
        return float(field) if abs(float(field)) < _LARGEST_SCORE else None
    except ValueError:
        raise InputError(f"{where}: the score '{field}' is not a number") from None


def _numbered(candidates: Iterator[tuple[int, Candidate]], sources: Sequence[str], name: str) -> list[RawList]:
    lists = [RawList(detokenise_source(source), []) for source in sources]
    for index, candidate in candidates:
        if index >= len(lists):
            raise InputError(f"{name}: has a candidate for sentence {index}, counted from 0, but no such source")
        lists[index].candidates.append(candidate)
    return [_cleaned(nbest, f"{name}: sentence {index}") for index, nbest in enumerate(lists)]
