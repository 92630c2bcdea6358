"""Uncertain numbers. The point value of each is its mean."""

from __future__ import annotations

from typing import Annotated, Any

from fdsl.base.signatures import LIKE_RESULT, Domain, NonNegative, Positive, Refusal
from fdsl.laws.functions import exp, is_scalar, ln, where
from fdsl.laws.registry import Distribution, law

ErrorFactor = Annotated[float, Domain("error-factor", lambda x: 1 <= x < float("inf"))]
UpperLevel = Annotated[float, Domain("upper-level", lambda x: 0.5 < x < 1)]
Value = Annotated[float, LIKE_RESULT]
PositiveValue = Annotated[Positive, LIKE_RESULT]


@law
def lognormal(
    *,
    mean: PositiveValue | None = None,
    median: PositiveValue | None = None,
    error_factor: ErrorFactor | None = None,
    level: UpperLevel = 0.95,
    mu: float | None = None,
    sigma: NonNegative | None = None,
) -> Distribution:
    """`error_factor` is the quantile at `level` over the median. Or give `mu` and `sigma`."""
    given = sum(each is not None for each in (mean, median, error_factor, mu, sigma))
    if given == 2 and mean is not None and error_factor is not None:
        spread = ln(error_factor) / _standard_normal(level)
        centre = ln(mean) - spread**2 / 2
    elif given == 2 and median is not None and error_factor is not None:
        centre, spread = ln(median), ln(error_factor) / _standard_normal(level)
        mean = median * exp(spread**2 / 2)
    elif given == 2 and mu is not None and sigma is not None:
        centre, spread, mean = mu, sigma, exp(mu + sigma**2 / 2)
    else:
        raise Refusal.of("laws.bad-argument.lognormal", None)
    return Distribution(mean, lambda u: exp(centre + spread * _standard_normal(u)))


@law
def uniform(*, low: Value, high: Value) -> Distribution:
    """Equally likely anywhere from `low` to `high`."""
    _check_order(low, high)
    return Distribution((low + high) / 2, lambda u: low + u * (high - low))


@law
def loguniform(*, low: PositiveValue, high: PositiveValue) -> Distribution:
    """Equally likely in each decade from `low` to `high`."""
    _check_order(low, high)
    width = ln(high / low)
    mean = where(width == 0, low, (high - low) / where(width == 0, 1.0, width))
    return Distribution(mean, lambda u: low * exp(u * width))


@law
def beta(*, a: Positive, b: Positive) -> Distribution:
    """The beta distribution on 0 to 1, with mean a/(a + b)."""
    return Distribution(a / (a + b), lambda u: _special().betaincinv(a, b, u))


@law
def gamma(*, shape: Positive, scale: PositiveValue) -> Distribution:
    """The gamma distribution, with mean shape × scale."""
    return Distribution(shape * scale, lambda u: scale * _special().gammaincinv(shape, u))


@law
def gaussian(*, mean: Value, sd: Annotated[NonNegative, LIKE_RESULT]) -> Distribution:
    """The normal distribution."""
    return Distribution(mean, lambda u: mean + sd * _standard_normal(u))


def _check_order(low: float, high: float) -> None:
    if is_scalar(low, high) and low > high:
        raise Refusal.of("laws.bad-argument.high-below-low", "high", high=high, low=low)


def _special() -> Any:
    """Only sampling pays for scipy. It gives NaN for a parameter that was drawn below 0."""
    from scipy import special

    return special


def _standard_normal(level: Any) -> Any:
    from statistics import NormalDist

    if is_scalar(level):
        return NormalDist().inv_cdf(level)
    import numpy

    deviates = map(NormalDist().inv_cdf, level.ravel().tolist())
    return numpy.fromiter(deviates, float, level.size).reshape(level.shape)
