"""Sentence F1 on a treebank's raw text: a sentence is right if it starts and ends where the treebank's does."""

import argparse
import re
from pathlib import Path

from learnerfix_nn.english.reading.tokenise import split_sentences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="CoNLL-U, with `# newpar` and `# text` lines")
    content = parser.parse_args().treebank.read_text(encoding="utf-8")
    right = found = wanted = 0
    for paragraph in re.split(r"^# new(?:par|doc).*", content, flags=re.MULTILINE):
        text, gold = "", set()
        for sentence in re.findall(r"^# text = (.*)", paragraph, re.MULTILINE):
            gold.add((len(text), len(text) + len(sentence)))
            text += f"{sentence} "
        ours = {(tokens[0].start, tokens[-1].end) for tokens in split_sentences(text)}
        right, found, wanted = right + len(gold & ours), found + len(ours), wanted + len(gold)
    print(f"Precision {right / found:.1%}, recall {right / wanted:.1%}, F1 {2 * right / (found + wanted):.1%}")


if __name__ == "__main__":
    main()
