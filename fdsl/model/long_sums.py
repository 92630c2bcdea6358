"""Sums of numbers near 1, as in `r1 + r2 - r1 * r2`, worked out in long decimals."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal, localcontext

from fdsl.laws.functions import OPERATORS
from fdsl.model.terms import Calculation, Term

_DIGITS = 360  # Enough for 1 − the least float.
_ARITHMETIC = {sign: OPERATORS[sign] for sign in "+-*/"} | {"^": pow}


def long_pair(
    term: Calculation, pair: Callable[[Term], tuple[float, float]]
) -> tuple[float, float] | None:
    """Its value and 1 − that, from the `pair` of each number in it. None if floats must serve."""

    def long(part: Term) -> Decimal:
        if not (isinstance(part, Calculation) and _ARITHMETIC.keys() >= {*part.operators}):
            value, complement = pair(part)
            return 1 - Decimal(str(complement)) if abs(complement) < 0.1 else Decimal(str(value))
        result = long(part.operands[0])
        for sign, operand in zip(part.operators, part.operands[1:], strict=True):
            result = _ARITHMETIC[sign](result, long(operand))
        return result

    try:
        with localcontext(prec=_DIGITS):
            found = long(term)
            return float(found), float(1 - found)
    except ArithmeticError:
        return None
