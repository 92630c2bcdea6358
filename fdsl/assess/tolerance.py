"""Exact normal tolerance factors, one-sided and two-sided."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import special

from fdsl.assess.curve import Array
from fdsl.assess.search import first_beyond, least_whole

# Past this, the normal tail is 0 to the last digit.
_LAST_Z = 40.0


class Sampling:
    """How the k of a sample of n varies, about a limit z standard deviations from the true mean.

    P(K <= k), the noncentral t, is the mean of Phi(sqrt(n) (k s - z)) over the sample's standard
    deviation s. The trapezoid rule in log s gives both tails to full precision for any n, where
    the series in libraries fail for large samples.
    """

    def __init__(self, n: int, confidence: float) -> None:
        self.confidence = confidence
        self.root_n = math.sqrt(n)
        depth = (35 - math.log(min(confidence, 1 - confidence))) / (n - 1)
        spacing = 0.5 / _LAST_Z / self.root_n
        log_s = np.arange(-math.sqrt(depth) - depth, math.sqrt(depth), spacing)
        weights = np.exp((n - 1) * (log_s - np.expm1(2 * log_s) / 2))
        self.s, self.weights = np.exp(log_s), weights / weights.sum()

    def shows(self, k: Array | float, z: Array | float) -> bool:
        """Whether a sample with this k shows, at the confidence, that the limit is z or more."""
        score = self.root_n * (k * self.s - z)
        if self.confidence < 0.5:
            return bool(self.weights @ special.ndtr(score) >= self.confidence)
        return bool(self.weights @ special.ndtr(-score) <= 1 - self.confidence)

    def z_shown(self, k: float) -> float:
        if not self.shows(k, -_LAST_Z):
            return -math.inf
        if self.shows(k, _LAST_Z):
            return math.inf
        start, stride = np.array([-_LAST_Z]), np.array([2 * _LAST_Z])
        return float(first_beyond(lambda z: np.array([not self.shows(k, z)]), start, stride)[0])

    def k_needed(self, z: float) -> float:
        at_z = self.shows(z, z)
        start, stride = np.array([z]), np.array([-1.0 if at_z else 1.0])
        return float(first_beyond(lambda k: np.array([self.shows(k, z) != at_z]), start, stride)[0])


class TwoSidedSampling(Sampling):
    """Here z stands for the share Phi(z) that mean ± k s is to hold.

    Given the sample's mean, the interval needs a certain half-width, and s reaches it with a
    chi-square probability. That is averaged over the mean by the trapezoid rule.
    """

    def __init__(self, n: int, confidence: float) -> None:
        self.confidence, self.degrees = confidence, n - 1.0
        errors = np.arange(0, 9, 0.02)
        weights = np.exp(-(errors**2) / 2) * np.where(errors > 0, 2, 1)
        self.offsets, self.weights = errors / math.sqrt(n), weights / weights.sum()

    def shows(self, k: Array | float, z: Array | float) -> bool:
        def holds(half: Array) -> Any:
            tails = special.log_ndtr([self.offsets - half, -self.offsets - half])
            return np.logaddexp(*tails) <= special.log_ndtr(-z)

        if k <= 0:
            return False
        half_widths = first_beyond(holds, 0 * self.offsets, 1 + self.offsets)
        too_narrow = special.chdtr(self.degrees, self.degrees * (half_widths / k) ** 2)
        return bool(self.weights @ too_narrow <= 1 - self.confidence)


def least_sample(sampling: type[Sampling], k: float, z: float, confidence: float) -> int | None:
    """The least n at which a sample with this k shows z."""
    # Below a confidence of a half, the factor dips and rises again, so the search must not leap.
    growth = 2 if confidence > 0.5 else 1.05
    return least_whole(lambda n: sampling(n, confidence).shows(k, z), 2, growth)
