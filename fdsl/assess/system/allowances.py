"""How far each record's probability rises for its share of one allowance for bad luck.

A record's rise y is the growth of its hazard, times its successes; for an exposure, it is the
growth of the expected count. With g = (1 − exp(−k·y))/k, where k is 1/successes or else 0, the
loss of log-likelihood is y − f·ln(1 + g/f) for both kinds, which is convex in y.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.float64]

_NO_BEND = 1e-100
_LEAST_CHANCE = 1e-300
_LEAST_LOSS_WITH_DIGITS = 1e-12
_MOST_NEWTON_STEPS = 50
_LAST_STEP = 1e-7


@dataclass(frozen=True, eq=False)
class Observed:
    """One record. Two with equal numbers are still two, and so equality is identity."""

    failures: int
    trials: int | None = None
    exposure: float | None = None
    time: float | None = None

    @property
    def tests(self) -> float:
        """Its trials, or the times over that its exposure holds its `time`."""
        if self.trials is not None:
            return self.trials
        return self.exposure / self.time if self.exposure and self.time else np.inf


class Allowances:
    """`risk` is 1 − the confidence. Arrays have a row for each record."""

    def __init__(self, records: Sequence[Observed], risk: float) -> None:
        f, n = np.array([(each.failures, each.tests) for each in records], float).T
        counted = np.array([each.trials is not None for each in records])
        risk, certain = max(risk, _LEAST_CHANCE), counted & (f == n)
        successes = np.where(counted & ~certain, n - f, 1.0)
        with np.errstate(all="ignore"):
            hazard = np.where(counted, np.log1p(f / (n - f)), f / n)
            limit = special.betainccinv(f + 1, successes, risk)
            rest = np.maximum(special.betaincinv(successes, f + 1, risk), _LEAST_CHANCE)
            at_limit = np.where(limit < 0.5, -np.log1p(-limit), -np.log(rest))
        rise = np.where(
            counted, successes * (at_limit - hazard), special.gammainccinv(f + 1, risk) - f
        )
        self._failed = (f > 0) & ~certain
        self._f = f[self._failed, None]
        self._bend = np.where(counted, 1 / successes, _NO_BEND)[self._failed, None]
        self._hazard = hazard[:, None]
        self.estimates = -np.expm1(-self._hazard)
        self._hazard_of_rise = np.where(counted, 1 / successes, 1 / n)[:, None]
        self._whole = np.where(certain, 0.0, rise)[:, None]
        self._whole[self._failed] = self._loss(self._whole[self._failed])[0]

    def at(self, shares: Array) -> tuple[Array, Array, Array]:
        """Each probability p, its complement, and s·∂p/∂s. Every share s is above 0."""
        rise = shares * self._whole
        growth = rise.copy()
        if len(self._f):
            rise[self._failed], steepness = self._rise(rise[self._failed])
            growth[self._failed] /= steepness
        hazard = self._hazard + self._hazard_of_rise * rise
        working = np.exp(-hazard)
        return -np.expm1(-hazard), working, working * self._hazard_of_rise * growth

    def _loss(self, rise: Array) -> tuple[Array, Array]:
        """The loss and its derivative, for the records with failures."""
        f, k = self._f, self._bend
        gain = -np.expm1(-k * rise) / k
        return rise - f * np.log1p(gain / f), gain * (1 + f * k) / (f + gain)

    def _rise(self, loss: Array) -> tuple[Array, Array]:
        """By Newton's method, from the start of a series that serves alone for the least losses."""
        rise = np.sqrt(2 * loss * self._f / (1 + self._f * self._bend)) + 2 / 3 * loss
        has_digits = loss > _LEAST_LOSS_WITH_DIGITS
        for _ in range(_MOST_NEWTON_STEPS):
            reached, steepness = self._loss(rise)
            step = has_digits * (reached - loss) / steepness
            rise -= step
            if (abs(step) <= _LAST_STEP * rise).all():
                break
        return rise, steepness
