"""The mean and the supremum of a function that is smooth between its jumps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Function = Callable[[Any], Any]

_LEGENDRE = np.polynomial.Legendre.basis(6)
# Lobatto's rule includes both ends, so it sees a transient that Gauss's would step over.
_NODES = np.concatenate(([-1], np.sort(_LEGENDRE.deriv().roots().real), [1]))
_WEIGHTS = 1 / (42 * _LEGENDRE(_NODES) ** 2)
_FIRST_CUTS = np.array([0, 1 / 1024, 1 / 32, 1])
_FEWEST_PANELS = 64
_TOLERANCE = 1e-10
_MOST_HALVINGS = 40
_MOST_PANELS = 2_000_000
_RESOLUTION = 1e-15
START = 1e-40
"""The fraction of the time that stands for 0, where `1 / t` has no value."""


class TooManyJumps(Exception):
    pass


class Summary(NamedTuple):
    mean: float
    peak: float
    peak_at: float


def find_jumps(pieces: Function, end: float, most: int) -> tuple[Any, Any]:
    """The times just before and just after each change of `pieces`, which gives a label a time."""
    grid = np.linspace(end * START, end, 1025)
    labels = pieces(grid)
    before, after, left, right = grid[:-1], grid[1:], labels[:-1], labels[1:]
    while True:
        changing = left != right
        before, after, left, right = (each[changing] for each in (before, after, left, right))
        if len(before) > most:
            raise TooManyJumps
        if not len(before) or (after - before).max() <= end * _RESOLUTION:
            return np.sort(before), np.sort(after)
        middle = (before + after) / 2
        label = pieces(middle)
        before, after = np.concatenate((before, middle)), np.concatenate((middle, after))
        left, right = np.concatenate((left, label)), np.concatenate((label, right))


def summarise(function: Function, end: float, before: Any, after: Any) -> Summary:
    """Over 0 to `end`, given the two sides of each jump. A panel is halved until it agrees."""
    starts, stops = np.append(end * START, after), np.append(before, end)
    cuts = np.union1d(_FIRST_CUTS, np.linspace(0, 1, max(_FEWEST_PANELS // len(starts), 1) + 1))
    edges = np.minimum(starts[:, None] + (stops - starts)[:, None] * cuts, stops[:, None])
    left, right = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    best = (-np.inf, 0.0, 0.0)

    def integrate(left: Any, right: Any) -> Any:
        nonlocal best
        times = left[:, None] + (right - left)[:, None] * (_NODES + 1) / 2
        times = np.clip(times, left[:, None], right[:, None])
        values = function(times.ravel()).reshape(times.shape)
        panel, node = np.unravel_index(values.argmax(), values.shape)
        if values[panel, node] > best[0]:
            best = values[panel, node], times[panel, node], right[panel] - left[panel]
        return values @ _WEIGHTS * (right - left)

    coarse, total = integrate(left, right), 0.0
    for _ in range(_MOST_HALVINGS):
        middle = (left + right) / 2
        left, right = np.concatenate((left, middle)), np.concatenate((middle, right))
        halves = integrate(left, right)
        fine = halves.reshape(2, -1).sum(axis=0)
        allowed = _TOLERANCE * np.maximum(abs(fine), abs(total + fine.sum()) / len(edges) / 100)
        rough = np.abs(fine - coarse) > allowed
        total += fine[~rough].sum()
        left, right, coarse = (each[np.tile(rough, 2)] for each in (left, right, halves))
        if len(left) > _MOST_PANELS:
            raise TooManyJumps
        if not len(left):
            break
    return Summary(float(total + coarse.sum()) / end, *_climb(function, end, *best))


def _climb(
    function: Function, end: float, peak: float, at: float, reach: float
) -> tuple[float, float]:
    """Close in on a summit that lies between the points seen so far."""
    for _ in range(8):
        times = np.clip(np.linspace(at - reach, at + reach, 33), end * START, end)
        values = function(times)
        if values.max() > peak:
            peak, at = values.max(), times[values.argmax()]
        reach /= 16
    return float(peak), float(at)
