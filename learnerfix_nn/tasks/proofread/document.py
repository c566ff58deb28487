"""The rewrites of a text's sentences, as edits and alternatives of the whole text."""

from collections.abc import Iterable, Sequence

from learnerfix_nn.tasks.proofread.cases import CaseEdit, Proofreading
from learnerfix_nn.tasks.proofread.rewrite import Rewrite, Suggestion, rewrites
from learnerfix_nn.text.edits import Edit, RunnerUp, splice

_RUNNERS_UP = 3


def proofreading(
    text: str,
    sentences: Sequence[Sequence[int]],
    suggestions: Sequence[Sequence[Suggestion]],
    threshold: float,
    top: int,
) -> Proofreading:
    """Each sentence comes as the offsets of its characters."""
    ranked = [
        rewrites("".join(text[index] for index in offsets), offered, threshold, top + 1)
        for offsets, offered in zip(sentences, suggestions, strict=True)
    ]

    def edits(departures: dict[int, Rewrite]) -> list[Edit]:
        chosen = (departures.get(number, best) for number, (best, *_) in enumerate(ranked))
        return [
            _edit(text, offsets, suggestion, offered)
            for offsets, offered, rewrite in zip(sentences, suggestions, chosen, strict=True)
            for suggestion in sorted(rewrite.suggestions, key=lambda suggestion: suggestion.span)
        ]

    alternatives = (splice(text, edits(departures)) for departures in _best_departures(ranked, top + 1))
    return Proofreading(text, edits({}), [other for other in alternatives if other != text][:top])


def _best_departures(ranked: Sequence[Sequence[Rewrite]], count: int) -> Iterable[dict[int, Rewrite]]:
    """The best choices of a rewrite for every sentence, each by where it departs from the very best."""
    best: list[tuple[float, dict[int, Rewrite]]] = [(0, {})]
    for number, (first, *others) in enumerate(ranked):
        best += [(loss + first.score - r.score, {**chosen, number: r}) for loss, chosen in best for r in others]
        best = sorted(best, key=lambda item: item[0])[:count]
    return (chosen for _, chosen in best)


def _edit(text: str, offsets: Sequence[int], suggestion: Suggestion, others: Sequence[Suggestion]) -> CaseEdit:
    (first, stop), case = suggestion.span, suggestion.proposal.case
    start = offsets[first] if first < len(offsets) else offsets[-1] + 1
    end = offsets[stop - 1] + 1 if first < stop else start
    inside = set(offsets[first:stop])
    line_break = "".join(text[index] for index in range(start, end) if index not in inside)
    runners_up = [other for other in others if other is not suggestion and other.span == suggestion.span][:_RUNNERS_UP]
    return CaseEdit(
        start,
        end,
        text[start:end],
        suggestion.proposal.edit.replacement + line_break,
        kind="proofread",
        confidence=round(suggestion.prob, 3),
        note=f"As in {case.source}: {case.before} → {case.after}",
        runners_up=tuple(RunnerUp(other.proposal.edit.replacement, round(other.prob, 3)) for other in runners_up),
        case=case,
    )
