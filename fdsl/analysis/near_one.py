"""Requirements and claims whose numbers are near 1, where a float has no room for what matters.

Each such number is taken as 1 − its complement, and the expression is worked out in long decimals.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from fdsl.analysis.figure_rules import RULES
from fdsl.analysis.figures import Figures
from fdsl.analysis.intervals import MONOTONE
from fdsl.analysis.results import Bounds
from fdsl.base.numerals import COMPARED_DIGITS
from fdsl.laws.functions import COMPARISONS, FUNCTIONS, OPERATORS
from fdsl.model import terms
from fdsl.model.calculator import Calculator

if TYPE_CHECKING:
    from decimal import Decimal

_DIGITS = 360  # Enough for 1 − the least float.
_NEAR = 0.1
_NOISE = 10.0**-COMPARED_DIGITS
_SUBTRACTION_ERROR = 1e-15

_LONG: dict[str, Callable[..., Any]] = {
    **{sign: OPERATORS[sign] for sign in "+-*/"},
    **{name: operator.methodcaller(name) for name in ("exp", "ln", "log10", "sqrt")},
    "^": operator.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "mean": FUNCTIONS["mean"].compute,
}


class Long(NamedTuple):
    """Bounds on a number, and how far rounding may have moved them."""

    lower: Decimal
    upper: Decimal
    noise: Decimal

    def less(self, origin: int = 0) -> Bounds:
        return Bounds(float(self.lower - origin), float(self.upper - origin))

    @property
    def is_near_one(self) -> bool:
        return _is_near_one(float(self.lower)) and _is_near_one(float(self.upper))


def comparable(left: Long, right: Long) -> tuple[Bounds, Bounds]:
    """Two sides as floats that compare as they do. Near 1, that is by their distances from it."""
    if not (left.is_near_one or right.is_near_one):
        return left.less(), right.less()
    gap = max(abs(left.upper - right.lower), abs(right.upper - left.lower))
    return left.less(1), (left if gap <= left.noise + right.noise else right).less(1)


class LongCalculator:
    """`plain` gives the bounds on a term in floats, or None where they are not known."""

    def __init__(
        self, figures: Figures, calculator: Calculator, plain: Callable[[terms.Term], Bounds | None]
    ) -> None:
        self._figures, self._calculator, self._plain = figures, calculator, plain

    def sides(self, *sides: terms.Term) -> list[Long] | None:
        """None where nothing is near 1, or where long decimals can tell no more than floats."""
        if not any(map(self._reaches_one, sides)):
            return None
        from decimal import localcontext

        try:
            with localcontext(prec=_DIGITS):
                return [self._long(side) for side in sides]
        except (ArithmeticError, ValueError):
            return None

    def _reaches_one(self, term: terms.Term) -> bool:
        if isinstance(term, terms.Apply) and term.function in ("if", "exp"):
            return True
        if isinstance(term, terms.Calculation | terms.Apply):
            return any(map(self._reaches_one, term.operands))
        found = self._plain(term)
        return found is not None and found.lower < 1 + _NEAR and found.upper > 1 - _NEAR

    def _long(self, term: terms.Term) -> Long:
        if isinstance(term, terms.Figure):
            return self._figure(term)
        if isinstance(term, terms.Calculation):
            result = self._long(term.operands[0])
            for sign, operand in zip(term.operators, term.operands[1:], strict=True):
                result = _applied(sign, [result, self._long(operand)])
            return result
        if isinstance(term, terms.Apply) and term.function == "if":
            return self._long(self._branch(term.operands))
        if isinstance(term, terms.Apply):
            return _applied(term.function, [self._long(each) for each in term.operands])
        value, complement = self._calculator.pair(term)
        number = _number(value, complement)
        is_typed = isinstance(term, terms.Constant)
        return Long(number, number, _decimal(0 if is_typed else _noise(value, complement)))

    def _branch(self, operands: tuple[terms.Term, ...]) -> terms.Term:
        for test, branch in zip(operands[::2], operands[1::2], strict=False):
            found = self._long(test)
            if found.lower != found.upper:
                raise ValueError("the test is open")
            if found.lower:
                return branch
        return operands[-1]

    def _figure(self, figure: terms.Figure) -> Long:
        plain, find = self._plain(figure), RULES[figure.field].complement
        if plain is None:
            raise ValueError("the figure is unknown")
        lower, upper = _decimal(plain.lower), _decimal(plain.upper)
        if figure.kind.structural:
            return Long(lower, upper, _decimal(0))
        if not (figure.kind.probability and _is_near_one(plain.upper)):
            return Long(lower, upper, _decimal(_NOISE * plain.upper))
        if find:
            rest = find(self._figures, figure)
            noise = _decimal(_noise(plain.upper, rest.lower))
            return Long(1 - _decimal(rest.upper), 1 - _decimal(rest.lower), noise)
        if abs(1 - plain.upper) * _NOISE < _SUBTRACTION_ERROR / 100:
            error = _decimal(_SUBTRACTION_ERROR)
            lower, upper = lower - error, min(upper + error, _decimal(1 if upper <= 1 else 2))
        return Long(lower, upper, _decimal(4 * _SUBTRACTION_ERROR if plain.upper != 1 else 0))


def _applied(name: str, operands: list[Long]) -> Long:
    """Each of these is monotone in each operand wherever the operands are not points."""
    if name in COMPARISONS:
        left, right = comparable(*operands)
        ends = (left.lower, right.upper), (left.upper, right.lower)
        verdicts = sorted(_decimal(COMPARISONS[name](*each)) for each in ends)
        if name in ("==", "!=") and any(each.lower != each.upper for each in operands):
            raise ValueError("the test is open")
        return Long(verdicts[0], verdicts[1], _decimal(0))
    is_open = any(each.lower != each.upper for each in operands)
    through_zero = name == "/" and operands[1].lower <= 0 <= operands[1].upper
    is_monotone = name in MONOTONE or (
        name in OPERATORS and (name != "^" or operands[0].lower >= 0)
    )
    if through_zero or (is_open and not is_monotone):
        raise ValueError("no bounds follow")
    compute = _LONG.get(name) or (lambda *x: _decimal(FUNCTIONS[name].compute(*map(float, x))))
    lowers, uppers = [each.lower for each in operands], [each.upper for each in operands]
    corners = product(*zip(lowers, uppers, strict=True)) if name in OPERATORS else (lowers, uppers)
    values = [compute(*corner) for corner in dict.fromkeys(map(tuple, corners))]
    moved = (
        compute(*lowers[:at], each.lower + each.noise, *lowers[at + 1 :])
        for at, each in enumerate(operands)
        if each.noise and name in _LONG
    )
    return Long(min(values), max(values), sum((abs(x - values[0]) for x in moved), _decimal(0)))


def _is_near_one(value: float) -> bool:
    return abs(1 - value) < _NEAR


def _number(value: float, complement: float) -> Decimal:
    return 1 - _decimal(complement) if _is_near_one(value) else _decimal(value)


def _noise(value: float, complement: float) -> float:
    """A complement that is just what subtraction gives has no digits of its own."""
    subtracted = complement != 0 and complement == 1 - value
    return _NOISE * min(abs(value), abs(complement)) + _SUBTRACTION_ERROR * subtracted * abs(value)


def _decimal(value: float) -> Decimal:
    from decimal import Decimal

    if not math.isfinite(value):
        raise ValueError("floats deal with infinity")
    return Decimal(str(value))
