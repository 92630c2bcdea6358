"""Bounds from the likelihood ratio: against the normal cutoff, or one found by simulation.

Both test whether the true curve can pass through a point (q, u): z = u at t = q. Moving q up
bounds a quantile from above, and moving u down bounds a probability from below.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fdsl.assess.curve import Array, Curve
from fdsl.assess.information import Information
from fdsl.assess.likelihood import Lines, Tests, best_lines, best_lines_through, signed_root
from fdsl.assess.search import first_beyond
from fdsl.assess.shots import Shots, by_level
from fdsl.assess.simulation import Replay
from fdsl.base import monitor

SIMULATED_TESTS = 1999
_DOUBLINGS = 11
_HALVINGS = 10
# Past this, either F is 0 or 1 to the last digit.
_LAST_Z = 750.0


class Profile:
    """Works on t centred and scaled by the fit, so that the fitted z at t is t itself."""

    def __init__(self, curve: Curve, groups: Sequence[Shots], cutoff: float) -> None:
        self.curve = curve
        self.cutoff = cutoff
        self.groups = [each._replace(t=(each.t - curve.mu) / curve.sigma) for each in groups]
        levels = by_level(*self.groups)
        self.information = Information.of(curve.shape, levels.t, levels.trials)
        self.data = Tests.one(levels)
        self.best = best_lines(self.data, curve.shape)

    def highest_quantile(self, u: Array) -> Array:
        """The upper bound on mu + u sigma, in sigmas from mu."""
        error = self.information.quantile_error(u)
        return first_beyond(lambda q: self.exceeds_cutoff(q, u), u, error)

    def lowest_z(self, q: Array) -> Array:
        """The lower bound on z, where the fitted z is q."""
        start = np.clip(q, -_LAST_Z, _LAST_Z)
        error = self.information.quantile_error(start)
        return first_beyond(lambda u: (u < -_LAST_Z) | self.exceeds_cutoff(q, u), start, -error)

    def exceeds_cutoff(self, q: Array, u: Array) -> NDArray[np.bool_]:
        return np.greater(self._root(q, np.maximum(u, -_LAST_Z))[0], self.cutoff)

    def _root(self, q: Any, u: Any) -> tuple[Array, Lines]:
        """The data's r at each point, and its likeliest curve through that point."""
        copies = np.zeros(np.size(q), dtype=int)
        best = self.best.take(copies)
        through = best_lines_through(self.data.take(copies), self.curve.shape, best, q, u)
        return signed_root(best, through), through


class Calibrated(Profile):
    def __init__(self, curve: Curve, groups: Sequence[Shots], confidence: float, seed: int) -> None:
        super().__init__(curve, groups, special.ndtri(confidence))
        self.confidence = confidence
        self.seed = seed

    @cached_property
    def replay(self) -> Replay:
        return Replay(self.groups, SIMULATED_TESTS, self.seed)

    def highest_quantile(self, u: Array) -> Array:
        return u + [_narrowed(self.brackets_above(each)) for each in u]

    def lowest_z(self, q: Array) -> Array:
        return q - [_narrowed(self._brackets_below(each)) for each in q]

    def brackets_above(self, u: float) -> Iterator[tuple[float, float]]:
        """Ever narrower ranges for how many sigmas the bound lies above mu + u sigma."""
        error = self.information.quantile_error(u)
        return _brackets(lambda distance: self.rejects(u + distance, u), error)

    def _brackets_below(self, q: float) -> Iterator[tuple[float, float]]:
        def rejects(distance: float) -> bool:
            u = max(q - distance, -_LAST_Z)
            return q <= -_LAST_Z or (u < _LAST_Z and self.rejects(q, u))

        return _brackets(rejects, self.information.quantile_error(q))

    def rejects(self, q: float, u: float) -> bool:
        """Whether the data's r is rare among tests of its likeliest curve through (q, u)."""
        (root,), through = self._root(q, u)
        if root <= self.cutoff:
            return False
        shape = self.curve.shape
        roots = [np.empty(0)]
        for tests in self.replay.tests(lambda t: shape.cdf(through.z(t))):
            if (usable := tests.take(tests.have_estimates())).t.size:
                best = best_lines(usable, shape)
                roots.append(signed_root(best, best_lines_through(usable, shape, best, q, u)))
        ordered = np.sort(np.concatenate(roots))
        # Rounded first, so that 0.55 * 2000 is 1100 and not just over it.
        rank = math.ceil(round(self.confidence * (len(ordered) + 1), 9))
        # A simulated test may be the very one observed, and then ties but for rounding.
        return rank <= len(ordered) and bool(root > ordered[rank - 1] + 1e-9)


def _brackets(rejects: Callable[[float], bool], first: float) -> Iterator[tuple[float, float]]:
    """After each trial, the farthest distance kept and the nearest rejected."""
    kept = 0.0
    for doublings in range(_DOUBLINGS):
        rejected = first * 2**doublings
        if rejects(rejected):
            break
        kept = rejected
        yield kept, math.inf
    else:
        return
    yield kept, rejected
    for _ in range(_HALVINGS):
        middle = (kept + rejected) / 2
        kept, rejected = (kept, middle) if rejects(middle) else (middle, rejected)
        yield kept, rejected


def _narrowed(brackets: Iterator[tuple[float, float]]) -> float:
    """The rejected end of the last bracket."""
    with monitor.task("assess.word.calibrating", 1 + _HALVINGS) as progress:
        for _, rejected in brackets:
            progress.advance(rejected < math.inf)
    return rejected
