"""Whether reranking beats what the user had without it."""

from collections.abc import Iterable, Sequence

from learnerfix_nn.scoring.maxmatch import Match, match_corpus
from learnerfix_nn.scoring.significance import paired_bootstrap
from learnerfix_nn.tasks.rerank.data.gold import LabelledList, nth_candidate
from learnerfix_nn.tasks.rerank.decoding import majority
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.training.contract import Metrics


def gain_over_baseline(lists: Sequence[LabelledList], outputs: Iterable[str]) -> Metrics:
    """Measure the gain in points of MaxMatch F0.5, with a 95% bootstrap interval."""

    def matches(texts: Iterable[str]) -> list[Match]:
        return match_corpus([entry.gold for entry in lists], [text.split() for text in texts])

    found = paired_bootstrap(matches(outputs), matches(_baseline(entry.nbest) for entry in lists))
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
