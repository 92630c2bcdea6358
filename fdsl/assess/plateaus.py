"""Response curves that level off short of 0 or of 1: P = floor + (1 - floor) ceiling F(z).

The levels' t is standardised by some first fit. A level at t = -inf had no stimulus.
"""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fdsl.assess.curve import Array, Shape
from fdsl.assess.search import summits
from fdsl.assess.shots import Shots

_TINY = 1e-300
_STEEPEST = 30.0
# A plateau's likelihood can have several summits: near the plain curve, and steep with a wide gap.
_STARTS = ((0.0, 0.0, 0.15), (0.5, 0.7, 0.4), (2.0, 1.5, 0.6))


class Plateaus(NamedTuple):
    """z = level + slope t. Each field is a number, or an array for many curves."""

    level: Any = 0.0
    slope: Any = 1.0
    floor: Any = 0.0
    ceiling: Any = 1.0

    def chances(self, shape: Shape, t: Array) -> tuple[Array, Array]:
        """Of a response and of none, along a last axis for the levels."""
        level, slope, floor, ceiling = (np.asarray(each)[..., None] for each in self)
        z = level + slope * t
        respond, fail = ceiling * shape.cdf(z), 1 - ceiling + ceiling * shape.cdf(-z)
        return floor + (1 - floor) * respond, (1 - floor) * fail

    def log_likelihood(self, shape: Shape, levels: Shots) -> Array:
        respond, fail = (np.log(np.fmax(p, _TINY)) for p in self.chances(shape, levels.t))
        total: Array = respond @ levels.responses + fail @ levels.failures
        return total


def slope_of(coordinate: Array) -> Array:
    slope: Array = np.exp(np.clip(coordinate, -2 * _STEEPEST, _STEEPEST))
    return slope


def likeliest(
    shape: Shape, levels: Shots, *, floor: bool, ceiling: bool, least_gain: float = 1e-6
) -> tuple[Plateaus, float]:
    """The best curve with these ends free, and its log-likelihood."""

    def curves(points: Array) -> Plateaus:
        # As squares of sines, the gaps stay in range and a gap of 0 is an ordinary point.
        gaps = np.sin(points[..., 2:]) ** 2
        ends = gaps[..., 0] if floor else 0.0, 1 - gaps[..., -1] if ceiling else 1.0
        return Plateaus(points[..., 0], slope_of(points[..., 1]), *ends)

    sides = [-1] * floor + [1] * ceiling
    starts = [[side * a, b, *[gap] * len(sides)] for side, (a, b, gap) in product(sides, _STARTS)]
    points, heights = summits(
        lambda each: curves(each).log_likelihood(shape, levels),
        np.array(starts or [[0.0, 0.0]]),
        least_gain,
    )
    return Plateaus(*map(float, curves(points[heights.argmax()]))), float(heights.max())
