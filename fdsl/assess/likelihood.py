"""The binomial likelihood of response curves, maximised for many tests at once.

A curve is a line z = a + b t. The log-likelihood is concave in it, so Newton's method, with its
step halved until it climbs, finds the one maximum from anywhere.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fdsl.assess.curve import Array, Shape
from fdsl.assess.shots import Shots
from fdsl.base.monitor import checkpoint

_LEAST_RISE = 1e-9
_MOST_STEPS = 500
_MOST_HALVINGS = 200
# Newton's method doubles its digits, so a step this small leaves an error below 1e-12.
_LAST_STEP = 1e-7
_ROUNDING = 1e-13
_LEAST_CURVATURE = 1e-9


class Tests(NamedTuple):
    """A row for each test and a cell for each outcome seen at a level: +1 for a response."""

    t: Array
    sign: Array
    shots: Array

    @classmethod
    def from_counts(cls, t: Array, responses: Array, failures: Array) -> Tests:
        """From tables with a row for each test and a column for each level in `t`."""
        count = np.concatenate([responses, failures], axis=1)
        width = np.count_nonzero(count, axis=1).max()
        seen = np.argsort(count == 0, axis=1, kind="stable")[:, :width]
        count = np.take_along_axis(count, seen, axis=1)
        # Padding repeats a real cell, so that it can be left in sums, maxima and minima.
        seen = np.where(count > 0, seen, seen[:, :1])
        return cls(np.tile(t, 2)[seen], np.where(seen < len(t), 1.0, -1.0), count)

    @classmethod
    def one(cls, levels: Shots) -> Tests:
        return cls.from_counts(levels.t, levels.responses[None], levels.failures[None])

    def take(self, rows: Any) -> Tests:
        return Tests(self.t[rows], self.sign[rows], self.shots[rows])

    def overlap(self) -> tuple[Array, Array]:
        """The lowest response and the highest non-response."""
        responded = self.sign > 0
        return (
            self.t.min(axis=1, where=responded, initial=np.inf),
            self.t.max(axis=1, where=~responded, initial=-np.inf),
        )

    def rises(self) -> NDArray[np.bool_]:
        """Whether the mean stimulus of the responses is above that of the non-responses."""
        above_lowest = self.t - self.t.min(axis=1, keepdims=True)
        position = above_lowest / above_lowest.max(axis=1, keepdims=True)
        responses, failures = self.shots * (self.sign > 0), self.shots * (self.sign < 0)
        rise: Array = _mean(position, responses) - _mean(position, failures)
        return rise > _LEAST_RISE

    def have_estimates(self) -> NDArray[np.bool_]:
        lowest, highest = self.overlap()
        return (lowest < highest) & self.rises()


class Lines(NamedTuple):
    """For each test, the curve z = level + slope (t - pivot), and its log-likelihood."""

    pivot: Array
    level: Array
    slope: Array
    log_likelihood: Array

    def z(self, t: Any) -> Array:
        z: Array = self.level + self.slope * (t - self.pivot)
        return z

    def take(self, rows: Any) -> Lines:
        return Lines(*(column[rows] for column in self))


def best_lines(tests: Tests, shape: Shape) -> Lines:
    """The maximum-likelihood curve of each test. Each must have an estimate."""
    lowest, highest = tests.overlap()
    # Outside the overlap every shot agrees with this first guess, however far off its level is.
    pivot, width = (lowest + highest) / 2, highest - lowest
    centred = tests._replace(t=(tests.t - pivot[:, None]) / width[:, None])
    level, slope, height = _climb(centred, shape, 0 * pivot, np.ones_like(pivot), _free_step)
    return Lines(pivot, level, slope / width, height)


def best_lines_through(tests: Tests, shape: Shape, best: Lines, q: Any, u: Any) -> Lines:
    """The likeliest curve of each test among those that do not fall and have z = u at t = q."""
    pivot, level = np.full_like(best.level, q), np.full_like(best.level, u)
    reach = abs(tests.t - pivot[:, None]).max(axis=1)
    centred = tests._replace(t=(tests.t - pivot[:, None]) / reach[:, None])
    # Start from the line through (q, u) that is nearest the best one where the shots tell most.
    z = best.level[:, None] + best.slope[:, None] * (tests.t - best.pivot[:, None])
    weight = tests.shots * shape.derivatives(tests.sign * z)[1] * centred.t
    slope = (weight * (z - level[:, None])).sum(axis=1) / (weight * centred.t).sum(axis=1)
    _, slope, height = _climb(centred, shape, level, np.fmax(slope, 0), _step_about_pivot)
    return Lines(pivot, level, slope / reach, height)


def signed_root(best: Lines, through: Lines) -> Array:
    """r, the signed root of the likelihood ratio: positive for a point right of the best curve."""
    loss = np.maximum(best.log_likelihood - through.log_likelihood, 0)
    root: Array = np.sign(best.z(through.pivot) - through.level) * np.sqrt(2 * loss)
    return root


# From the levels, each cell's two derivatives and the present slope, to a step in level and slope.
_Step = Callable[[Array, Array, Array, Array], tuple[Array, Array]]


def _free_step(t: Array, score: Array, curvature: Array, slope: Array) -> tuple[Array, Array]:
    # About this centre the two parameters are uncorrelated, and no digits cancel.
    centre = _mean(t, curvature)
    offset = t - centre[:, None]
    turn = (score * offset).sum(axis=1) / (curvature * offset**2).sum(axis=1)
    return score.sum(axis=1) / curvature.sum(axis=1) - turn * centre, turn


def _step_about_pivot(
    t: Array, score: Array, curvature: Array, slope: Array
) -> tuple[Array, Array]:
    turn = (score * t).sum(axis=1) / (curvature * t**2).sum(axis=1)
    return np.zeros_like(turn), np.maximum(turn, -slope)


def _climb(
    tests: Tests, shape: Shape, level: Array, slope: Array, step: _Step
) -> tuple[Array, Array, Array]:
    level, slope = level.copy(), slope.copy()
    height = _log_likelihood(tests, shape, level, slope)
    rows = np.arange(len(level))
    for _ in range(_MOST_STEPS):
        checkpoint()
        a, b = level[rows], slope[rows]
        z = _signed_z(tests, a, b)
        first, second = shape.derivatives(z)
        # Far down a logistic tail the curvature is nil, and Newton's step would be endless.
        second = np.maximum(second, _LEAST_CURVATURE * first / (1 + abs(z)))
        shift, turn = step(tests.t, tests.shots * tests.sign * first, tests.shots * second, b)
        arrived = (abs(shift) <= _LAST_STEP) & (
            abs(turn) <= _LAST_STEP * abs(b) + _ROUNDING / abs(tests.t).max(axis=1)
        )
        level[rows], slope[rows], height[rows] = _uphill(
            tests, shape, Lines(0 * a, a, b, height[rows]), shift, turn
        )
        rows, tests = rows[~arrived], tests.take(~arrived)
        if not len(rows):
            return level, slope, height
    raise FloatingPointError("the likelihood has no maximum within reach")


def _uphill(
    tests: Tests, shape: Shape, start: Lines, shift: Array, turn: Array
) -> tuple[Array, Array, Array]:
    """Take each step, halved as often as it takes not to lose likelihood."""
    level, slope, height = (np.empty_like(shift) for _ in range(3))
    floor = start.log_likelihood - 1e-9 * (1 + abs(start.log_likelihood))
    rows = np.arange(len(shift))
    for halvings in range(_MOST_HALVINGS):
        level[rows] = start.level[rows] + shift[rows] / 2.0**halvings
        slope[rows] = start.slope[rows] + turn[rows] / 2.0**halvings
        height[rows] = _log_likelihood(tests, shape, level[rows], slope[rows])
        fell = ~(height[rows] >= floor[rows])
        if not fell.any():
            return level, slope, height
        rows, tests = rows[fell], tests.take(fell)
    raise FloatingPointError("the likelihood cannot be climbed")


def _signed_z(tests: Tests, level: Array, slope: Array) -> Array:
    return tests.sign * (level[:, None] + slope[:, None] * tests.t)


def _log_likelihood(tests: Tests, shape: Shape, level: Array, slope: Array) -> Array:
    total: Array = (tests.shots * shape.log_cdf(_signed_z(tests, level, slope))).sum(axis=1)
    return total


def _mean(values: Array, weights: Array) -> Array:
    mean: Array = (values * weights).sum(axis=1) / weights.sum(axis=1)
    return mean
