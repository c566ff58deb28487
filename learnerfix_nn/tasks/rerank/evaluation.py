"""MaxMatch of the reranker, beside the baselines and oracles that frame it."""

from pathlib import Path

from datasets import Dataset

from learnerfix_nn.corpora.cache import shards
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks.rerank.choose import Scored, majority
from learnerfix_nn.tasks.rerank.gold import Labelled, labelled, maxmatch, nth_candidate
from learnerfix_nn.tasks.rerank.predictor import Reranker
from learnerfix_nn.training.contract import Metrics

_LENGTHS = (1, 2, 3, 4, 5, 10, 30, 50, 100)
_ORACLE_COST = 0.55


def evaluate(reranker: Reranker, documents: Dataset, folder: Path) -> Metrics:
    """Also writes both outputs, for `learnerfix score --compare`."""
    if not all(documents["annotators"]):
        raise InputError("rerank is measured on candidate lists: try data=pillars, or see docs/rerank.md")
    lists: list[Labelled] = []
    scored: list[Scored] = []
    for shard in shards(documents):
        lists += map(labelled, shard)
        scored += reranker.score([own.pool for own in lists[len(scored) :]])
    chosen = [s.pool.text(s.pool.options[s.best(reranker.beta)]) for s in scored]
    combined = [s.pool.text(s.combined(reranker.beta, reranker.costs)) for s in scored]
    for name, outputs in (("chosen", chosen), ("combined", combined)):
        with atomic(folder / f"{name}.txt") as draft:
            draft.write_text("".join(f"{text}\n" for text in outputs), encoding="utf-8")
    figures = maxmatch(lists, chosen) | {f"combined_{k}": value for k, value in maxmatch(lists, combined).items()}
    longest = max(len(own.pool.option_of) for own in lists)
    singles = [
        maxmatch(lists, [nth_candidate(own.pool, rank) for own in lists])["f0.5"]
        for rank in range(min(longest, 10) or 1)
    ]
    figures |= {"first_f0.5": singles[0], "best_single_f0.5": max(singles)}
    figures["voting_f0.5"] = maxmatch(lists, [own.pool.text(majority(own.pool)) for own in lists])["f0.5"]
    for length in sorted({longest, *(length for length in _LENGTHS if length < longest)}):
        figures[f"oracle_f0.5_at_{length}"] = maxmatch(lists, [_oracle(own, length) for own in lists])["f0.5"]
    return figures


def _oracle(own: Labelled, length: int) -> str:
    options = [own.pool.options[option] for option in own.pool.option_of[:length] if option is not None]
    return own.pool.text(max(options, key=lambda option: own.gain(option, _ORACLE_COST), default=()))
