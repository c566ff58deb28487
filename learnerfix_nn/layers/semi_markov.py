"""The likeliest way to cut a sequence, when the chance of a cut depends on how long ago the last one was."""

import numpy as np
from numpy.typing import NDArray


def viterbi(logits: NDArray[np.floating]) -> list[bool]:
    """logits[place, length - 1] is the log-odds of a cut that would end a segment of that length.

    The last column stands for every greater length too.
    """
    places, lengths = logits.shape
    cut, go_on = -np.logaddexp(0, -logits), -np.logaddexp(0, logits)
    best = np.full(lengths, -np.inf)  # By the length that the open segment has at the next place.
    best[0] = 0
    came_from = np.tile(np.arange(-1, lengths - 1), (places, 1))
    for place in range(places):
        ending, continuing = best + cut[place], best + go_on[place]
        came_from[place, 0] = ending.argmax()
        came_from[place, -1] += continuing[-1] > continuing[-2]
        best = continuing[came_from[place]]
        best[0] = ending.max()
    cuts, state = [], int(best.argmax())
    for place in reversed(range(places)):
        cuts.append(state == 0)
        state = int(came_from[place, state])
    return cuts[::-1]
