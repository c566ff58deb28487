"""`learnerfix score`."""

import logging
import re
from argparse import Namespace
from pathlib import Path
from typing import Any

from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits
from learnerfix_nn.files.decode import read_text, split_lines
from learnerfix_nn.files.m2 import M2Sentence, parse_m2
from learnerfix_nn.files.output import json_line
from learnerfix_nn.loading import load
from learnerfix_nn.reports.scores import as_table
from learnerfix_nn.scoring import errant
from learnerfix_nn.scoring.gleu import compare_gleu, gleu
from learnerfix_nn.scoring.maxmatch import Match, match_corpus, recall_by_kind, summarise
from learnerfix_nn.scoring.significance import paired_bootstrap

log = logging.getLogger(__name__)

_M2 = re.compile(r"\s*S\b.*\n(?:A -?\d+ -?\d+\|\|\||\r?\nS\b)")
_ATTACHED_MARK = re.compile(r"[^\W\d_]{3}[.,?!]$")


def run(arguments: Namespace) -> None:
    """Score a corrector's output against gold edits or references."""
    if bool(arguments.source) != bool(arguments.reference) or not (arguments.m2 or arguments.source):
        raise InputError("give --m2 GOLD for MaxMatch, or --source and at least one --reference for GLEU")
    if not arguments.m2 and (arguments.by_type or arguments.errant):
        raise InputError("--by-type and --errant need --m2")
    result = (_errant if arguments.errant else _maxmatch)(arguments) if arguments.m2 else {}
    result |= _gleu(arguments) if arguments.source else {}
    print(json_line(result) if arguments.format == "jsonl" else as_table(result), end="")


def _maxmatch(arguments: Namespace) -> dict[str, Any]:
    gold = _read_m2(arguments.m2, arguments.encoding)
    sources = [sentence.words for sentence in gold]

    def match(path: Path) -> list[Match]:
        return match_corpus(gold, _read_parallel(path, arguments.m2, sources, arguments.encoding))

    matches = match(arguments.hypothesis)
    result: dict[str, Any] = summarise(matches)
    if arguments.by_type:
        result["by_type"] = recall_by_kind(matches)
    if arguments.compare:
        others = match(arguments.compare)
        result["comparison"] = paired_bootstrap(*([match.counts for match in found] for found in (matches, others)))
    return result


def _errant(arguments: Namespace) -> dict[str, Any]:
    gold = _read_m2(arguments.m2, arguments.encoding)
    hypotheses = _read_edits(arguments.hypothesis, gold, arguments)
    corrections = errant.compare(hypotheses, gold, detection=False)
    detections = errant.compare(hypotheses, gold, detection=True)
    result: dict[str, Any] = {"correction": errant.summarise(corrections), "detection": errant.summarise(detections)}
    if arguments.compare:
        others = errant.compare(_read_edits(arguments.compare, gold, arguments), gold, detection=False)
        counts = (map(errant.Counts.of, found) for found in (corrections, others))
        result["comparison"] = paired_bootstrap(*([(tp, tp + fp, tp + fn) for tp, fp, fn in each] for each in counts))
    return result


def _read_edits(path: Path, gold: list[M2Sentence], arguments: Namespace) -> list[M2Sentence]:
    """An output's edits: from M2, or else as our own aligner and parser find them."""
    if not _M2.match(read_text(path, arguments.encoding)):
        from learnerfix_nn.feedback.annotate import annotated

        log.warning("%s is text, so its edits are drawn by our own aligner, which is not quite ERRANT's.", path)
        sources = [sentence.words for sentence in gold]
        return annotated(sources, _read_parallel(path, arguments.m2, sources, arguments.encoding), load("syntax"))
    hypotheses = _read_m2(path, arguments.encoding)
    if len(hypotheses) != len(gold):
        raise InputError(f"{path} has {len(hypotheses)} sentences, but {arguments.m2} has {len(gold)}")
    for ours, theirs in zip(hypotheses, gold, strict=True):
        if len(ours.words) != len(theirs.words):
            raise InputError(f"{path}:{ours.line}: has other tokens than {arguments.m2}; correct with --tokenised")
    return hypotheses


def _gleu(arguments: Namespace) -> dict[str, Any]:
    sources = _read(arguments.source, arguments.encoding)

    def read(path: Path) -> list[list[str]]:
        return _read_parallel(path, arguments.source, sources, arguments.encoding)

    hypotheses, references = read(arguments.hypothesis), list(zip(*map(read, arguments.reference), strict=True))
    result: dict[str, Any] = {"gleu": gleu(sources, references, hypotheses)}
    if arguments.compare:
        result["gleu_comparison"] = compare_gleu(sources, references, hypotheses, read(arguments.compare))
    return result


def _read_m2(path: Path, encoding: str | None) -> list[M2Sentence]:
    return list(parse_m2(read_text(path, encoding), str(path)))


def _read(path: Path, encoding: str | None) -> list[list[str]]:
    sentences = [line.split() for line in split_lines(read_text(path, encoding))]
    for number, words in enumerate(sentences, 1):
        limits.require_within(len(words), limits.SENTENCE_WORDS, "words in a sentence", f"{path}:{number}")
    return sentences


def _read_parallel(path: Path, source_path: Path, sources: list[list[str]], encoding: str | None) -> list[list[str]]:
    sentences = _read(path, encoding)
    if not sources:
        raise InputError(f"{source_path}: holds no sentences")
    while len(sentences) > len(sources) and not sentences[-1]:
        sentences.pop()
    if len(sentences) != len(sources):
        raise InputError(f"{path} has {len(sentences)} lines, but {source_path} has {len(sources)} sentences")
    if _untokenised_share(sentences) > _untokenised_share(sources) + 0.3:
        log.warning("%s looks untokenised, which lowers its score: split off punctuation as in %s", path, source_path)
    return sentences


def _untokenised_share(sentences: list[list[str]]) -> float:
    return sum(any(map(_ATTACHED_MARK.search, words)) for words in sentences) / len(sentences)
