"""The CoNLL 2018 measures, for analyses of the gold words."""

from collections import Counter
from collections.abc import Sequence

from learnerfix_nn.text.document import Sentence


def score_trees(gold: Sequence[Sentence], predicted: Sequence[Sentence]) -> dict[str, float]:
    """Percentages of all words. As in the UD scorer, LAS ignores subtypes, and a missing gold lemma is never wrong."""
    right: Counter[str] = Counter()
    words = 0
    for gold_sentence, sentence in zip(gold, predicted, strict=True):
        for wanted, token in zip(gold_sentence, sentence, strict=True):
            words += 1
            right["upos"] += token.upos == wanted.upos
            right["xpos"] += token.xpos == wanted.xpos
            right["lemma"] += wanted.lemma in ("_", token.lemma)
            right["uas"] += token.head == wanted.head
            right["las"] += token.head == wanted.head and token.deprel.split(":")[0] == wanted.deprel.split(":")[0]
    return {name: round(100 * count / words, 2) for name, count in right.items()}
