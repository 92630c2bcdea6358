"""The chance that a component is failed at a given time."""

from __future__ import annotations

from typing import Annotated

from fdsl.base.signatures import SCHEDULE, Positive, PositiveTime, Probability, Rate, Refusal, Time
from fdsl.laws.functions import ceil, exp, expm1, larger, log1p, power, smaller, where
from fdsl.laws.registry import Unavailability, law

# A time this close to a test, relatively, is that test's instant: 0.1 * 3 is not after 0.3.
_SAME_INSTANT = 1e-13


@law
def exponential(*, rate: Rate, time: Time) -> Unavailability:
    """Failure by that time, at a constant rate."""
    return _after_hazard(rate * time)


@law
def weibull(*, scale: PositiveTime, shape: Positive, time: Time, shift: Time = 0) -> Unavailability:
    """Failure by that time, with wear that starts at `shift`."""
    hazard = power(larger(time - shift, 0.0) / scale, shape)
    return _after_hazard(hazard)._replace(piece=time > shift)


@law
def repairable(
    *,
    rate: Rate,
    repair_rate: Rate | None = None,
    repair_time: PositiveTime | None = None,
    time: Time,
    on_demand: Probability = 0,
) -> Unavailability:
    """Unavailability of a component whose failures are seen at once and repaired.

    It takes `repair_rate`, or the mean `repair_time`.
    """
    repair_rate = _repair_rate(repair_rate, repair_time)
    if repair_rate is None:
        raise Refusal.of("laws.bad-argument.no-repair", None)
    exposure = (rate + repair_rate) * time
    fresh, settling_time = exp(-exposure), time * _mean_decay(exposure)
    return Unavailability(
        failed=smaller(on_demand * fresh + rate * settling_time, 1.0),
        working=smaller((1 - on_demand) * fresh + repair_rate * settling_time, 1.0),
    )


@law
def periodic_test(
    *,
    rate: Rate,
    interval: Annotated[PositiveTime, SCHEDULE],
    first_test: Annotated[Time, SCHEDULE] | None = None,
    time: Time,
    repair_rate: Rate | None = None,
    repair_time: PositiveTime | None = None,
) -> Unavailability:
    """Unavailability of a component whose failures stay hidden until a test.

    At a test's instant it is the value just before. Without `repair_rate` or `repair_time`, repair
    takes no time.
    """
    repair_rate = _repair_rate(repair_rate, repair_time)
    first = interval if first_test is None else first_test
    tests = larger(ceil((time * (1 - _SAME_INSTANT) - first) / interval), 0.0)
    periods = larger(tests - 1, 0.0)
    since_last = smaller(time - first - periods * interval, interval)
    since_test = where(tests > 0, since_last, smaller(time, first))
    untouched = _after_hazard(rate * since_test)
    if repair_rate is None:
        return untouched._replace(piece=tests)
    found_failed = _found_failed(rate, repair_rate, interval, first, periods)
    in_repair = where(tests > 0, found_failed, 0.0)
    overlap = _overlap(rate, repair_rate, since_test)
    return Unavailability(
        failed=untouched.failed + in_repair * (exp(-repair_rate * since_test) - rate * overlap),
        working=(1 - in_repair) * untouched.working + in_repair * repair_rate * overlap,
        piece=tests,
    )


def _repair_rate(rate: float | None, mean_time: float | None) -> float | None:
    if rate is not None and mean_time is not None:
        raise Refusal.of("laws.bad-argument.two-repairs", "repair_time")
    return rate if mean_time is None else 1 / mean_time


def _found_failed(
    rate: float, repair_rate: float, interval: float, first: float, periods: float
) -> float:
    """u after that many steps of u ← F + r·u, where F is the chance of failing in one period."""
    released = -expm1(-repair_rate * interval) + rate * _overlap(rate, repair_rate, interval)
    # `released` is 1 − r. Where it is small, 1 − rⁿ must not come from a subtraction.
    forgotten = where(
        released < 0.5,
        -expm1(periods * log1p(-smaller(released, 0.5))),
        1 - power(1 - released, periods),
    )
    steady = -expm1(-rate * interval) / where(released > 0, released, 1.0)
    found: float = steady * forgotten - expm1(-rate * first) * (1 - forgotten)
    return found


def _after_hazard(hazard: float) -> Unavailability:
    return Unavailability(failed=-expm1(-hazard) + 0.0, working=exp(-hazard))


def _mean_decay(x: float) -> float:
    """(1 − e⁻ˣ)/x, which is 1 at 0."""
    mean: float = where(x == 0, 1.0, -expm1(-x) / where(x == 0, 1.0, x))
    return mean


def _overlap(a: float, b: float, time: float) -> float:
    """(exp(−a·t) − exp(−b·t))/(b − a), also where the rates are equal or nearly so."""
    overlap: float = time * exp(-smaller(a, b) * time) * _mean_decay(abs(a - b) * time)
    return overlap
