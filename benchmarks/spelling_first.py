"""Whether correcting spelling first helps tense: the tense edits of `tense` against those of `check`."""

import argparse
from pathlib import Path

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.layers.runtime import keep_freed_memory
from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.tasks.tense.learning.gold import GoldCorpus


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="essays with coded edits, such as fce.test.json")
    documents = load_path(parser.parse_args().corpus)
    keep_freed_memory()
    golds = GoldCorpus.of(documents, learnerfix_nn.load("syntax")).tense_edits
    for name in ("tense", "check"):
        results = learnerfix_nn.load(name)(list(documents["text"]))
        print(name, score_spans(golds, [[e for e in result.edits if "tense" in e.kind] for result in results]))


if __name__ == "__main__":
    main()
