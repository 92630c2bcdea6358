"""The chance that a component is failed at a given time, and how often it fails and is restored."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Annotated, Any

from fdsl.base.limits import ERLANG_STAGES
from fdsl.base.signatures import (
    SCHEDULE,
    Domain,
    Positive,
    PositiveTime,
    Probability,
    Rate,
    Refusal,
    Time,
)
from fdsl.laws.functions import exp, expm1, is_scalar, larger, power, smaller, where
from fdsl.laws.hidden_failures import Schedule, mean_decay, partly_tested
from fdsl.laws.registry import Intensities, Unavailability, law, unwritten_law

Interval = Annotated[PositiveTime, SCHEDULE]
Instant = Annotated[Time, SCHEDULE]
Stages = Annotated[int, Domain("stages", lambda x: 1 <= x <= ERLANG_STAGES and x % 1 == 0, True)]


@law
def exponential(*, rate: Rate, time: Time, dormancy: Probability = 1) -> Unavailability:
    """Failure by that time, at a constant rate.

    While it waits as a spare, its rate is `dormancy` times that. Only a spare gate reads this.
    """
    failed, working = _after_hazard(rate * time)
    return Unavailability(failed, working, intensities=lambda: Intensities(rate * working))


@law
def erlang(*, rate: Rate, stages: Stages, time: Time) -> Unavailability:
    """Failure by that time, after so many stages in a row, each at that rate."""
    hazard = smaller(rate * time, 1e6)
    if is_scalar(hazard, stages):
        weights = _poisson_weights(hazard, round(stages))
        working: Any = math.fsum(weights[: round(stages)])
        failed: Any = 1 - working if working < 0.5 else math.fsum(weights[round(stages) :])
        last = weights[round(stages) - 1]
    else:
        from scipy import special

        failed, working = special.gammainc(stages, hazard), special.gammaincc(stages, hazard)
        last = exp(special.xlogy(stages - 1, hazard) - hazard - special.gammaln(stages))
    return Unavailability(failed, working, intensities=lambda: Intensities(rate * last))


def _poisson_weights(mean: float, count: int) -> list[float]:
    """Far enough past `count` for the whole tail, if the mean is not much above it."""
    if not mean:
        return [1.0, *[0.0] * count]
    counts = range(count + 40 + 12 * math.isqrt(count))
    return [math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in counts]


@law
def at_start(probability: Probability) -> Unavailability:
    """Failure at time 0 with that probability, and otherwise never."""
    return Unavailability(probability, 1 - probability, intensities=lambda: Intensities(0.0))


@law
def weibull(*, scale: PositiveTime, shape: Positive, time: Time, shift: Time = 0) -> Unavailability:
    """Failure by that time, with wear that starts at `shift`."""
    age = larger(time - shift, 0.0)
    hazard = power(age / scale, shape)
    failed, working = _after_hazard(hazard)

    def intensities() -> Intensities:
        at_start = where(shape < 1, math.inf, where(shape == 1, 1 / scale, 0.0))
        later = where(working > 0, shape * hazard * working, 0.0) / where(age > 0, age, 1.0)
        return Intensities(where(time == shift, at_start, later))

    return Unavailability(failed, working, time > shift, intensities)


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
    repair = _repair_rate(repair_rate, repair_time)
    if repair is None:
        raise Refusal.of("laws.bad-argument.no-repair", None)
    exposure = (rate + repair) * time
    fresh, settling_time = exp(-exposure), time * mean_decay(exposure)
    failed = smaller(on_demand * fresh + rate * settling_time, 1.0)
    working = smaller((1 - on_demand) * fresh + repair * settling_time, 1.0)
    return Unavailability(failed, working, 0, lambda: Intensities(rate * working, repair * failed))


@law
def periodic_test(
    *,
    rate: Rate,
    interval: Interval,
    first_test: Instant | None = None,
    time: Time,
    repair_rate: Rate | None = None,
    repair_time: PositiveTime | None = None,
    coverage: Probability | None = None,
    renewal: Interval | None = None,
) -> Unavailability:
    """Unavailability of a component whose failures stay hidden until a test.

    At a test's instant it is the value just before. Without `repair_rate` or `repair_time`, repair
    takes no time. A test finds the share `coverage` of failures, and each `renewal` finds all.
    """
    if renewal is not None and coverage is None:
        raise Refusal.of("laws.bad-argument.no-coverage", "renewal")
    tests = [Schedule(interval if first_test is None else first_test, interval)]
    repair, renewals = _repair_rate(repair_rate, repair_time), [] if renewal is None else [renewal]
    return partly_tested(rate, repair, coverage, tests, renewals, time)


@unwritten_law
def jointly_tested(
    *,
    rate: Rate,
    interval: Sequence[Interval],
    first_test: Sequence[Instant],
    time: Time,
    repair_rate: Rate | None = None,
    repair_time: PositiveTime | None = None,
    coverage: Probability | None = None,
    renewal: Sequence[Interval] = (),
) -> Unavailability:
    """A common cause of `periodic_test`s, which the test or renewal of any of them finds."""
    tests = [Schedule(*each) for each in zip(first_test, interval, strict=True)]
    if is_scalar(*first_test, *interval, *renewal):  # Most members share their schedules.
        tests, renewal = list(dict.fromkeys(tests)), list(dict.fromkeys(renewal))
    repair = _repair_rate(repair_rate, repair_time)
    return partly_tested(rate, repair, coverage, tests, renewal, time)


@law
def initiator(*, rate: Rate) -> Unavailability:
    """A demand that occurs at this rate and has no duration. It counts only in a frequency."""
    return Unavailability(0.0, 1.0, intensities=lambda: Intensities(rate))


def _repair_rate(rate: float | None, mean_time: float | None) -> float | None:
    if rate is not None and mean_time is not None:
        raise Refusal.of("laws.bad-argument.two-repairs", "repair_time")
    return rate if mean_time is None else 1 / mean_time


def _after_hazard(hazard: float) -> tuple[float, float]:
    return -expm1(-hazard) + 0.0, exp(-hazard)
