"""Calibration: making an edit's confidence the probability that it is right."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_EPSILON = 1e-4
_NEWTON_STEPS = 25
_PRIOR_STRENGTH = 2.0


class Calibration(NamedTuple):
    """Platt scaling: a straight line in log-odds."""

    slope: float = 1.0
    offset: float = 0.0

    def __call__(self, probability: float) -> float:
        return sigmoid(self.slope * logit(probability) + self.offset)

    def inverse(self) -> "Calibration":
        """Give the scaling that undoes this one."""
        return Calibration(1 / self.slope, -self.offset / self.slope)

    @classmethod
    def fit(cls, probabilities: Sequence[float], right: Sequence[bool]) -> "Calibration":
        """Logistic regression, drawn toward no change so that a small dev set cannot push it to extremes."""
        choices = [[(0.0, 0.0), (logit(probability), 1.0)] for probability in probabilities]
        return cls(*fit_softmax(choices, list(map(int, right)), prior=cls()))


def fit_softmax(
    choices: Sequence[Sequence[Sequence[float]]], chosen: Sequence[int], prior: Sequence[float]
) -> list[float]:
    """Conditional logistic regression, drawn toward `prior`. `choices` has the features of each case's options."""
    cases = [np.array(options) for options in choices]

    def loss(weights: np.ndarray) -> float:
        scores = [options @ weights for options in cases]
        surprise = sum(np.logaddexp.reduce(row) - row[index] for row, index in zip(scores, chosen, strict=True))
        return surprise + _PRIOR_STRENGTH / 2 * np.square(weights - prior).sum()

    weights = np.array(prior, dtype=float)
    for _ in range(_NEWTON_STEPS):
        gradient, curvature = _PRIOR_STRENGTH * (weights - prior), _PRIOR_STRENGTH * np.eye(len(prior))
        for options, index in zip(cases, chosen, strict=True):
            probs = np.exp(options @ weights - np.logaddexp.reduce(options @ weights))
            centred = options - probs @ options
            gradient -= centred[index]
            curvature += centred.T * probs @ centred
        step, before = np.linalg.solve(curvature, gradient), loss(weights)
        if np.abs(step).max() < _EPSILON:
            break
        while loss(weights - step) > before:  # Far from the optimum, Newton's step overshoots.
            step /= 2
        weights -= step
    return [round(weight, 4) for weight in weights.tolist()]


def logit(probability: float) -> float:
    """Give the log odds, which are finite even for 0 and 1."""
    clipped = min(max(probability, _EPSILON), 1 - _EPSILON)
    return math.log(clipped / (1 - clipped))


def sigmoid(log_odds: float) -> float:
    """Give the probability that has these log odds."""
    return (1 + math.tanh(log_odds / 2)) / 2
