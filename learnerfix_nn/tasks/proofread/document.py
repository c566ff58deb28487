"""The rewrites of a text's sentences, as edits and alternatives of the whole text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.sentences import Sentence, rewrapped
from learnerfix_nn.tasks.proofread.cases import CaseEdit, Proofreading, explained
from learnerfix_nn.tasks.proofread.rewrite import Rewrite, Suggestion, rewrites
from learnerfix_nn.text.edits import Edit, RunnerUp, splice

_RUNNERS_UP = 3
_CANDIDATES = 4
_LEAST_CANDIDATE_PROB = 0.02
_LEAST_UNDECIDED_PROB = 0.1


def proofreading(
    text: str,
    sentences: Sequence[Sentence],
    suggestions: Sequence[Sequence[Suggestion]],
    threshold: float,
    top: int,
    demanded: Sequence[CaseEdit] = (),
) -> Proofreading:
    """The `demanded` edits are in every rewrite. No suggestion overlaps them."""
    ranked = [
        rewrites(sentence.text, offered, threshold, top + 1)
        for sentence, offered in zip(sentences, suggestions, strict=True)
    ]

    def edits(departures: dict[int, Rewrite]) -> list[Edit]:
        chosen = (departures.get(number, best) for number, (best, *_) in enumerate(ranked))
        suggested = [
            _with_candidates(text, sentence, suggestion, offered)
            for sentence, offered, rewrite in zip(sentences, suggestions, chosen, strict=True)
            for suggestion in sorted(rewrite.suggestions, key=lambda suggestion: suggestion.span)
        ]
        return sorted([*demanded, *suggested], key=lambda edit: (edit.start, edit.end))

    alternatives = (splice(text, edits(departures)) for departures in _best_departures(ranked, top + 1))
    undecided = [
        _with_candidates(text, sentence, suggestion, offered)
        for sentence, offered, (best, *_) in zip(sentences, suggestions, ranked, strict=True)
        for suggestion in _undecided(offered, best.suggestions)
    ]
    return Proofreading(text, edits({}), [other for other in alternatives if other != text][:top], undecided)


def _undecided(offered: Sequence[Suggestion], made: Sequence[Suggestion]) -> list[Suggestion]:
    """The likeliest suggestion for each place that no edit was made in."""
    found: list[Suggestion] = []
    for suggestion in offered:
        if suggestion.prob >= _LEAST_UNDECIDED_PROB and not any(map(suggestion.conflicts, [*made, *found])):
            found.append(suggestion)
    return sorted(found, key=lambda suggestion: suggestion.span)


def _best_departures(ranked: Sequence[Sequence[Rewrite]], count: int) -> Iterable[dict[int, Rewrite]]:
    """The best choices of a rewrite for every sentence, each by where it departs from the very best."""
    best: list[tuple[float, dict[int, Rewrite]]] = [(0, {})]
    for number, (first, *others) in enumerate(ranked):
        best += [(loss + first.score - r.score, {**chosen, number: r}) for loss, chosen in best for r in others]
        best = sorted(best, key=lambda item: item[0])[:count]
    return (chosen for _, chosen in best)


def _with_candidates(text: str, sentence: Sentence, suggestion: Suggestion, offered: Sequence[Suggestion]) -> CaseEdit:
    edit = _edit(text, sentence, suggestion)
    change = suggestion.proposal.minimal  # A case and the slip detector may both come to it.
    others = [other for other in offered if other.proposal.minimal != change and other.conflicts(suggestion)]
    candidates = [_edit(text, sentence, other) for other in others]
    same_span = [other for other in candidates if (other.start, other.end) == (edit.start, edit.end)]
    return replace(
        edit,
        runners_up=tuple(RunnerUp(other.replacement, other.confidence) for other in same_span[:_RUNNERS_UP]),
        candidates=tuple(other for other in candidates[:_CANDIDATES] if other.confidence >= _LEAST_CANDIDATE_PROB),
    )


def _edit(text: str, sentence: Sentence, suggestion: Suggestion) -> CaseEdit:
    (first, stop), case = suggestion.span, suggestion.proposal.case
    start, end = sentence.source_span(first, stop)
    offsets = [offset for span in sentence.spans[first:stop] for offset in range(*span)]
    replacement = kana.typed_like(
        text[start:end] or text[max(0, start - 1) : start], suggestion.proposal.edit.replacement
    )
    new, confidence = rewrapped(text, offsets, replacement), round(suggestion.prob, 3)
    edit = CaseEdit(start, end, text[start:end], new, "proofread", confidence, case=case)
    return explained(edit, slip=suggestion.proposal.slip)
