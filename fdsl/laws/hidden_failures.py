"""A component whose failures stay hidden until a test, on one schedule of tests or on several."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

from fdsl.base import limits, monitor
from fdsl.base.signatures import Refusal
from fdsl.laws.functions import ceil, exp, expm1, is_scalar, larger, log1p, power, smaller, where
from fdsl.laws.registry import Intensities, Unavailability

SAME_INSTANT = 1e-13
"""A time this close to a test, relatively, is that test's instant: 0.1 * 3 is not after 0.3."""
_FORGOTTEN = 1e-17


class Schedule(NamedTuple):
    first: float
    interval: float

    def count_before(self, time: float) -> float:
        count: float = larger(ceil((time * (1 - SAME_INSTANT) - self.first) / self.interval), 0.0)
        return count

    def last_before(self, time: float) -> float:
        """0 where there has been no test."""
        count = self.count_before(time)
        last: float = where(count > 0, self.first + (count - 1) * self.interval, 0.0)
        return last


def partly_tested(
    rate: float,
    repair_rate: float | None,
    coverage: float | None,
    tests: Sequence[Schedule],
    renewals: Sequence[float],
    time: float,
) -> Unavailability:
    """The OR of the share of failures that every test finds, and the rest, which renewals find."""
    if coverage is None:
        return _tested(rate, repair_rate, tests, time)
    coverage = smaller(larger(coverage, 0.0), 1.0)  # A sample may lie outside.
    renewed = [Schedule(each, each) for each in renewals]
    seen = _tested(coverage * rate, repair_rate, [*tests, *renewed], time)
    unseen = _tested((1 - coverage) * rate, repair_rate, renewed, time)
    working = seen.working * unseen.working

    def intensities() -> Intensities:
        assert seen.intensities and unseen.intensities
        restoring = seen.intensities().restoring * unseen.working
        restoring = restoring + unseen.intensities().restoring * seen.working
        return Intensities(rate * working, restoring, repair_rate is None)

    failed = smaller(seen.failed + seen.working * unseen.failed, 1.0)
    return Unavailability(failed, working, seen.piece, intensities)


def _tested(
    rate: float, repair_rate: float | None, schedules: Sequence[Schedule], time: float
) -> Unavailability:
    counts = [each.count_before(time) for each in schedules]
    since_test = time
    for (first, interval), count in zip(schedules, counts, strict=True):
        since_last = smaller(time - first - larger(count - 1, 0.0) * interval, interval)
        since_test = smaller(since_test, where(count > 0, since_last, smaller(time, first)))
    failed, working = -expm1(-rate * since_test) + 0.0, exp(-rate * since_test)
    if repair_rate is None or not schedules:
        at_once = Intensities(rate * working, at_once=True)
        return Unavailability(failed, working, sum(counts), lambda: at_once)
    if len(schedules) == 1:
        periods = larger(counts[0] - 1, 0.0)
        found = where(counts[0] > 0, _found_evenly(rate, repair_rate, schedules[0], periods), 0.0)
    else:
        found = _found_unevenly(rate, repair_rate, schedules, time)
    in_repair, overlap = exp(-repair_rate * since_test), _overlap(rate, repair_rate, since_test)
    working = (1 - found) * working + found * repair_rate * overlap
    return Unavailability(
        failed=failed + found * (in_repair - rate * overlap),
        working=working,
        piece=sum(counts),
        intensities=lambda: Intensities(rate * working, repair_rate * found * in_repair),
    )


def _found_evenly(rate: float, repair_rate: float, schedule: Schedule, periods: float) -> float:
    """u after that many steps of u ← F + r·u, where F is the chance of failing in one period."""
    first, interval = schedule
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


def _found_unevenly(
    rate: float, repair_rate: float, schedules: Sequence[Schedule], time: float
) -> float:
    """The same steps with uneven periods, from the last test back until the past is forgotten."""

    def test_before(instant: float) -> Any:
        return reduce(larger, [each.last_before(instant) for each in schedules])

    found, weight, test = 0.0, 1.0, test_before(time)
    for _ in range(limits.TEST_INSTANTS):
        monitor.checkpoint()
        earlier = test_before(test)
        period, test = test - earlier, earlier
        failing: float = -expm1(-rate * period)
        found = found + weight * failing
        weight = weight * (exp(-repair_rate * period) - rate * _overlap(rate, repair_rate, period))
        matters: Any = abs(weight) * smaller(rate * test, 1.0) > _FORGOTTEN * abs(found)
        if not (matters if is_scalar(matters) else matters.any()):
            return found
    raise Refusal.of("laws.bad-argument.too-many-tests", "time", most=limits.TEST_INSTANTS)


def mean_decay(x: float) -> float:
    """(1 − e⁻ˣ)/x, which is 1 at 0."""
    mean: float = where(x == 0, 1.0, -expm1(-x) / where(x == 0, 1.0, x))
    return mean


def _overlap(a: float, b: float, time: float) -> float:
    """(exp(−a·t) − exp(−b·t))/(b − a), also where the rates are equal or nearly so."""
    overlap: float = time * exp(-smaller(a, b) * time) * mean_decay(abs(a - b) * time)
    return overlap
