"""The language's functions, for one number or an array of them. One number needs no numpy."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

from fdsl.base.numerals import compared

Elementwise = Callable[..., Any]


def is_scalar(*values: Any) -> bool:
    return all(isinstance(value, int | float) for value in values)


def _elementwise(scalar: Elementwise, numpy_name: str) -> Elementwise:
    def function(*values: Any) -> Any:
        if is_scalar(*values):
            return scalar(*values)
        import numpy

        return getattr(numpy, numpy_name)(*values)

    return function


exp = _elementwise(math.exp, "exp")
expm1 = _elementwise(math.expm1, "expm1")
ln = _elementwise(math.log, "log")
log1p = _elementwise(math.log1p, "log1p")
power = _elementwise(math.pow, "float_power")
ceil = _elementwise(lambda x: float(math.ceil(x)), "ceil")
floor = _elementwise(lambda x: float(math.floor(x)), "floor")
smaller = _elementwise(min, "minimum")
larger = _elementwise(max, "maximum")
where = _elementwise(lambda test, then, otherwise: then if test else otherwise, "where")


def _comparison(test: Elementwise) -> Elementwise:
    def compare(left: Any, right: Any) -> Any:
        if is_scalar(left, right):
            return float(test(compared(left), compared(right)))
        return 1.0 * test(left, right)

    return compare


COMPARISONS: dict[str, Elementwise] = {
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
}
OPERATORS: dict[str, Elementwise] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": power,
} | COMPARISONS


class Function(NamedTuple):
    """It takes from `fewest` to `most` arguments."""

    compute: Elementwise
    fewest: int = 1
    most: float = 1


def _choose(*values: Any) -> Any:
    chosen = values[-1]
    for index in range(len(values) - 3, -1, -2):
        chosen = where(values[index] != 0, values[index + 1], chosen)
    return chosen


def _any_number(compute: Elementwise) -> Function:
    return Function(compute, 1, math.inf)


FUNCTIONS: dict[str, Function] = {
    "exp": Function(exp),
    "ln": Function(ln),
    "log10": Function(_elementwise(math.log10, "log10")),
    "sqrt": Function(_elementwise(math.sqrt, "sqrt")),
    "abs": Function(abs),
    "ceil": Function(ceil),
    "floor": Function(floor),
    "mod": Function(_elementwise(math.fmod, "fmod"), 2, 2),
    "min": _any_number(lambda *values: reduce(smaller, values)),
    "max": _any_number(lambda *values: reduce(larger, values)),
    "mean": _any_number(lambda *values: sum(values) / len(values)),
    "if": Function(_choose, 3, math.inf),
    **{
        name: Function(_elementwise(getattr(math, name), name))
        for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
    },
    "neg": Function(operator.neg),
    "not": Function(lambda value: 1.0 * (value == 0)),
    "and": _any_number(lambda *values: 1.0 * reduce(operator.and_, [v != 0 for v in values])),
    "or": _any_number(lambda *values: 1.0 * reduce(operator.or_, [v != 0 for v in values])),
}
WRITTEN_AS_OPERATORS = frozenset({"neg", "not", "and", "or"})
