"""The likelihood of life data under F(t) = G(z), with z a line in y = ln t, and its bounds.

The log-likelihood is concave in the line, so its maximum and each bound are roots of falling
functions of one variable. A first axis on the data holds many tests at once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from fdsl.assess.curve import NORMAL, Array, Elementwise
from fdsl.assess.search import falling_root

# A logarithm at z, with its first two derivatives.
_Logarithm = Callable[[Array], tuple[Array, Array, Array]]

_FAR = 1e9
_STEEPEST_Z = 50.0
_LOG_SLOPE_RANGE = 25.0
# The age with this logarithm is 0.
_LEAST_LOG_AGE = -750.0


class Family(NamedTuple):
    """G, through the logarithms of its density and its tails. It is 1 from `last_z` on."""

    density: _Logarithm
    failed: _Logarithm
    working: _Logarithm
    quantile: Elementwise
    log_mean: Callable[[float], float]
    last_z: float

    def chances(self, z: Any) -> tuple[Any, Any]:
        """Of having failed, and of working."""
        return np.exp(self.failed(z)[0]), np.exp(self.working(z)[0])


def _normal_failed(z: Array) -> tuple[Array, Array, Array]:
    first, second = NORMAL.derivatives(z)
    return NORMAL.log_cdf(z), first, -second


def _normal_working(z: Array) -> tuple[Array, Array, Array]:
    value, first, second = _normal_failed(-z)
    return value, -first, second


def _extreme_working(z: Array) -> tuple[Array, Array, Array]:
    """Far out it goes on as a parabola. A flat stretch would give an interval there no width."""
    edge, beyond = -np.exp(np.minimum(z, _STEEPEST_Z)), np.maximum(z - _STEEPEST_Z, 0)
    return edge * (1 + beyond + beyond**2 / 2), edge * (1 + beyond), edge


def _extreme_density(z: Array) -> tuple[Array, Array, Array]:
    value, first, second = _extreme_working(z)
    return z + value, 1 + first, second


def _extreme_failed(z: Array) -> tuple[Array, Array, Array]:
    hazard = np.exp(np.clip(z, -700, 6.5))
    first = hazard / np.expm1(hazard)
    return np.where(z < -700, z, np.log(-np.expm1(-hazard))), first, first * (1 - hazard - first)


# Each `quantile` takes the share that still works.
LOGNORMAL = Family(
    lambda z: (-(z * z + math.log(2 * math.pi)) / 2, -z, np.full_like(z, -1.0)),
    _normal_failed,
    _normal_working,
    lambda working: -special.ndtri(working),
    lambda sigma: sigma * sigma / 2,
    last_z=39.0,
)
WEIBULL = Family(
    _extreme_density,
    _extreme_failed,
    _extreme_working,
    lambda working: np.log(-np.log(working)),
    lambda sigma: special.gammaln(1 + sigma),
    last_z=6.7,
)


class Ages(NamedTuple):
    """The logarithms of ages, and the units at each. An interval ends at `end`."""

    y: Array
    units: Array
    end: Array | None = None


class Sample(NamedTuple):
    """Units that failed at an age, still worked then, had failed by then, or failed between two."""

    exact: Ages
    working: Ages
    found_failed: Ages
    between: Ages

    @classmethod
    def of(cls, since: Array, to: Array, units: Array) -> Sample:
        low, high = np.log(since), np.log(to)
        has_low, has_high = (since > 0) & (units > 0), (to < np.inf) & (units > 0)
        # In so short an interval the likelihood has the density's shape, and would lose its digits.
        is_exact = high - low < 1e-9
        between = has_low & has_high & ~is_exact
        kinds = ((low, has_low & is_exact), (low, has_low & ~has_high), (high, has_high & ~has_low))
        exact, working, found_failed = (_tallied(y[rows], units[rows]) for y, rows in kinds)
        return cls(exact, working, found_failed, Ages(low[between], units[between], high[between]))

    def overlap(self) -> tuple[Array, Array]:
        """The first age by which some unit had failed, and the last that some unit reached."""

        def least(*parts: tuple[Any, Array]) -> Array:
            each = [y.min(axis=-1, where=units > 0, initial=np.inf) for y, units in parts]
            lowest: Array = np.min(np.broadcast_arrays(*each), axis=0)
            return lowest

        exact, working, found_failed, between = self
        failed = least(exact[:2], found_failed[:2], (between.end, between.units))
        return failed, -least(*((-each.y, each.units) for each in (exact, working, between)))

    def worsens_with_age(self) -> Any:
        """False if the failures were only found on inspection, and no later than the survivors."""
        found, working = (
            _total(y * units) / _total(units) for y, units, _ in (self.found_failed, self.working)
        )
        return (_total(self.exact.units) + _total(self.between.units) > 0) | (
            found > working + 1e-12
        )


def _tallied(y: Array, units: Array) -> Ages:
    distinct, index = np.unique(y, return_inverse=True)
    return Ages(distinct, np.bincount(index, units, len(distinct)).astype(float))


def _total(values: Array) -> Array:
    total: Array = values.sum(axis=-1)
    return total


class Height(NamedTuple):
    """The log-likelihood of z = u + b (y - pivot), and its derivatives in u and b."""

    value: Array
    u: Array
    b: Array
    uu: Array
    ub: Array
    bb: Array


def height_of(family: Family, sample: Sample, pivot: Array, u: Array, b: Array) -> Height:
    parts = [0 * u] * 6
    for units, terms in _terms(family, sample, pivot[..., None], u[..., None], b[..., None]):
        parts = [part + _total(units * term) for part, term in zip(parts, terms, strict=True)]
    whole, (y, units, _) = Height(*parts), sample.exact
    # An exact failure counts by its density in t, which is b / t times that in z.
    r = _total(units)
    value = whole.value + r * np.log(b) - _total(units * y)
    return whole._replace(value=value, b=whole.b + r / b, bb=whole.bb - r / b**2)


def _terms(
    family: Family, sample: Sample, pivot: Array, u: Array, b: Array
) -> Iterator[tuple[Array, Height]]:
    def at(logarithm: _Logarithm, y: Any) -> Height:
        offset = y - pivot
        value, first, second = logarithm(u + b * offset)
        return Height(value, first, first * offset, second, second * offset, second * offset**2)

    logarithms = (family.density, family.working, family.failed)
    for logarithm, ages in zip(logarithms, sample[:3], strict=True):
        if ages.y.size:
            yield ages.units, at(logarithm, ages.y)
    start, units, end = sample.between
    if start.size:
        # An interval is the difference of two tails, on whichever side those are small.
        is_late = u + b * (start - pivot) > 0
        wide = Height(*np.where(is_late, at(family.working, start), at(family.failed, end)))
        narrow = np.where(is_late, at(family.working, end), at(family.failed, start))
        gap = Height(*(narrow - np.array(wide)))
        odds = 1 / np.expm1(-np.minimum(gap.value, -1e-100))
        products = (gap.u * gap.u, gap.u * gap.b, gap.b * gap.b)
        firsts = (own - odds * change for own, change in zip(wide[1:3], gap[1:3], strict=True))
        seconds = (
            own - odds * (change + (1 + odds) * product)
            for own, change, product in zip(wide[3:], gap[3:], products, strict=True)
        )
        yield units, Height(wide.value - np.log1p(odds), *firsts, *seconds)


class Line(NamedTuple):
    """z = level + slope (y - pivot), and its log-likelihood."""

    pivot: Array
    level: Array
    slope: Array
    height: Array

    def z(self, y: Any) -> Array:
        z: Array = self.level + self.slope * (y - self.pivot)
        return z

    def y(self, z: Any) -> Array:
        y: Array = self.pivot + (z - self.level) / self.slope
        return y


class Likelihood:
    """`best` is the likeliest line. A sample without failures has none: its height, 0, is a limit.

    Unless the `slope` is fixed, the sample must overlap and worsen with age.
    """

    def __init__(self, family: Family, sample: Sample, slope: float | None = None) -> None:
        self.family, self.sample, self.is_fixed = family, sample, slope is not None
        failed, reached = map(np.atleast_1d, sample.overlap())
        has_failures = np.all(failed < np.inf)
        pivot = reached if self.is_fixed else (failed + reached) / 2
        # The searches keep near the last slope that they met, which saves most of their steps.
        self._slope = 1 / (reached - failed) if slope is None else np.full_like(pivot, slope)
        self._log_slopes = [np.log(self._slope) + way * _LOG_SLOPE_RANGE for way in (-1, 1)]

        def rise(u: Array) -> tuple[Array, Array]:
            at = self.through(pivot, u)
            return at.u, at.uu if self.is_fixed else at.uu - at.ub**2 / at.bb

        level = falling_root(rise, 0 * pivot, -_FAR, _FAR) if has_failures else 0 * pivot - 50
        height = self.through(pivot, level).value if has_failures else 0 * pivot
        self.best = Line(pivot, level, self._slope, height)

    def through(self, y: Array, z: Array) -> Height:
        """At the likeliest line through each point."""
        y, z, slope = np.broadcast_arrays(y, z, self._slope)
        if self.is_fixed:
            return height_of(self.family, self.sample, y, z, slope)
        last: list[Height] = []

        def rise(log_slope: Array) -> tuple[Array, Array]:
            b = np.exp(log_slope)
            last[:] = [at := height_of(self.family, self.sample, y, z, b)]
            return at.b, at.bb * b

        self._slope = np.exp(falling_root(rise, np.log(slope), *self._log_slopes))
        return last[0]

    def highest_z(self, y: Array, drop: Any) -> Array:
        """At each y, the worst z among the lines within `drop` of the best height."""
        if self.is_fixed:
            return self._worst_parallel(drop).z(y)
        self._slope, fitted = self.best.slope, self.best.z(y)

        def room(z: Array) -> tuple[Array, Array]:
            at = self.through(y, z)
            return at.value - self.best.height + drop, at.u

        return falling_root(room, fitted, fitted, np.maximum(fitted, self.family.last_z))

    def lowest_y(self, z: Array, drop: Any) -> Array:
        """The first y at which any of those lines reaches z, or -inf."""
        if self.is_fixed:
            return self._worst_parallel(drop).y(z)
        self._slope, fitted = self.best.slope, self.best.y(z)

        def room(earlier: Array) -> tuple[Array, Array]:
            at = self.through(-earlier, z)
            return at.value - self.best.height + drop, at.u * self._slope

        y = -falling_root(room, -fitted, -fitted, np.maximum(-fitted, -_LEAST_LOG_AGE))
        return np.where(y < _LEAST_LOG_AGE + 1, -np.inf, y)

    def _worst_parallel(self, drop: Any) -> Line:
        best = self.best

        def room(level: Array) -> tuple[Array, Array]:
            at = self.through(best.pivot, level)
            return at.value - best.height + drop, at.u

        return best._replace(level=falling_root(room, best.level, -_FAR, _FAR))


def allowed_drop(confidence: float, failures: Any, *, adjusted: bool, sigma_is_fixed: bool) -> Any:
    """c² / 2: how far below the greatest log-likelihood a bound may look."""
    if not adjusted:
        return special.ndtri(confidence) ** 2 / 2
    mean = special.gammaincinv(failures + 1.0, confidence)
    drop = special.kl_div(failures, mean)
    # The added term is empirical: it was chosen by simulation, and `life_coverage.py` measures it.
    return drop if sigma_is_fixed else (np.sqrt(2 * drop) + 1 / np.sqrt(failures - 1.0)) ** 2 / 2
