"""`learnerfix rerank` and `learnerfix nbest`."""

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
from learnerfix_nn.predictor import Loader
from learnerfix_nn.tasks.rerank.nbest import Candidate, RawList, Reranking, parse_lists, read_systems

_LISTS_AT_ONCE = 128
_SENTENCES_AT_ONCE = 8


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

        def lines() -> Iterator[str]:
            model = load_model(load, self.name, arguments, combine=arguments.combine)
            with output.progress("sentences", arguments.output, len(lists)) as bar:
                for start in range(0, len(lists), _LISTS_AT_ONCE):
                    batch = lists[start : start + _LISTS_AT_ONCE]
                    for nbest, result in zip(batch, model.rerank(batch), strict=True):
                        one_line = " ".join(split_lines(result.corrected)) + "\n"
                        yield json_line(_record(nbest, result)) if arguments.format == "jsonl" else one_line
                    bar.update(len(batch))

        output.write(
            output.as_lines(lines(), output.to_terminal(arguments.output)) if lists else [""], arguments.output
        )


class MakeNBest(Command):
    name = "nbest"
    summary = "make scored lists with a sequence-to-sequence corrector"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", nargs="?", default="-", metavar="FILE", help="a sentence a line (default: standard input)"
        )
        parser.add_argument("--model", required=True, metavar="NAME", help="a Hugging Face name or a folder")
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
            from learnerfix_nn.layers.runtime import Runtime
            from learnerfix_nn.tasks.rerank.beam_search import BeamSearch

            search = BeamSearch(arguments.model, Runtime.choose(arguments.device, arguments.precision))
            with output.progress("sentences", arguments.output, len(sentences)) as bar:
                for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
                    batch = sentences[start : start + _SENTENCES_AT_ONCE]
                    for source, found in zip(batch, search(batch, arguments.prefix, arguments.top), strict=True):
                        yield json_line({"source": source, "candidates": _fields(found)})
                    bar.update(len(batch))

        output.write(lines() if sentences else [""], arguments.output)


def _read_lists(arguments: Namespace) -> list[RawList]:
    sources = split_lines(read_text(arguments.source, arguments.encoding)) if arguments.source else None
    if not arguments.systems:
        data, name = read_input(arguments.nbest or "-")
        return parse_lists(decode(data, name, arguments.encoding), name, sources)
    if sources is None or arguments.nbest:
        raise InputError("--systems needs --source, and no NBEST file")
    return read_systems(sources, arguments.systems, arguments.encoding)


def _record(nbest: RawList, result: Reranking) -> dict[str, Any]:
    others = {key: value for key, value in nbest.record.items() if key != "gec_outputs"}
    return others | {"source": result.source, "candidates": _fields(result.candidates), "corrected": result.corrected}


def _fields(candidates: list[Candidate]) -> list[dict[str, Any]]:
    return [
        {"text": text, "score": score} | ({"system": system} if system else {}) for text, score, system in candidates
    ]


COMMANDS = [Rerank(), MakeNBest()]
