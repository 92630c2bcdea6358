"""How much a test tells about its curve: the expected information, and the Dixon-Mood factors."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from fdsl.assess.curve import Array, Curve, Shape
from fdsl.assess.shots import Shots
from fdsl.base.signatures import Refusal

_STEP_RATIOS = (1e-6, 50.0)


class Information(NamedTuple):
    """The 2 x 2 matrix about its own centre, where it is diagonal and inverts without loss."""

    total: float
    centre: float
    spread: float

    @classmethod
    def of(cls, shape: Shape, z: Array, shots: Array) -> Information:
        weights = shots * shape.information(z)
        z, weights = z[weights > 0], weights[weights > 0]
        centre = (weights * z).sum() / weights.sum()
        return cls(weights.sum(), centre, (weights * (z - centre) ** 2).sum())

    @classmethod
    def at(cls, curve: Curve, levels: Shots) -> Information:
        return cls.of(curve.shape, (levels.t - curve.mu) / curve.sigma, levels.trials)

    def quantile_error(self, u: Any) -> Any:
        """The standard error of mu + u sigma, in units of sigma."""
        return np.hypot(1 / np.sqrt(self.total), (u - self.centre) / np.sqrt(self.spread))

    def errors(self) -> tuple[float, float]:
        """The standard errors of mu and sigma, in units of sigma."""
        return self.quantile_error(0.0), 1 / np.sqrt(self.spread)


def dixon_mood_factors(curve: Curve, step: float, level: float) -> tuple[float, float]:
    """G and H, for an endless up-and-down test on the ladder through `level`."""
    ratio = step / curve.sigma
    if not _STEP_RATIOS[0] <= ratio <= _STEP_RATIOS[1]:
        raise Refusal.of("assess.refused.step-out-of-range", "step", ratio=ratio)
    # The walk stays within a few times sqrt(sigma / step) levels of mu.
    reach = math.ceil(15 / math.sqrt(ratio)) + 3
    z = ratio * (np.arange(-reach, reach + 1) + (level - curve.mu) / step % 1)
    log_ratios = curve.shape.log_cdf(-z[:-1]) - curve.shape.log_cdf(z[1:])
    log_shares = np.concatenate([[0], np.cumsum(log_ratios)])
    shares = np.exp(log_shares - log_shares.max())
    return Information.of(curve.shape, z, 2 * shares / shares.sum()).errors()
