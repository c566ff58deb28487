"""`learnerfix score`."""

import logging
import re
from argparse import Namespace
from pathlib import Path
from typing import Any

from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits
from learnerfix_nn.files.decode import read_text, split_lines
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.files.output import json_line
from learnerfix_nn.scoring.gleu import gleu
from learnerfix_nn.scoring.maxmatch import Match, match_corpus, recall_by_kind, summarise
from learnerfix_nn.scoring.significance import paired_bootstrap

log = logging.getLogger(__name__)

_ATTACHED_MARK = re.compile(r"[^\W\d_]{3}[.,?!]$")


def run(arguments: Namespace) -> None:
    """Score a corrector's output against gold edits or references."""
    if bool(arguments.source) != bool(arguments.reference) or not (arguments.m2 or arguments.source):
        raise InputError("give --m2 GOLD for MaxMatch, or --source and at least one --reference for GLEU")
    if not arguments.m2 and (arguments.by_type or arguments.compare):
        raise InputError("--by-type and --compare need --m2")
    result = (_maxmatch(arguments) if arguments.m2 else {}) | (_gleu(arguments) if arguments.source else {})
    print(json_line(result) if arguments.format == "jsonl" else _table(result), end="")


def _maxmatch(arguments: Namespace) -> dict[str, Any]:
    gold = list(parse_m2(read_text(arguments.m2, arguments.encoding), str(arguments.m2)))
    sources = [sentence.words for sentence in gold]

    def match(path: Path) -> list[Match]:
        return match_corpus(gold, _read_parallel(path, arguments.m2, sources, arguments.encoding))

    matches = match(arguments.hypothesis)
    result: dict[str, Any] = summarise(matches)
    if arguments.by_type:
        result["by_type"] = recall_by_kind(matches)
    if arguments.compare:
        result["comparison"] = paired_bootstrap(matches, match(arguments.compare))
    return result


def _gleu(arguments: Namespace) -> dict[str, float]:
    sources = _read(arguments.source, arguments.encoding)
    hypotheses, *references = (
        _read_parallel(path, arguments.source, sources, arguments.encoding)
        for path in (arguments.hypothesis, *arguments.reference)
    )
    return {"gleu": gleu(sources, list(zip(*references, strict=True)), hypotheses)}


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


def _table(result: dict[str, Any]) -> str:
    titles = {"precision": "Precision", "recall": "Recall", "f": "F0.5", "gleu": "GLEU"}
    lines = [f"{title:<10} {result[key]:.4f}" for key, title in titles.items() if key in result]
    if test := result.get("comparison"):
        lines.append(
            "\nF0.5 minus the other's: {difference:+.4f} (95%: {low:+.4f} to {high:+.4f}; p = {p:.3f})".format(**test)
        )
    if kinds := result.get("by_type"):
        width = max(map(len, ["Type", *kinds]))
        lines.append(f"\n{'Type':<{width}}   Gold  Recall")
        for kind, scores in kinds.items():
            lines.append(f"{printable(kind):<{width}}  {scores['gold']:>5}  {scores['recall']:.4f}")
    return "\n".join(lines) + "\n"
