"""The edits of several passes, as edits of the sentence that was written."""

from typing import NamedTuple

from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, apply_edits


class _Segment(NamedTuple):
    """What has become of `source[start:end]`."""

    start: int
    end: int
    words: Words
    confidence: float = 1.0


def compose(source: Words, first: ScoredEdits, second: ScoredEdits) -> ScoredEdits:
    """Make two passes' edits into edits of the source.

    `second` edits the result of `first`. Edits that overlap become one, as confident as the least of them.
    """
    segments = _segments(source, first)
    for edit in sorted(second, reverse=True):  # From the right, so that the others' places still hold.
        segments = _edited(segments, edit, second[edit])
    return {
        TokenEdit(start, end, words): confidence
        for start, end, words, confidence in _join_insertions(segments)
        if words != source[start:end]
    }


def _segments(source: Words, edits: ScoredEdits) -> list[_Segment]:
    edited = {index for start, end, _ in edits for index in range(start, end)}
    kept = [_Segment(index, index + 1, (word,)) for index, word in enumerate(source) if index not in edited]
    return sorted([*kept, *(_Segment(*edit, confidence) for edit, confidence in edits.items())])


def _edited(segments: list[_Segment], edit: TokenEdit, confidence: float) -> list[_Segment]:
    before, touched, after = [], [], []
    position = 0
    for segment in segments:
        start, position = position, position + len(segment.words)
        fills_deletion = start == position == edit.start == edit.end
        if fills_deletion or (start < edit.end and edit.start < position):
            touched.append(segment)
        elif position <= edit.start:
            before.append(segment)
        else:
            after.append(segment)
    if not touched:
        place = before[-1].end if before else 0
        return [*before, _Segment(place, place, edit.words, confidence), *after]
    offset = sum(len(segment.words) for segment in before)
    words = apply_edits(tuple(word for segment in touched for word in segment.words), [edit.shifted(-offset)])
    least = min(confidence, *(segment.confidence for segment in touched))
    return [*before, _Segment(touched[0].start, touched[-1].end, words, least), *after]


def _join_insertions(segments: list[_Segment]) -> list[_Segment]:
    """Two insertions at one place would have no order."""
    joined: list[_Segment] = []
    for segment in segments:
        if joined and joined[-1].start == segment.end:
            last = joined.pop()
            segment = segment._replace(
                words=last.words + segment.words, confidence=min(last.confidence, segment.confidence)
            )
        joined.append(segment)
    return joined
