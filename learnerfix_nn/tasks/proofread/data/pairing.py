"""From a passage before and after correction to cases: its changed sentences, each with what became of it."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from rapidfuzz.distance import Indel

from learnerfix_nn.japanese.sentences import sentence_texts
from learnerfix_nn.tasks.proofread.cases import Case

ALIKE = 0.7  # Two mined sentences that share less are new content, not a correction.
_LOOK_AHEAD = 20  # Sentences.
_MOST_JOINED = 3  # Sentences that one was split into, or was made of.


def sentence_cases(before: str, after: str, source: str, alike: float = 0) -> Iterator[Case]:
    """Sides that are less `alike` make no case."""
    old, new = sentence_texts(before), sentence_texts(after)
    blocks = [("replace", 0, len(old), 0, len(new))] if len(old) == len(new) else _differences(old, new)
    for tag, i, j, k, m in blocks:
        if tag == "replace":
            pairs = zip(old[i:j], new[k:m], strict=True) if j - i == m - k else _uneven(old[i:j], new[k:m])
            for pair in pairs:
                if pair[0] != pair[1] and Indel.normalized_similarity(*pair) >= alike:
                    yield Case(*pair, source)


def _differences(old: list[str], new: list[str]) -> list[tuple[str, int, int, int, int]]:
    return list(SequenceMatcher(None, old, new, autojunk=False).get_opcodes())


def _uneven(old: list[str], new: list[str]) -> list[tuple[str, str]]:
    """Each sentence is paired with the next that is like it, unless sentences were split or joined."""
    pairs, position = [], 0
    for sentence in old:
        within_reach = range(position, min(position + _LOOK_AHEAD, len(new)))
        similarities = {other: Indel.normalized_similarity(sentence, new[other]) for other in within_reach}
        if similarities and similarities[best := max(similarities, key=similarities.__getitem__)] >= ALIKE:
            position = best + 1
            pairs.append((sentence, new[best]))
    whole = "".join(old), "".join(new)
    if not pairs:
        return [whole]
    is_closer = Indel.normalized_similarity(*whole) > max(Indel.normalized_similarity(*pair) for pair in pairs)
    return [whole] if is_closer and max(len(old), len(new)) <= _MOST_JOINED else pairs
