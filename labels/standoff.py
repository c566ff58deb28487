"""Keep a teacher's labels without their texts, and put the two together again."""

import argparse
import json
import lzma
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from learnerfix_nn.console import complain
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.files import output
from learnerfix_nn.storage import atomic, digest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["pack", "unpack"])
    parser.add_argument("packed", type=Path, help="a .jsonl.xz file")
    parser.add_argument("texts", type=Path, help="the folder that `learnerfix label` wrote; or, to unpack, the corpus")
    parser.add_argument("--output", type=Path, help="the unpacked .jsonl file (default: standard output)")
    arguments = parser.parse_args()
    if arguments.action == "pack":
        lines = (json.dumps(labels, separators=(",", ":")) + "\n" for labels in without_texts(arguments.texts))
        with atomic(arguments.packed) as draft:
            draft.write_bytes(lzma.compress("".join(lines).encode()))
    else:
        output.write(map(output.json_line, with_texts(arguments.packed, arguments.texts)), arguments.output)


def without_texts(folder: Path) -> Iterator[dict[str, Any]]:
    """An annotator's corrections belong to the corpus, so only their places are kept."""
    for part in sorted(folder.glob("*.jsonl")):
        for essay in map(json.loads, part.read_bytes().splitlines()):
            edits = zip(essay["edits"][0][1], essay["confidences"], strict=True)
            yield {
                "digest": digest(essay["text"]),
                "edits": [edit[:2] if confidence is None else [*edit, confidence] for edit, confidence in edits],
                "proposals": [[*edit, round(confidence, 2)] for *edit, confidence in essay["proposals"]],
            }


def with_texts(packed: Path, corpus: Path) -> Iterator[dict[str, Any]]:
    """Give the corpus's essays that have labels, as `learnerfix label` wrote them."""
    stored = {labels["digest"]: labels for labels in map(json.loads, lzma.decompress(packed.read_bytes()).splitlines())}
    documents = load_path(corpus)
    found = [(document, stored[key]) for document in documents if (key := digest(document["text"])) in stored]
    complain(f"{len(found)} of {len(documents)} essays have labels")
    for document, labels in found:
        theirs = {(mark["start"], mark["end"]): [*mark.values(), None] for mark in document["edits"]}
        edits = [edit if len(edit) > 2 else theirs[tuple(edit)] for edit in labels["edits"]]
        yield {
            "id": document["id"],
            "text": document["text"],
            "edits": [[0, [edit[:-1] for edit in edits]]],
            "confidences": [edit[-1] for edit in edits],
            "proposals": labels["proposals"],
        }


if __name__ == "__main__":
    main()
