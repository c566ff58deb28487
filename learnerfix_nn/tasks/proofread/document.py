"""The rewrites of a text's sentences, as edits and alternatives of the whole text."""

from collections.abc import Iterable, Sequence

from learnerfix_nn.tasks.proofread.cases import CaseEdit, Proofreading
from learnerfix_nn.tasks.proofread.rewrite import Option, Rewrite, rewrites
from learnerfix_nn.text.edits import Edit, RunnerUp, splice

_RUNNERS_UP = 3


def proofreading(
    text: str, sentences: Sequence[Sequence[int]], options: Sequence[Sequence[Option]], threshold: float, top: int
) -> Proofreading:
    """Each sentence comes as the offsets of its characters."""
    ranked = [
        rewrites("".join(text[index] for index in offsets), own, threshold, top + 1)
        for offsets, own in zip(sentences, options, strict=True)
    ]

    def edits(departures: dict[int, Rewrite]) -> list[Edit]:
        chosen = (departures.get(number, own[0]) for number, own in enumerate(ranked))
        return [
            _edit(text, offsets, option, own)
            for offsets, own, rewrite in zip(sentences, options, chosen, strict=True)
            for option in sorted(rewrite.options, key=lambda option: option.proposal.edit)
        ]

    alternatives = (splice(text, edits(departures)) for departures in _best_departures(ranked, top + 1))
    return Proofreading(text, edits({}), [own for own in alternatives if own != text][:top])


def _best_departures(ranked: Sequence[Sequence[Rewrite]], count: int) -> Iterable[dict[int, Rewrite]]:
    """The best choices of a rewrite for every sentence, each by where it departs from the very best."""
    best: list[tuple[float, dict[int, Rewrite]]] = [(0, {})]
    for number, (first, *others) in enumerate(ranked):
        best += [(loss + first.merit - own.merit, {**chosen, number: own}) for loss, chosen in best for own in others]
        best = sorted(best, key=lambda item: item[0])[:count]
    return (chosen for _, chosen in best)


def _edit(text: str, offsets: Sequence[int], option: Option, others: Sequence[Option]) -> CaseEdit:
    (first, stop, replacement), case = option.proposal.edit, option.proposal.case
    start = offsets[first] if first < len(offsets) else offsets[-1] + 1
    end = offsets[stop - 1] + 1 if first < stop else start
    inside = set(offsets[first:stop])
    line_break = "".join(text[index] for index in range(start, end) if index not in inside)
    rivals = [own for own in others if own is not option and own.proposal.edit[:2] == (first, stop)][:_RUNNERS_UP]
    return CaseEdit(
        start,
        end,
        text[start:end],
        replacement + line_break,
        kind="proofread",
        confidence=round(option.chance, 3),
        note=f"As in {case.source}: {case.before} → {case.after}",
        runners_up=tuple(RunnerUp(own.proposal.edit.text, round(own.chance, 3)) for own in rivals),
        case=case,
    )
