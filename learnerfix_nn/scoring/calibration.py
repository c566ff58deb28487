"""Calibration: making an edit's confidence the probability that it is right."""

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
        return float(1 / (1 + np.exp(-self.slope * _logit(np.array(probability)) - self.offset)))

    def inverse(self) -> "Calibration":
        """Give the scaling that undoes this one."""
        return Calibration(1 / self.slope, -self.offset / self.slope)

    @classmethod
    def fit(cls, probabilities: Sequence[float], right: Sequence[bool]) -> "Calibration":
        """Logistic regression, drawn toward no change so that a small dev set cannot push it to extremes."""
        choices = [[(0.0, 0.0), (logit, 1.0)] for logit in _logit(np.array(probabilities)).tolist()]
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


def _logit(probabilities: np.ndarray) -> np.ndarray:
    clipped = np.clip(probabilities, _EPSILON, 1 - _EPSILON)
    return np.log(clipped / (1 - clipped))
