"""Bunsetsu and their links against a UD Japanese treebank that marks them."""

import argparse
from collections import Counter
from itertools import accumulate
from pathlib import Path

from learnerfix_nn.files.decode import read_text
from learnerfix_nn.japanese.bunsetsu import find_bunsetsu
from learnerfix_nn.japanese.words import analyse
from learnerfix_nn.scoring.spans import f_score, percent

Span = tuple[int, int]


def gold_links(rows: list[list[str]]) -> dict[Span, Span | None]:
    """Each bunsetsu with its head. The root has none."""
    edges = [0, *accumulate(len(row[1]) for row in rows)]
    starts = [index for index, row in enumerate(rows) if "BunsetuBILabel=B" in row[9]]
    groups = [range(start, end) for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)]
    span_of = {index: (edges[group.start], edges[group.stop]) for group in groups for index in group}
    links = {}
    for group in groups:
        heads = (int(rows[index][6]) - 1 for index in reversed(group))
        links[span_of[group.start]] = span_of.get(next((head for head in heads if head not in group), -1))
    return links


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="such as ja_gsd-ud-test.conllu")
    counts: Counter[str] = Counter()
    for block in read_text(parser.parse_args().treebank).strip().split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines() if not line.startswith("#")]
        words = analyse("".join(row[1] for row in rows)).words
        edges, groups = [0, *accumulate(len(word.text) for word in words)], find_bunsetsu(words)
        spans = [(edges[group.start], edges[group.end]) for group in groups]
        ours, gold = {span: spans[group.head] for span, group in zip(spans, groups, strict=True)}, gold_links(rows)
        # A link is right if it starts from the right bunsetsu and ends where the right head ends.
        linked = {span: head for span, head in gold.items() if head and span in ours}
        counts.update(ours=len(ours), gold=len(gold), shared=len(ours.keys() & gold.keys()), linked=len(linked))
        counts.update(right=sum(ours[span][1] == head[1] for span, head in linked.items()))
        counts.update(to_next=sum(span[1] == head[0] for span, head in linked.items()))
    print(f"Bunsetsu F1: {f_score(counts['shared'], counts['ours'], counts['gold'])}")
    print(f"Right heads, of the bunsetsu found: {percent(counts['right'], counts['linked'])}")
    print(f"The same by always linking to the next: {percent(counts['to_next'], counts['linked'])}")


if __name__ == "__main__":
    main()
