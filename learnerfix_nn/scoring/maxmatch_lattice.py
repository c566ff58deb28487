"""MaxMatch's edit lattice: every cheapest way to edit one sentence into another, as one graph."""

from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

Cell = tuple[int, int]  # How many words of the source and of the hypothesis lie behind.
Steps = dict[Cell, dict[Cell, bool]]  # From a cell to the next ones, each with whether that step keeps a word.

_FAR = 1 << 30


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
