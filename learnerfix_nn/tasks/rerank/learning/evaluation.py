"""MaxMatch of the reranker beside the baselines and oracles that frame it, and whether it beats what the user had."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.corpora.cache import shards
from learnerfix_nn.errors import InputError
from learnerfix_nn.scoring.maxmatch import match_corpus
from learnerfix_nn.scoring.significance import Counts, paired_bootstrap
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks.rerank.data.gold import LabelledList, labelled, maxmatch, nth_candidate
from learnerfix_nn.tasks.rerank.decoding import ScoredList, majority
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.tasks.rerank.predictor import Reranker
from learnerfix_nn.training.contract import Metrics

_LENGTHS = (1, 2, 3, 4, 5, 10, 30, 50, 100)
_ORACLE_COST = 0.55


def evaluate(reranker: Reranker, documents: Dataset, folder: Path) -> Metrics:
    """Score a reranker beside its baselines and oracles, and write both outputs for `learnerfix score --compare`."""
    if not all(documents["annotators"]):
        raise InputError("rerank is measured on candidate lists: try data=pillars, or see docs/rerank.md")
    lists: list[LabelledList] = []
    scored: list[ScoredList] = []
    for shard in shards(documents):
        lists += map(labelled, shard)
        scored += reranker.score([nbest for nbest, _ in lists[len(scored) :]])
    chosen = [s.chosen(reranker.beta) for s in scored]
    combined = [s.nbest.text(s.combined(reranker.beta, reranker.costs)) for s in scored]
    for name, outputs in (("chosen", chosen), ("combined", combined)):
        with atomic(folder / f"{name}.txt") as draft:
            draft.write_text("".join(f"{text}\n" for text in outputs), encoding="utf-8")
    figures = maxmatch(lists, chosen) | {f"combined_{k}": value for k, value in maxmatch(lists, combined).items()}
    figures |= gain_over_baseline(lists, chosen)
    longest = max(len(nbest.candidates) for nbest, _ in lists)

    def f_score(outputs: Iterable[str]) -> float:
        return maxmatch(lists, outputs)["f0.5"]

    by_rank = [f_score(nth_candidate(nbest, rank) for nbest, _ in lists) for rank in range(min(longest, 10) or 1)]
    figures |= {"first_f0.5": by_rank[0], "best_single_f0.5": max(by_rank)}
    figures["voting_f0.5"] = f_score(nbest.text(majority(nbest)) for nbest, _ in lists)
    for length in sorted({longest, *(length for length in _LENGTHS if length < longest)}):
        figures[f"oracle_f0.5_at_{length}"] = f_score(_oracle(entry, length) for entry in lists)
    return figures


def _oracle(entry: LabelledList, length: int) -> str:
    offered = [entry.nbest.hypotheses[index] for index in entry.nbest.hypothesis_of[:length] if index is not None]
    return entry.nbest.text(max(offered, key=lambda edits: entry.gain(edits, _ORACLE_COST), default=()))


def gain_over_baseline(lists: Sequence[LabelledList], outputs: Iterable[str]) -> Metrics:
    """Measure the gain in points of MaxMatch F0.5, with a 95% bootstrap interval."""

    def counts(texts: Iterable[str]) -> list[Counts]:
        matches = match_corpus([entry.gold for entry in lists], [text.split() for text in texts])
        return [match.counts for match in matches]

    found = paired_bootstrap(counts(outputs), counts(_baseline(entry.nbest) for entry in lists))
    names = {"gain": "difference", "gain_low": "low", "gain_high": "high"}
    return {name: round(100 * found[key], 2) for name, key in names.items()}


def _baseline(nbest: NBestList) -> str:
    return nth_candidate(nbest, 0) if nbest.ranked else nbest.text(majority(nbest))


def verdict(dev: Metrics) -> str:
    """Say at the end of a run whether the reranker is worth using."""
    if "gain" not in dev:  # A run that an earlier release began.
        return "Measure its gain with `learnerfix evaluate`."
    measured = (
        f"Against the first hypothesis, or voting among several systems, F0.5 on dev changes by {dev['gain']:+.2f} "
        f"(95% interval {dev['gain_low']:+.2f} to {dev['gain_high']:+.2f})."
    )
    if dev["gain_low"] > 0:
        return f"{measured} Dev also chose the settings, so confirm the gain on a test split."
    return f"{measured} That shows no gain: on lists like these, you may do as well or better without this reranker."
