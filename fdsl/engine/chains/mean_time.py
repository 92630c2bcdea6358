"""The mean time to failure, as the integral of survival in log time."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from fdsl.base import monitor

Survival = Callable[[tuple[float, ...]], Sequence[float]]

_FIRST_STEP = 0.5
_MOST_HALVINGS = 12
_SETTLED = 1e-8
_NEGLIGIBLE = 1e-13
_REACH = 3.5
_BATCH = 4


class Unsettled(Exception):
    """The integral has not converged."""


def mean_time(survival: Survival, shortest: float, longest: float, kinks: Sequence[float]) -> float:
    """`survival` never rises. It changes on the scale of `shortest` or more, until `longest`.

    The trapezoid rule, after a change of variable, doubles its digits each time the step is halved.
    """
    if survival((math.inf,))[0] > 0:
        return math.inf
    edges = sorted({0.0, *kinks})
    total = sum(_between(survival, *ends) for ends in pairwise(edges))

    def point(u: float) -> tuple[float, float]:
        offset = math.exp(min(math.log(shortest) + u - math.exp(-u), 700))
        return edges[-1] + offset, offset * (1 + math.exp(-u))

    last, rough = -_REACH, total
    while point(last)[0] <= longest:
        points = [point(last + _FIRST_STEP * count) for count in range(1, _BATCH + 1)]
        values = survival(tuple(time for time, _ in points))
        rough += _FIRST_STEP * sum(v * slope for v, (_, slope) in zip(values, points, strict=True))
        last += _FIRST_STEP * _BATCH
        if values[-1] * longest <= _NEGLIGIBLE * rough:
            break
    return total + _refined(survival, point, last, rough - total)


def _between(survival: Survival, start: float, stop: float) -> float:
    def point(u: float) -> tuple[float, float]:
        odds = math.exp(math.pi * math.sinh(u))
        slope = (stop - start) * math.pi * math.cosh(u) * odds / (1 + odds) ** 2
        return start + (stop - start) * odds / (1 + odds), slope

    rough = _sum(survival, point, _REACH, _FIRST_STEP, 0.0) * _FIRST_STEP
    return _refined(survival, point, _REACH, rough)


def _refined(
    survival: Survival, point: Callable[[float], tuple[float, float]], last: float, found: float
) -> float:
    step = _FIRST_STEP
    for _ in range(_MOST_HALVINGS):
        coarse, found = found, found / 2 + _sum(survival, point, last, step, step / 2) * step / 2
        if abs(found - coarse) <= _SETTLED * found:
            return found
        step /= 2
    raise Unsettled


def _sum(
    survival: Survival,
    point: Callable[[float], tuple[float, float]],
    last: float,
    step: float,
    offset: float,
) -> float:
    monitor.checkpoint()
    count = round((last + _REACH) / step)
    points = [point(offset - _REACH + step * each) for each in range(count)]
    values = survival(tuple(time for time, _ in points))
    return math.fsum(value * slope for value, (_, slope) in zip(values, points, strict=True))
