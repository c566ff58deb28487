"""`learnerfix rerank` and `learnerfix nbest`."""

import json
import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from learnerfix_nn.commands.base import (
    Command,
    add_checkpoint,
    add_format,
    add_run_flags,
    load_model,
    require_new_output,
)
from learnerfix_nn.errors import InputError
from learnerfix_nn.files import limits, output
from learnerfix_nn.files.decode import decode, read_text, split_lines
from learnerfix_nn.files.inputs import read_input
from learnerfix_nn.files.output import json_line
from learnerfix_nn.predictor import Loader, NBestCorrector
from learnerfix_nn.tasks.rerank.formats import parse_lists, read_systems
from learnerfix_nn.tasks.rerank.nbest import Candidate, RawList, Reranking

log = logging.getLogger(__name__)

_LISTS_AT_ONCE = 128
_SENTENCES_AT_ONCE = 8
_LINES_NAMED = 20


class Rerank(Command):
    name = "rerank"
    summary = "pick the best of a grammar corrector's candidates"

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = "JSONL, a Moses list or a fairseq-generate log"
        parser.add_argument("nbest", nargs="?", metavar="NBEST", help=f"{kinds} (default: standard input)")
        parser.add_argument("--source", type=Path, metavar="SRC", help="the uncorrected sentences, one a line")
        parser.add_argument("--systems", type=Path, nargs="+", metavar="FILE", help="each corrector's output for SRC")
        parser.add_argument("--combine", action="store_true", help="merge the best edits of all the candidates")
        add_checkpoint(parser, "default: rerank")
        add_format(parser, ["text", "jsonl"])
        add_run_flags(parser)

    def run(self, arguments: Namespace, load: Loader) -> None:
        require_new_output(arguments.output, [arguments.nbest, arguments.source, *(arguments.systems or ())])
        lists = _read_lists(arguments)
        _name_lines("No candidates, so left as written", [_has_no_candidate(nbest) for nbest in lists])

        def lines() -> Iterator[str]:
            model = load_model(load, self.name, arguments, combine=arguments.combine)
            with output.progress("sentences", arguments.output, len(lists)) as bar:
                for start in range(0, len(lists), _LISTS_AT_ONCE):
                    batch = lists[start : start + _LISTS_AT_ONCE]
                    for nbest, result in zip(batch, model.rerank(batch), strict=True):
                        one_line = " ".join(split_lines(result.corrected)) + "\n"
                        yield json_line(as_record(nbest, result)) if arguments.format == "jsonl" else one_line
                    bar.update(len(batch))

        output.write(
            output.as_lines(lines(), output.to_terminal(arguments.output)) if lists else [""], arguments.output
        )


class MakeNBest(Command):
    name = "nbest"
    summary = "make scored lists with our grammar model or a sequence-to-sequence corrector"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", nargs="?", default="-", metavar="FILE", help="a sentence a line (default: standard input)"
        )
        parser.add_argument("--model", required=True, metavar="NAME", help="grammar, a Hugging Face name, or a folder")
        parser.add_argument("--prefix", default="", help="what the model expects first, such as 'grammar: '")
        parser.add_argument("--top", type=int, default=5, metavar="K", help="candidates a sentence (default: 5)")
        add_run_flags(parser)

    def run(self, arguments: Namespace, load: Loader) -> None:
        if not 1 <= arguments.top <= limits.LIST_CANDIDATES:
            raise InputError(f"--top must be from 1 to {limits.LIST_CANDIDATES}")
        require_new_output(arguments.output, [arguments.file])
        data, name = read_input(arguments.file)
        sentences = split_lines(decode(data, name, arguments.encoding))
        for number, sentence in enumerate(sentences, 1):
            limits.require_within(len(sentence.split()), limits.SENTENCE_WORDS, "words", f"{name}:{number}")

        def lines() -> Iterator[str]:
            corrector, lacking = _load_corrector(arguments, load), []
            with output.progress("sentences", arguments.output, len(sentences)) as bar:
                for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
                    batch = sentences[start : start + _SENTENCES_AT_ONCE]
                    for source, found in zip(batch, corrector.nbest(batch, arguments.top), strict=True):
                        nbest = RawList(source, [Candidate(text, round(score, 4)) for text, score in found])
                        lacking.append(_has_no_candidate(nbest))
                        yield json_line({"source": source, "candidates": _fields(nbest.candidates)})
                    bar.update(len(batch))
            _name_lines("The model gave no candidates, as it does for a sentence that is too long", lacking)

        output.write(lines() if sentences else [""], arguments.output)


def _load_corrector(arguments: Namespace, load: Loader) -> NBestCorrector:
    from learnerfix_nn.layers.runtime import Runtime
    from learnerfix_nn.tasks.rerank.beam_search import BeamSearch

    if not _is_ours(arguments.model):
        return BeamSearch(arguments.model, arguments.prefix, Runtime.choose(arguments.device, arguments.precision))
    if arguments.prefix:
        raise InputError(f"--prefix is for sequence-to-sequence models, and '{arguments.model}' is not one")
    model = load(arguments.model, device=arguments.device, precision=arguments.precision)
    if not isinstance(model, NBestCorrector):
        raise InputError(f"'{arguments.model}' makes no n-best lists; try --model grammar")
    return model


def _is_ours(name: str) -> bool:
    """A Hugging Face folder has a config.json too, but with no format version."""
    from learnerfix_nn.checkpoint.folder import locate

    try:
        return "format_version" in json.loads((locate(name) / "config.json").read_bytes())
    except (OSError, ValueError):
        return False


def _has_no_candidate(nbest: RawList) -> bool:
    return bool(nbest.source.strip()) and not any(candidate.text.strip() for candidate in nbest.candidates)


def _name_lines(problem: str, affected: list[bool]) -> None:
    if numbers := [str(number) for number, flag in enumerate(affected, 1) if flag]:
        more = f" and {len(numbers) - _LINES_NAMED} more" if len(numbers) > _LINES_NAMED else ""
        log.warning("%s: line %s%s.", problem, ", ".join(numbers[:_LINES_NAMED]), more)


def _read_lists(arguments: Namespace) -> list[RawList]:
    sources = split_lines(read_text(arguments.source, arguments.encoding)) if arguments.source else None
    if not arguments.systems:
        data, name = read_input(arguments.nbest or "-")
        lists = parse_lists(decode(data, name, arguments.encoding), name, sources)
        if sources is not None and len(lists) != len(sources):
            raise InputError(f"{name} has {len(lists)} lists, but {arguments.source} has {len(sources)} lines")
        return lists
    if sources is None or arguments.nbest:
        raise InputError("--systems needs --source, and no NBEST file")
    return read_systems(sources, arguments.systems, arguments.encoding)


def as_record(nbest: RawList, result: Reranking) -> dict[str, Any]:
    """Give the JSON record of a reranked list, with the other keys that its input had."""
    others = {key: value for key, value in nbest.record.items() if key != "gec_outputs"}
    return others | {"source": result.source, "candidates": _fields(result.candidates), "corrected": result.corrected}


def _fields(candidates: list[Candidate]) -> list[dict[str, Any]]:
    return [
        {"text": text, "score": score} | ({"system": system} if system else {}) for text, score, system in candidates
    ]


COMMANDS = [Rerank(), MakeNBest()]
