"""How far a value may range, reckoned at least as widely as SCRAM does.

SCRAM refuses a file in which a probability, a rate or a divisor could leave its domain by that
reckoning: a normal deviate within six standard deviations, the mission time anywhere from 0.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from statistics import NormalDist
from typing import NamedTuple


class Reach(NamedTuple):
    low: float
    high: float


class Unfit(Exception):
    """SCRAM would refuse this expression, although it has a value."""


ABOVE_ZERO = 5e-324
"""The low end of a deviate that never reaches 0. Arithmetic on it may."""

_ROUNDING = 1 + 1e-9
_CORNERED: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": math.pow,
    "min": min,
    "max": max,
}
_MONOTONIC: dict[str, Callable[[float], float]] = {
    "neg": operator.neg,
    **{name: getattr(math, name) for name in ("exp", "log", "log10", "sqrt", "ceil", "floor")},
    **{name: getattr(math, name) for name in ("sinh", "tanh")},
}
_FIXED = {
    **dict.fromkeys(("sin", "cos"), Reach(-1, 1)),
    **dict.fromkeys(("asin", "atan"), Reach(-math.pi / 2, math.pi / 2)),
    "acos": Reach(0, math.pi),
    **dict.fromkeys(("tan", "mod"), Reach(-math.inf, math.inf)),
}


def reach_of(tag: str, operands: Sequence[Reach]) -> Reach:
    """That of the MEF element `tag`. Raises `Unfit`."""
    try:
        if tag.endswith("-deviate"):
            return _deviate(tag, operands)
        return _operation(tag, [Reach(0 if a == ABOVE_ZERO else a, b) for a, b in operands])
    except (ArithmeticError, ValueError) as fault:
        raise Unfit from fault


def _spanning(values: Sequence[float]) -> Reach:
    if any(map(math.isnan, values)):
        return Reach(-math.inf, math.inf)
    return Reach(min(values), max(values))


def _operation(tag: str, operands: Sequence[Reach]) -> Reach:
    if tag in _CORNERED:
        apply = _CORNERED[tag]
        return reduce(lambda xs, ys: _spanning([apply(x, y) for x in xs for y in ys]), operands)
    if tag in _MONOTONIC:
        return _spanning([_MONOTONIC[tag](end) for end in operands[0]])
    if tag in ("abs", "cosh"):
        ends = [abs(end) if tag == "abs" else math.cosh(end) for end in operands[0]]
        return _spanning([*ends, 0] if operands[0].low <= 0 <= operands[0].high else ends)
    if tag in ("ite", "switch", "mean"):
        values = operands if tag == "mean" else [*operands[1::2], operands[-1]]
        return _spanning([end for value in values for end in value])
    return _FIXED.get(tag, Reach(0, 1))  # The rest are truth values and the time laws.


def _deviate(tag: str, arguments: Sequence[Reach]) -> Reach:
    first, second, *level = arguments
    if tag == "uniform-deviate":
        if first.high >= second.low:
            raise Unfit
        return Reach(first.low, second.high)
    if second.low <= (1 if level else 0):
        raise Unfit
    if tag == "normal-deviate":
        return Reach(first.low - 6 * second.high * _ROUNDING, first.high + 6 * second.high)
    if tag == "gamma-deviate":
        return Reach(ABOVE_ZERO, second.high * max(1.02, 1 / first.low))
    if tag == "beta-deviate":  # SCRAM puts its top above 1.
        return Reach(0, math.inf)
    if not level:
        return Reach(ABOVE_ZERO, math.exp(first.high + 3 * second.high) * _ROUNDING)
    sigma = math.log(second.high) / NormalDist().inv_cdf(level[0].low)
    return Reach(ABOVE_ZERO, first.high * math.exp(3 * abs(sigma)) * _ROUNDING)
