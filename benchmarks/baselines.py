"""The baselines of the spelling and slash papers, which need no training."""

import argparse
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from rapidfuzz.distance import OSA

import learnerfix_nn
from learnerfix_nn.corpora.load import Data
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.english.words.capitals import in_case_of
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.slash.corpus import SLASHED_TEXT
from learnerfix_nn.tasks.slash.training import gold_breaks, score_breaks
from learnerfix_nn.tasks.spell.data.supervision import is_misspelling, is_wide
from learnerfix_nn.tasks.spell.learning.evaluation import gold_of
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.edits import Edit

_LONGEST_GROUPS = range(3, 21)


def dictionary_corrections(text: str) -> Iterator[Edit]:
    """Give each word that the dictionary lacks the likeliest of its nearest words, by counts of words and pairs."""
    lexicon = english()
    for sentence in split_sentences(text):
        words = ["", *(token.text.lower() for token in sentence), ""]
        for token, left, written, right in zip(sentence, words, words[1:], words[2:], strict=False):
            is_name = token.text[0].isupper() and bool(left)
            if is_name or not written.isalpha() or lexicon.knows(written):
                continue
            if options := lexicon.resembling(written):
                best = max(options, key=partial(_merit, left, written, right))
                yield Edit(token.start, token.end, token.text, in_case_of(token.text, best))


def _merit(left: str, written: str, right: str, word: str) -> tuple[int, float]:
    lexicon = english()
    likelihood = lexicon.zipf(word) + lexicon.pair_strength(left, word) + lexicon.pair_strength(word, right)
    return -OSA.distance(written, word), likelihood


def spelling(corpus: str, split: str) -> None:
    essays = list(Data(data_root(), [corpus]).load(split))
    edits = [list(dictionary_corrections(essay["text"])) for essay in essays]
    for name, wanted in (("spelling", is_misspelling), ("wide", is_wide)):
        print(name, score_spans([gold_of(essay, wanted) for essay in essays], edits))


def fewest_cuts(costs: Sequence[int], longest: int) -> list[int]:
    """Choose the boundaries with the least cost in all, such that no group has more than `longest` words."""
    best: list[tuple[int, list[int]]] = [
        (0, [])
    ]  # For each number of words, the best slashing that ends a group there.
    for end, cost in enumerate([*costs, 0]):
        total, chosen = min(best[-longest:])
        best.append((total + cost, [*chosen, end]))
    return best[-1][1][:-1]


def dependency_cuts(sentence: Sentence) -> dict[int, int]:
    """Count the dependencies between words that a slash would cut, at the offset of each word after a space."""
    arcs = [sorted((i, token.head - 1)) for i, token in enumerate(sentence) if token.head and token.upos != "PUNCT"]
    return {
        token.start: sum(left < index <= right for left, right in arcs)
        for index, (before, token) in enumerate(pairwise(sentence), 1)
        if before.end < token.start
    }


def slashes(corpus: str, split: str) -> None:
    """The limit on a group's length is the one that does best on these very sentences, which favours the baseline."""
    documents = list(Data(data_root(), [corpus], limit=500, formats=[SLASHED_TEXT]).load(split, whole=True))
    analyses = learnerfix_nn.load("syntax")([document["text"] for document in documents])
    cuts = [[dependency_cuts(sentence) for sentence in sentences] for sentences in analyses]

    def figures(longest: int) -> dict[str, float]:
        breaks = [[list(at)[i] for at in found for i in fewest_cuts(list(at.values()), longest)] for found in cuts]
        return score_breaks(list(map(gold_breaks, documents)), breaks) | {"longest": longest}

    print(max(map(figures, _LONGEST_GROUPS), key=lambda found: found["f1"]))


def main() -> None:
    baselines = {"spell": spelling, "slash": slashes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=baselines)
    parser.add_argument("corpus", help="such as fce or clauses")
    parser.add_argument("split")
    arguments = parser.parse_args()
    baselines[arguments.task](arguments.corpus, arguments.split)


if __name__ == "__main__":
    main()
