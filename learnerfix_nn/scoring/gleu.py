"""GLEU (Napoles et al. 2016): n-gram precision against a reference, less the source n-grams that it had changed."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from learnerfix_nn.scoring.significance import bootstrap

_ORDER = 4
_DRAWS = 500

Words = Sequence[str]


def gleu(sources: Sequence[Words], references: Sequence[Sequence[Words]], hypotheses: Sequence[Words]) -> float:
    """Score hypotheses by GLEU.

    `references` has each sentence's corrections. The score is the mean over draws of one for each sentence.
    """
    statistics = _all_statistics(sources, references, hypotheses)
    sentences, choices, _ = statistics.shape
    rng = np.random.default_rng(0)
    draws = (rng.integers(choices, size=sentences) for _ in range(_DRAWS if choices > 1 else 1))
    return float(np.mean([_score(statistics[np.arange(sentences), drawn].sum(0)) for drawn in draws]))


def compare_gleu(
    sources: Sequence[Words], references: Sequence[Sequence[Words]], first: Sequence[Words], second: Sequence[Words]
) -> dict[str, float]:
    """Compare two outputs by a paired bootstrap, in which a sentence counts as the mean over its references."""
    ours, theirs = (_all_statistics(sources, references, output).mean(1) for output in (first, second))
    return bootstrap(lambda weights: _score(weights @ ours) - _score(weights @ theirs), len(sources))


def _all_statistics(
    sources: Sequence[Words], references: Sequence[Sequence[Words]], hypotheses: Sequence[Words]
) -> np.ndarray:
    """[sentences, references, statistics]"""
    rows = zip(sources, references, hypotheses, strict=True)
    return np.array([[_statistics(source, ref, output) for ref in refs] for source, refs, output in rows])


def _score(totals: np.ndarray) -> float:
    if not totals.all():
        return 0.0
    brevity = min(0.0, 1 - totals[1] / totals[0])
    return float(np.exp(brevity + np.log(totals[2::2] / totals[3::2]).mean()))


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
