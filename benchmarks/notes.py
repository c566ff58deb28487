"""A sample of a corrector's notes in their sentences, for a reader to label as a reason, a repetition, or false."""

import argparse
from pathlib import Path

from measuring import add_model_arguments, load_model

from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.reports.changes import sentence_around

_EVERY = 12  # Essays.
_CONTEXT = 45  # Characters.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--first", type=int, default=0, help=f"the first essay, from 0 to {_EVERY - 1}")
    parser.add_argument("--count", type=int, default=200)
    arguments = parser.parse_args()
    texts = [text for path in arguments.files for text in load_path(path)["text"]][arguments.first :: _EVERY]
    edits = [(result.text, edit) for result in load_model(arguments)(texts) for edit in result.edits]
    count = min(arguments.count, len(edits))
    for number in range(count):
        text, edit = edits[number * len(edits) // count]
        before, after = sentence_around(text, edit)
        shown = f"{before[-_CONTEXT:]}[{edit.original}>{edit.replacement}]{after[:_CONTEXT]}"
        print(number + 1, " ".join(shown.split()), f"{edit.note_id}: {edit.note}", sep=" | ")


if __name__ == "__main__":
    main()
