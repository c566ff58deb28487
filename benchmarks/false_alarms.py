"""Edits per 1,000 words of edited prose, where nearly every edit is a false alarm."""

import argparse
from pathlib import Path

import learnerfix_nn
from learnerfix_nn.files.decode import read_text, split_lines
from learnerfix_nn.layers.runtime import keep_freed_memory

_SENTENCES_IN_A_DOCUMENT = 40


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="a shipped name or a checkpoint folder")
    parser.add_argument("files", nargs="+", type=Path, help="a sentence a line; any ' / ' marks are removed")
    parser.add_argument("--sentences", type=int, help="read only the first so many of each file")
    arguments = parser.parse_args()
    keep_freed_memory()
    model = learnerfix_nn.load(arguments.model)
    print("| File | Words | As documents | As lone sentences |\n|---|---|---|---|")
    for path in arguments.files:
        sentences = [line.replace(" / ", " ") for line in split_lines(read_text(path))[: arguments.sentences]]
        starts = range(0, len(sentences), _SENTENCES_IN_A_DOCUMENT)
        documents = [" ".join(sentences[start : start + _SENTENCES_IN_A_DOCUMENT]) for start in starts]
        words = sum(len(sentence.split()) for sentence in sentences)
        rates = [1000 * sum(len(result.edits) for result in model(texts)) / words for texts in (documents, sentences)]
        print(f"| {path.parent.name}/{path.name} | {words:,} | {rates[0]:.2f} | {rates[1]:.2f} |", flush=True)


if __name__ == "__main__":
    main()
