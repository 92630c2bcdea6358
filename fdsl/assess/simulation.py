"""Tests of the same design as a record, simulated from a curve."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import special

from fdsl.assess.curve import Array
from fdsl.assess.likelihood import Tests
from fdsl.assess.shots import Shots, by_level, is_up_and_down
from fdsl.base import monitor

# From t to the probability of a response there.
Response = Callable[[Array], Array]

_UNIFORMS_AT_ONCE = 200_000


class Replay:
    """One table of uniforms, a row a test, serves every curve, so that results vary smoothly."""

    def __init__(self, groups: Sequence[Shots], count: int, seed: int) -> None:
        self.staircases = groups if is_up_and_down(groups) else ()
        self.levels = by_level(*groups)
        columns = int(self.levels.trials.sum()) if self.staircases else len(self.levels.t)
        monitor.reserve(8 * count * columns)
        self.uniforms = np.random.default_rng(seed).random((count, columns))

    def tests(self, response: Response) -> Iterator[Tests]:
        """The simulated tests, in blocks of bounded size."""
        simulate = self._up_and_down if self.staircases else self._fixed_levels
        rows = max(1, _UNIFORMS_AT_ONCE // self.uniforms.shape[1])
        for start in range(0, len(self.uniforms), rows):
            yield simulate(response, self.uniforms[start : start + rows])

    def _fixed_levels(self, response: Response, uniforms: Array) -> Tests:
        t, trials, _ = self.levels
        responses = binomial_quantiles(uniforms, trials, response(t))
        return Tests.from_counts(t, responses, trials - responses)

    def _up_and_down(self, response: Response, uniforms: Array) -> Tests:
        ends = np.cumsum([len(group.t) for group in self.staircases])
        runs = [
            _tallied_staircases(response, group.t[0], group.staircase_step() or 0.0, columns)
            for group, columns in zip(self.staircases, np.hsplit(uniforms, ends[:-1]), strict=True)
        ]
        return Tests.from_counts(*(np.hstack(part) for part in zip(*runs, strict=True)))


def _tallied_staircases(
    response: Response, first: float, step: float, uniforms: Array
) -> tuple[Array, Array, Array]:
    """The levels that any test reached, and each test's responses and non-responses there."""
    tests, shots = uniforms.shape
    ladder = first + step * np.arange(-shots, shots + 1)
    probability = response(ladder)
    rungs = np.full((shots + 1, tests), shots)
    for shot in range(shots):
        rungs[shot + 1] = rungs[shot] + 1 - 2 * (uniforms[:, shot] < probability[rungs[shot]])
    fired_at, responded = rungs[:-1], rungs[1:] < rungs[:-1]
    lowest, width = fired_at.min(), np.ptp(fired_at) + 1
    cells = fired_at - lowest + width * np.arange(tests)
    responses, failures = (
        np.bincount(cells[which], minlength=tests * width).reshape(tests, width).astype(float)
        for which in (responded, ~responded)
    )
    return ladder[lowest : lowest + width], responses, failures


def binomial_quantiles(uniforms: Array, trials: Array, probability: Array) -> Array:
    """For each column, the least count whose cumulative probability reaches each uniform."""
    counts = np.empty_like(uniforms)
    for column, (n, p) in enumerate(zip(trials, probability, strict=True)):
        # No uniform falls ten standard deviations out.
        reach = 10 * np.sqrt(n * p * (1 - p)) + 25
        low, high = max(0, np.floor(n * p - reach)), min(n, np.ceil(n * p + reach))
        monitor.reserve(int(32 * (high - low)))
        below_all = np.arange(low, high)
        cumulative = special.betaincc(below_all + 1, n - below_all, p)
        counts[:, column] = low + np.searchsorted(cumulative, uniforms[:, column])
    return counts
