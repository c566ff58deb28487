"""MaxMatch, or M2 (Dahlmeier and Ng 2012): read a hypothesis as the edits that agree best with an annotator's.

The official scorer first builds an arc for every run of steps that could be one edit, which takes cubic time. Here
the search carries the open edit in its state instead, and only the few arcs that match a gold edit are built.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from learnerfix_nn.files.m2 import GoldEdit, M2Sentence

BETA = 0.5
MAX_UNCHANGED_WORDS = 2  # Inside one edit.

_CLOSED = -1

Cell = tuple[int, int]  # How many words of the source and of the hypothesis lie behind.
Steps = dict[Cell, dict[Cell, bool]]  # From a cell to the next ones, each with whether that step keeps a word.

_FAR = 1 << 30


class Match(NamedTuple):
    """One sentence against one annotator."""

    found: tuple[GoldEdit, ...]
    proposed: int
    gold: Sequence[GoldEdit]

    @property
    def counts(self) -> tuple[int, int, int]:
        return len(self.found), self.proposed, len(self.gold)


def match_sentence(sentence: M2Sentence, hypothesis: Sequence[str]) -> list[Match]:
    """Match a hypothesis against each annotator's edits."""
    if sentence.words == list(hypothesis):
        return [Match((), 0, gold) for gold in sentence.annotators]
    steps = edit_lattice(sentence.words, hypothesis)
    return [_best_path(sentence.words, hypothesis, steps, gold) for gold in sentence.annotators]


def match_corpus(sentences: Iterable[M2Sentence], hypotheses: Iterable[Sequence[str]]) -> list[Match]:
    """Match each sentence against the annotator who leaves the score highest, as the official scorer does."""
    chosen, totals = [], (0, 0, 0)
    for sentence, hypothesis in zip(sentences, hypotheses, strict=True):
        candidates = [(_added(totals, match.counts), match) for match in match_sentence(sentence, hypothesis)]
        totals, match = max(candidates, key=lambda candidate: _ranking_key(*candidate[0]))
        chosen.append(match)
    return chosen


def summarise(matches: Iterable[Match]) -> dict[str, float]:
    """Give precision, recall and F, from 0 to 1. Proposing nothing is perfectly precise."""
    correct, proposed, gold = _added((0, 0, 0), *(match.counts for match in matches))
    return {
        "precision": correct / proposed if proposed else 1.0,
        "recall": correct / gold if gold else 1.0,
        "f": _ranking_key(correct, proposed, gold)[0],
    }


def recall_by_kind(matches: Iterable[Match]) -> dict[str, dict[str, float]]:
    """Count how many of the gold edits of each kind were found."""
    counts: dict[str, list[bool]] = defaultdict(list)
    for match in matches:
        for edit in match.gold:
            counts[edit.kind].append(edit in match.found)
    by_size = sorted(counts.items(), key=lambda item: -len(item[1]))
    return {kind: {"gold": len(found), "recall": sum(found) / len(found)} for kind, found in by_size}


def _added(*counts: tuple[int, int, int]) -> tuple[int, int, int]:
    correct, proposed, gold = map(sum, zip(*counts, strict=True))
    return correct, proposed, gold


def _ranking_key(correct: int, proposed: int, gold: int) -> tuple[float, int, float]:
    denominator = BETA**2 * gold + proposed
    return (1 + BETA**2) * correct / denominator if denominator else 1.0, correct, -denominator


class _Path(NamedTuple):
    """Compared as a tuple: the most gold edits, then the fewest steps outside them, then the fewest edits."""

    lost: int  # Minus the number of gold edits found.
    steps: int
    other_edits: int
    found: tuple[GoldEdit, ...]


def _best_path(source: Sequence[str], hypothesis: Sequence[str], steps: Steps, gold: Sequence[GoldEdit]) -> Match:
    arcs = _gold_arcs(source, hypothesis, steps, gold)
    # For each cell, the best path by how many kept words its open edit holds, and by the gold insertions that it
    # has used at this place in the source: a word inserted twice matches only once.
    best: dict[Cell, dict[tuple[int, frozenset[GoldEdit]], _Path]] = defaultdict(dict)

    def offer(cell: Cell, kept: int, path: _Path) -> None:
        state = kept, frozenset(edit for edit in path.found if edit.start == cell[0])
        if state not in best[cell] or path[:3] < best[cell][state][:3]:
            best[cell][state] = path

    offer((0, 0), _CLOSED, _Path(0, 0, 0, ()))
    for cell in sorted(steps):
        for (kept, _), (lost, length, edits, found) in best.pop(cell).items():
            for target, edit in arcs.get(cell, ()):
                if found.count(edit) < gold.count(edit):
                    offer(target, _CLOSED, _Path(lost - 1, length, edits, (*found, edit)))
            for target, keeps in steps[cell].items():
                offer(target, _CLOSED if keeps else 0, _Path(lost, length + 1, edits + (not keeps), found))
                if kept != _CLOSED and kept + keeps <= MAX_UNCHANGED_WORDS:
                    offer(target, kept + keeps, _Path(lost, length + 1, edits, found))
    final = min(best[len(source), len(hypothesis)].values())
    return Match(final.found, len(final.found) + final.other_edits, gold)


def _gold_arcs(
    source: Sequence[str], hypothesis: Sequence[str], steps: Steps, gold: Sequence[GoldEdit]
) -> dict[Cell, list[tuple[Cell, GoldEdit]]]:
    arcs = defaultdict(list)
    for edit in gold:
        for words in map(str.split, edit.corrections):
            if words == list(source[edit.start : edit.end]):
                continue
            for place in range(len(hypothesis) - len(words) + 1):
                start, end = (edit.start, place), (edit.end, place + len(words))
                if start in steps and list(hypothesis[place : end[1]]) == words and _is_one_edit(steps, start, end):
                    arcs[start].append((end, edit))
    return arcs


def _is_one_edit(steps: Steps, start: Cell, end: Cell) -> bool:
    pending = [(start, 0)]
    seen = set(pending)
    for cell, kept in pending:
        for target, keeps in steps.get(cell, {}).items():
            state = target, kept + keeps
            if state[1] <= MAX_UNCHANGED_WORDS and target[0] <= end[0] and target[1] <= end[1] and state not in seen:
                if target == end:
                    return True
                seen.add(state)
                pending.append(state)
    return False


def edit_lattice(source: Sequence[str], hypothesis: Sequence[str]) -> Steps:
    """As in the official scorer, a replacement may cost either 1, or as much as a deletion and an insertion."""
    steps: Steps = defaultdict(dict)
    for replacement_cost in (1, 2):
        costs = _costs(source, hypothesis, replacement_cost)
        pending = [(len(source), len(hypothesis))]
        seen = set(pending)
        for i, j in pending:
            keeps = i > 0 and j > 0 and source[i - 1] == hypothesis[j - 1]
            for a, b, cost in ((i - 1, j - 1, 0 if keeps else replacement_cost), (i - 1, j, 1), (i, j - 1, 1)):
                if a >= 0 and b >= 0 and costs[a][b] + cost == costs[i][j]:
                    steps[a, b][i, j] = cost == 0
                    if (a, b) not in seen:
                        seen.add((a, b))
                        pending.append((a, b))
    return steps


def _costs(source: Sequence[str], hypothesis: Sequence[str], replacement_cost: int) -> list[list[int]]:
    """The edit distance table, filled only in the band that a cheapest path can reach. That is most of the speed."""
    width, skew = len(hypothesis), len(hypothesis) - len(source)
    slack = (Levenshtein.distance(source, hypothesis, weights=(1, 1, replacement_cost)) - abs(skew)) // 2
    table = [list(range(width + 1))]
    for i, word in enumerate(source, 1):
        above, row = table[-1], [i] + [_FAR] * width
        for j in range(max(1, i + min(0, skew) - slack), min(width, i + max(0, skew) + slack) + 1):
            diagonal = above[j - 1] + (0 if word == hypothesis[j - 1] else replacement_cost)
            row[j] = min(diagonal, above[j] + 1, row[j - 1] + 1)
        table.append(row)
    return table
