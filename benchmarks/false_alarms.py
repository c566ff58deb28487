"""Edits per 1,000 words of edited prose, where nearly every edit is a false alarm."""

import argparse
from pathlib import Path

from measuring import add_model_arguments, load_model

from learnerfix_nn.files.decode import json_lines, read_text

_FIRST_YEAR = 2000  # Older prose spells and punctuates otherwise.
_CONTEXT = 40


def recent_texts(path: Path) -> list[str]:
    records = (record for _, record in json_lines(read_text(path), str(path)))
    return [record["text"] for record in records if (record.get("year", _FIRST_YEAR) or 0) >= _FIRST_YEAR]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("files", nargs="+", type=Path, help='JSONL, with "text" and perhaps "year"')
    arguments = parser.parse_args()
    texts = [text for path in arguments.files for text in recent_texts(path)]
    found = [(result.text, edit) for result in load_model(arguments)(texts) for edit in result.edits]
    for text, edit in found:
        before, after = text[max(0, edit.start - _CONTEXT) : edit.start], text[edit.end : edit.end + _CONTEXT]
        print(edit.kind, edit.confidence, repr(f"{before}[{edit.original} → {edit.replacement}]{after}"))
    words = sum(len(text.split()) for text in texts)
    print(f"{len(found)} edits in {words:,} words of {len(texts)} texts: {1000 * len(found) / words:.2f} in 1,000")


if __name__ == "__main__":
    main()
