"""The mean and the supremum of a function that is smooth between its jumps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fdsl.laws.hidden_failures import SAME_INSTANT

Function = Callable[[Any], Any]

NODES_IN_A_PANEL = 7
_LEGENDRE = np.polynomial.Legendre.basis(NODES_IN_A_PANEL - 1)
# Lobatto's rule includes both ends, so it sees a transient that Gauss's would step over.
_NODES = np.concatenate(([-1], np.sort(_LEGENDRE.deriv().roots().real), [1]))
_WEIGHTS = 1 / (42 * _LEGENDRE(_NODES) ** 2)
_FIRST_CUTS = (1 / 1024, 1 / 32)
_MOST_HALVINGS = 140
_PAST = 1 + 3 * SAME_INSTANT
_AROUND = np.union1d(np.linspace(-1, 1, 33), np.outer((-1, 1), np.geomspace(1e-9, 1 / 32, 16)))
_MOST_PANELS = 2_000_000
_RESOLUTION = 1e-15
START = 1e-40
"""The fraction of the time that stands for 0, where `1 / t` has no value."""


class TooManyJumps(Exception):
    pass


class Instants(NamedTuple):
    """Times, and the weights that make a mean of the values at them."""

    times: Any
    weights: Any

    @classmethod
    def evenly(cls, times: Any) -> Instants:
        return cls(np.asarray(times, float), np.full(len(times), 1 / len(times)))


class Summary(NamedTuple):
    """`instants` give the mean again, and so that of any function that is as smooth."""

    mean: float
    peak: float
    peak_at: float
    instants: Instants
    jumps: tuple[Any, Any]


def sides_of(instants: Any, end: float, most: int) -> tuple[Any, Any]:
    """The times just before and just after each jump. Instants a hair apart are one jump."""
    instants = np.sort(instants[(instants > 0) & (instants * _PAST < end)])
    apart = np.flatnonzero(instants[1:] > instants[:-1] * _PAST) + 1
    if len(apart) >= most:
        raise TooManyJumps
    if not len(instants):
        return instants, instants
    return instants[np.append(0, apart)], instants[np.append(apart - 1, -1)] * _PAST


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


def summarise(
    function: Function,
    end: float,
    before: Any,
    after: Any,
    tolerance: float = 1e-10,
    fewest_panels: int = 64,
    transients: bool = True,
    climbs: bool = True,
) -> Summary:
    """Over 0 to `end`, given the two sides of each jump. A panel is halved until it agrees.

    With `transients`, the start of each piece is set apart. Unless it `climbs`, the peak is rough.
    """
    starts, stops = np.append(end * START, after), np.append(before, end)
    cuts = np.linspace(0, 1, max(fewest_panels // len(starts), 1) + 1)
    cuts = np.union1d(_FIRST_CUTS, cuts) if transients else cuts
    edges = np.minimum(starts[:, None] + (stops - starts)[:, None] * cuts, stops[:, None])
    left, right = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    best = (-np.inf, 0.0, 0.0)

    def integrate(left: Any, right: Any) -> Any:
        nonlocal best
        times = _nodes(left, right)
        values = function(times.ravel()).reshape(times.shape)
        panel, node = np.unravel_index(values.argmax(), values.shape)
        if values[panel, node] > best[0]:
            best = values[panel, node], times[panel, node], right[panel] - left[panel]
        return values @ _WEIGHTS * (right - left)

    coarse, total, settled = integrate(left, right), 0.0, []
    for _ in range(_MOST_HALVINGS):
        panels, middle = np.array((left, right)), (left + right) / 2
        left, right = np.concatenate((left, middle)), np.concatenate((middle, right))
        halves = integrate(left, right)
        fine = halves.reshape(2, -1).sum(axis=0)
        error = np.abs(fine - coarse)
        # A panel that holds a pole is far too large as yet, and must not set the scale.
        whole = abs(total + fine[error <= abs(fine) / 100].sum())
        rough = error > tolerance * np.maximum(abs(fine), whole / len(edges) / 100)
        total += fine[~rough].sum()
        settled.append(panels[:, ~rough])
        left, right, coarse = (each[np.tile(rough, 2)] for each in (left, right, halves))
        if len(left) > _MOST_PANELS:
            raise TooManyJumps
        if not len(left):
            break
    left, right = np.hstack([*settled, (left, right)])
    span = float((right - left).sum())  # The slivers between the sides of each jump are left out.
    weights = np.outer(right - left, _WEIGHTS / span).ravel()
    instants = Instants(_nodes(left, right).ravel(), weights)
    peak, peak_at = _climb(function, end, *best) if climbs else best[:2]
    return Summary(float(total + coarse.sum()) / span, peak, peak_at, instants, (before, after))


def refined(*rules: Instants) -> Instants:
    """Gauss's rule, on panels as fine as those of any of these rules from `summarise`.

    It reads no panel's end, so it also serves a function with a sharper pole there than theirs.
    """
    panels = np.vstack([each.times.reshape(-1, NODES_IN_A_PANEL) for each in rules])
    edges = np.union1d(panels[:, 0], panels[:, -1])
    left, right = edges[:-1], edges[1:]
    is_wide = right > left * _PAST**2
    return gauss(left[is_wide], right[is_wide])


def gauss(left: Any, right: Any, nodes: int = NODES_IN_A_PANEL - 1) -> Instants:
    """The mean over these panels."""
    places, shares = np.polynomial.legendre.leggauss(nodes)
    widths = right - left
    times = left[:, None] + widths[:, None] * (1 + places) / 2
    return Instants(times.ravel(), np.outer(widths / widths.sum(), shares / 2).ravel())


def _nodes(left: Any, right: Any) -> Any:
    times = left[:, None] + (right - left)[:, None] * (_NODES + 1) / 2
    return np.clip(times, left[:, None], right[:, None])


def _climb(
    function: Function, end: float, peak: float, at: float, reach: float
) -> tuple[float, float]:
    """Close in on a summit that lies between the points seen so far."""
    for _ in range(8):
        times = np.clip(at + reach * _AROUND, end * START, end)
        values = function(times)
        if values.max() <= peak:
            break
        peak, at = values.max(), times[values.argmax()]
        reach /= 16
    return float(peak), float(at)
