"""GLEU (Napoles et al. 2016): n-gram precision against a reference, less the source n-grams that it had changed."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

_ORDER = 4
_DRAWS = 500

Words = Sequence[str]


def gleu(sources: Sequence[Words], references: Sequence[Sequence[Words]], hypotheses: Sequence[Words]) -> float:
    """Score hypotheses by GLEU.

    `references` has each sentence's corrections. The score is the mean over draws of one for each sentence.
    """
    rows = zip(sources, references, hypotheses, strict=True)
    statistics = np.array([[_statistics(source, ref, output) for ref in refs] for source, refs, output in rows])
    sentences, choices, _ = statistics.shape
    rng, scores = np.random.default_rng(0), []
    for _ in range(_DRAWS if choices > 1 else 1):
        totals = statistics[np.arange(sentences), rng.integers(choices, size=sentences)].sum(0)
        if totals.all():
            brevity = min(0.0, 1 - totals[1] / totals[0])
            scores.append(np.exp(brevity + np.log(totals[2::2] / totals[3::2]).mean()))
        else:
            scores.append(0.0)
    return float(np.mean(scores))


def _statistics(source: Words, reference: Words, hypothesis: Words) -> list[int]:
    """Both lengths, then for each n the credited n-grams and all n-grams."""
    statistics = [len(hypothesis), len(reference)]
    for n in range(1, _ORDER + 1):
        written, wanted, given = (_ngrams(words, n) for words in (source, reference, hypothesis))
        unwanted = Counter({ngram: count for ngram, count in written.items() if ngram not in wanted})
        statistics += [max(0, (given & wanted).total() - (given & unwanted).total()), given.total()]
    return statistics


def _ngrams(words: Words, n: int) -> Counter[tuple[str, ...]]:
    return Counter(tuple(words[start : start + n]) for start in range(len(words) - n + 1))
